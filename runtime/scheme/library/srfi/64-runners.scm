;;; The runners of SRFI 64, which keep a suite's results and report them.

(define-record-type test-runner (new-runner) test-runner?
  (pass-count test-runner-pass-count set-pass-count!)
  (fail-count test-runner-fail-count set-fail-count!)
  (xpass-count test-runner-xpass-count set-xpass-count!)
  (xfail-count test-runner-xfail-count set-xfail-count!)
  (skip-count test-runner-skip-count set-skip-count!)
  (test-name test-runner-test-name set-test-name!)
  (properties test-result-alist set-properties!)
  (groups runner-groups set-groups!) ; innermost first
  ;; Three lists of specifiers. The selection is that of test-apply, and an empty one selects all.
  (skips runner-skips set-skips!)
  (expected-failures runner-expected-failures set-expected-failures!)
  (selection runner-selection set-selection!)
  (aux-value test-runner-aux-value test-runner-aux-value!)
  (on-test-begin test-runner-on-test-begin set-on-test-begin!)
  (on-test-end test-runner-on-test-end set-on-test-end!)
  (on-group-begin test-runner-on-group-begin set-on-group-begin!)
  (on-group-end test-runner-on-group-end set-on-group-end!)
  (on-bad-count test-runner-on-bad-count set-on-bad-count!)
  (on-bad-end-name test-runner-on-bad-end-name set-on-bad-end-name!)
  (on-final test-runner-on-final set-on-final!))

(define (checked-callback x) (require (procedure? x) "a procedure" x) x)
(define (test-runner-on-test-begin! runner callback) (set-on-test-begin! runner (checked-callback callback)))
(define (test-runner-on-test-end! runner callback) (set-on-test-end! runner (checked-callback callback)))
(define (test-runner-on-group-begin! runner callback) (set-on-group-begin! runner (checked-callback callback)))
(define (test-runner-on-group-end! runner callback) (set-on-group-end! runner (checked-callback callback)))
(define (test-runner-on-bad-count! runner callback) (set-on-bad-count! runner (checked-callback callback)))
(define (test-runner-on-bad-end-name! runner callback) (set-on-bad-end-name! runner (checked-callback callback)))
(define (test-runner-on-final! runner callback) (set-on-final! runner (checked-callback callback)))

(define (test-runner-reset runner)
  (for-each (lambda (set-count!) (set-count! runner 0))
            (list set-pass-count! set-fail-count! set-xpass-count! set-xfail-count! set-skip-count!))
  (for-each (lambda (set-list!) (set-list! runner '()))
            (list set-properties! set-groups! set-skips! set-expected-failures! set-selection!))
  (set-test-name! runner ""))

(define (test-runner-null)
  (let ((runner (new-runner)))
    (test-runner-reset runner)
    (test-runner-aux-value! runner #f)
    (for-each (lambda (set-callback!) (set-callback! runner void))
              (list set-on-test-begin! set-on-test-end! set-on-group-begin! set-on-group-end! set-on-bad-count!
                    set-on-bad-end-name! set-on-final!))
    runner))

;;; Results.

(define (count-result! runner kind)
  (case kind
    ((pass) (set-pass-count! runner (+ (test-runner-pass-count runner) 1)))
    ((fail) (set-fail-count! runner (+ (test-runner-fail-count runner) 1)))
    ((xpass) (set-xpass-count! runner (+ (test-runner-xpass-count runner) 1)))
    ((xfail) (set-xfail-count! runner (+ (test-runner-xfail-count runner) 1)))
    ((skip) (set-skip-count! runner (+ (test-runner-skip-count runner) 1)))))

(define (total-count runner)
  (+ (test-runner-pass-count runner) (test-runner-fail-count runner) (test-runner-xpass-count runner)
     (test-runner-xfail-count runner) (test-runner-skip-count runner)))

(define test-result-ref
  (lambda/optional (runner name) ((default #f))
    (cond ((assq (checked-symbol name) (test-result-alist runner)) => cdr) (else default))))

(define (test-result-remove runner name)
  (checked-symbol name)
  (set-properties! runner (filter (lambda (property) (not (eq? (car property) name))) (test-result-alist runner))))

(define (test-result-set! runner name value)
  (test-result-remove runner name)
  (set-properties! runner (cons (cons name value) (test-result-alist runner))))

(define (test-result-clear runner) (set-properties! runner '()))

(define test-result-kind (lambda/optional () ((runner (test-runner-get))) (test-result-ref runner 'result-kind)))

(define test-passed?
  (lambda/optional () ((runner (test-runner-get)))
    (and (memq (test-result-kind runner) '(pass xpass)) #t)))

;;; The simple runner. Its lines are worded as Guile's are, since scripts search for them.

(define (show-line . parts)
  (for-each display parts)
  (newline))

(define (checked-runner x) (require (test-runner? x) "a test runner" x) x)
(define (test-on-test-begin-simple runner) (checked-runner runner) (if #f #f))
(define (test-on-group-end-simple runner) (checked-runner runner) (if #f #f))

(define (test-on-group-begin-simple runner name count)
  (when (null? (runner-groups runner)) (show-line "%%%% Starting test " name)))

(define (show-surprise runner verdict)
  (let ((file (test-result-ref runner 'source-file))
        (name (test-result-ref runner 'test-name)))
    (when file (for-each display (list file ":" (test-result-ref runner 'source-line) ": ")))
    (if name (show-line verdict " " name) (show-line verdict))))

(define (test-on-test-end-simple runner)
  (case (test-result-kind runner)
    ((fail) (show-surprise runner "FAIL"))
    ((xpass) (show-surprise runner "XPASS"))))

(define (test-on-bad-count-simple runner actual expected)
  (checked-runner runner)
  (show-line "*** Total number of tests was " actual " but should be " expected ". ***")
  (show-line "*** Discrepancy indicates testsuite error or exceptions. ***"))

(define (test-on-bad-end-name-simple runner begin-name end-name)
  (checked-runner runner)
  (error "test-end does not match test-begin:" end-name begin-name))

(define (test-on-final-simple runner)
  (define (show-count label count) (when (positive? count) (show-line label count)))
  (show-count "# of expected passes      " (test-runner-pass-count runner))
  (show-count "# of expected failures    " (test-runner-xfail-count runner))
  (show-count "# of unexpected successes " (test-runner-xpass-count runner))
  (show-count "# of unexpected failures  " (test-runner-fail-count runner))
  (show-count "# of skipped tests        " (test-runner-skip-count runner)))

(define (test-runner-simple)
  (let ((runner (test-runner-null)))
    (set-on-test-begin! runner test-on-test-begin-simple)
    (set-on-test-end! runner test-on-test-end-simple)
    (set-on-group-begin! runner test-on-group-begin-simple)
    (set-on-group-end! runner test-on-group-end-simple)
    (set-on-bad-count! runner test-on-bad-count-simple)
    (set-on-bad-end-name! runner test-on-bad-end-name-simple)
    (set-on-final! runner test-on-final-simple)
    runner))

;;; The current runner.

(define test-runner-current (make-parameter #f (lambda (runner) (and runner (checked-runner runner)))))
(define test-runner-factory (make-parameter test-runner-simple checked-callback))
(define (test-runner-create) ((test-runner-factory)))

(define (test-runner-get)
  (or (test-runner-current) (%refuse "there is no test runner; call test-begin first")))
