;; RUN: %run %s | %exactly %s
(import (scheme base) (scheme write) (srfi 64))
(define (show . parts) (write parts) (newline))

(test-begin "outer" 99) ; CHECK: {{%+}} Starting test outer
(test-eq 'a 'a)
(test-eqv "doubles" 1.5 1.5)
(test-equal "lists" '(1) '(2)) ; CHECK: {{.*}}srfi-64.scm:[[@LINE]]: FAIL lists
(test-equal #f (car 1)) ; CHECK: {{.*}}srfi-64.scm:[[@LINE]]: FAIL
(show (test-result-kind) (test-passed?) (error-object? (test-result-ref (test-runner-get) 'actual-error)))
;; CHECK: (fail #f #t)
(test-approximate 1 1.05 0.1)
(test-approximate "far" 1 2 0.1) ; CHECK: {{.*}}: FAIL far
(test-error (raise 'anything))
(test-error "no error" #t 1) ; CHECK: {{.*}}: FAIL no error
(test-expect-fail 2)
(test-assert #f)
(test-assert "surprise" #t) ; CHECK: {{.*}}: XPASS surprise
(test-group "inner"
  (test-skip (test-match-any "a" (test-match-all (test-match-name "b") (test-match-nth 3))))
  (for-each (lambda (name) (test-assert name (show name))) '("a" "b" "b")) ; CHECK: ("b")
  (show (test-runner-group-path (test-runner-get)) (test-runner-group-stack (test-runner-get))))
;; CHECK: (("outer" "inner") ("inner" "outer"))
(test-assert "a" #t)
(test-skip "skipped")
(test-group "skipped" (show 'never))
(guard (raised (#t (show raised)))
  (test-group-with-cleanup "tidy" (raise 'thrown) (show 'cleaned)))
;; CHECK: (cleaned)
;; CHECK: (thrown)
(test-end "outer")
;; CHECK: *** Total number of tests was 14 but should be 99. ***
;; CHECK: *** Discrepancy indicates testsuite error or exceptions. ***
;; CHECK: # of expected passes 6
;; CHECK: # of expected failures 1
;; CHECK: # of unexpected successes 1
;; CHECK: # of unexpected failures 4
;; CHECK: # of skipped tests 2
(show (test-runner-current)) ; CHECK: (#f)

;; A runner of one's own.
(define (callbacks runner)
  (map (lambda (get) (get runner))
       (list test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin test-runner-on-group-end
             test-runner-on-bad-count test-runner-on-bad-end-name test-runner-on-final)))
(show (equal? (callbacks (test-runner-simple))
              (list test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
                    test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
                    test-on-final-simple))) ; CHECK: (#t)

(test-runner-factory test-runner-null)
(define runner (test-runner-create))
(test-runner-aux-value! runner '())
(for-each (lambda (set-callback! event)
            (set-callback! runner (lambda (runner . details)
                                    (test-runner-aux-value! runner (append (test-runner-aux-value runner)
                                                                           (cons event details))))))
          (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
                test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name! test-runner-on-final!)
          '(test tested group grouped count name final))
(test-with-runner runner (test-begin "g" 2) (test-equal "t" 1 2) (test-end "h"))
(show (test-runner-aux-value runner)) ; CHECK: ((group "g" 2 test tested name "g" "h" count 1 2 grouped final))
(show (test-runner-test-name runner) (test-result-ref runner 'source-form) (test-result-ref runner 'expected-value))
;; CHECK: ("t" (test-equal "t" 1 2) 1)
(test-result-clear runner)
(test-result-set! runner 'a 1)
(test-result-set! runner 'b 2)
(test-result-remove runner 'a)
(show (test-result-alist runner) (test-result-ref runner 'a 'none)) ; CHECK: (((b . 2)) none)

(define (counts)
  (map (lambda (get) (get runner))
       (list test-runner-pass-count test-runner-fail-count test-runner-xpass-count test-runner-xfail-count
             test-runner-skip-count)))
(test-apply runner "chosen" (lambda () (test-assert "chosen" #t) (test-assert "other" #f)))
(show (counts)) ; CHECK: ((1 1 0 0 1))
(test-runner-reset runner)
(show (counts) (test-runner? runner) (test-runner? 1)) ; CHECK: ((0 0 0 0 0) #t #f)

(define-syntax refused? (syntax-rules () ((_ form) (guard (raised (#t (error-object? raised))) form #f))))
(show (refused? (test-assert #t)) (refused? (test-runner-current 1)) (refused? (test-match-any 'symbol))
      (refused? (test-runner-on-final! runner 1)) (refused? (test-apply runner))
      (refused? (test-with-runner runner (test-end))))
;; CHECK: (#t #t #t #t #t #t)
