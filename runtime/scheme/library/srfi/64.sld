;;; SRFI 64: test suites. This file has the forms that a suite is written in, and 64-runners.scm the
;;; objects that keep and report its results.

(define-library (srfi 64)
  (export test-assert test-eq test-eqv test-equal test-approximate test-error test-read-eval-string
          test-begin test-end test-group test-group-with-cleanup
          test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
          test-apply test-with-runner
          test-runner? test-runner-current test-runner-get test-runner-simple test-runner-null
          test-runner-create test-runner-factory test-runner-reset
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove test-result-clear
          test-result-alist
          test-runner-on-test-begin test-runner-on-test-begin! test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin! test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count! test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple test-on-group-end-simple
          test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count test-runner-xfail-count
          test-runner-skip-count test-runner-test-name test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!)
  (include "64-runners.scm")
  (begin
    ;;; Specifiers: procedures that say whether they match the runner's test. Some count their calls, so
    ;;; each one of a list is called, even when the answer is known.

    (define (test-match-name name)
      (lambda (runner) (equal? name (test-runner-test-name runner))))

    (define test-match-nth
      (lambda/optional (first) ((count 1))
        (let ((end (+ (checked-count first) (checked-count count)))
              (calls 0))
          (lambda (runner)
            (set! calls (+ calls 1))
            (and (<= first calls) (< calls end))))))

    (define (as-specifier x)
      (cond ((procedure? x) x)
            ((string? x) (test-match-name x))
            ((exact-integer? x) (test-match-nth 1 x))
            (else (%expected "a procedure, a test's name or a count" x))))

    (define (count-matches specifiers runner)
      (length (filter (lambda (matches?) (matches? runner)) specifiers)))

    (define (any-matches? specifiers runner) (positive? (count-matches specifiers runner)))

    (define (test-match-any . given)
      (let ((specifiers (map as-specifier given)))
        (lambda (runner) (any-matches? specifiers runner))))

    (define (test-match-all . given)
      (let ((specifiers (map as-specifier given)))
        (lambda (runner) (= (count-matches specifiers runner) (length specifiers)))))

    (define (test-skip . given)
      (let ((runner (test-runner-get)))
        (set-skips! runner (cons (apply test-match-all given) (runner-skips runner)))))

    (define (test-expect-fail . given)
      (let ((runner (test-runner-get)))
        (set-expected-failures! runner (cons (apply test-match-all given) (runner-expected-failures runner)))))

    (define (is-skipped? runner)
      (let ((selection (runner-selection runner)))
        (or (and (pair? selection) (not (any-matches? selection runner)))
            (any-matches? (runner-skips runner) runner))))

    ;;; Groups.

    ;; The specifiers are those of the runner when the group began. Its end brings them back.
    (define-record-type group (make-group name expected-count tests-before cases skips expected-failures owns-runner)
      group?
      (name group-name)
      (expected-count group-expected-count)
      (tests-before group-tests-before)
      (cases group-cases set-group-cases!)
      (skips group-skips)
      (expected-failures group-expected-failures)
      (owns-runner group-owns-runner?))

    (define (test-runner-group-stack runner) (map group-name (runner-groups runner)))
    (define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

    ;; A case is a test or a group, directly inside another group.
    (define (count-case! runner)
      (when (pair? (runner-groups runner))
        (let ((group (car (runner-groups runner))))
          (set-group-cases! group (+ (group-cases group) 1)))))

    (define test-begin
      (lambda/optional (name) ((count #f))
        (let ((owns-runner (not (test-runner-current))))
          (when count (checked-count count))
          (when owns-runner (test-runner-current (test-runner-create)))
          (let ((runner (test-runner-get)))
            (set-test-name! runner name)
            ((test-runner-on-group-begin runner) runner name count)
            (count-case! runner)
            (set-groups! runner
                         (cons (make-group name count (total-count runner) 0 (runner-skips runner)
                                           (runner-expected-failures runner) owns-runner)
                               (runner-groups runner)))))))

    ;; The SRFI counts an inner group as one case, and Guile counts its tests. Suites exist for both.
    (define (check-count runner group)
      (let ((expected (group-expected-count group))
            (tests (- (total-count runner) (group-tests-before group))))
        (when (and expected (not (= expected tests)) (not (= expected (group-cases group))))
          ((test-runner-on-bad-count runner) runner tests expected))))

    (define test-end
      (lambda/optional () ((name #f))
        (let* ((runner (test-runner-get))
               (groups (runner-groups runner)))
          (when (null? groups) (%refuse "no group has begun"))
          (let ((group (car groups)))
            (when (and name (not (equal? name (group-name group))))
              ((test-runner-on-bad-end-name runner) runner (group-name group) name))
            (check-count runner group)
            ((test-runner-on-group-end runner) runner)
            (set-groups! runner (cdr groups))
            (set-skips! runner (group-skips group))
            (set-expected-failures! runner (group-expected-failures group))
            (when (null? (cdr groups)) ((test-runner-on-final runner) runner))
            (when (group-owns-runner? group) (test-runner-current #f))))))

    (define (run-group name body)
      (let ((runner (test-runner-current)))
        (when runner (set-test-name! runner name))
        (if (and runner (any-matches? (runner-skips runner) runner))
            (count-case! runner)
            (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name))))))

    (define-syntax test-group
      (syntax-rules () ((_ name form ...) (run-group name (lambda () form ... (if #f #f))))))

    (define-syntax test-group-with-cleanup
      (syntax-rules ()
        ((_ name form ... cleanup)
         (test-group name (dynamic-wind (lambda () #f) (lambda () form ... #f) (lambda () cleanup))))))

    ;;; Choosing the runner.

    (define-syntax test-with-runner
      (syntax-rules ()
        ((_ runner form ...) (parameterize ((test-runner-current runner)) (if #f #f) form ...))))

    (define (run-selection runner arguments)
      (let ((reversed (reverse arguments))
            (outer (runner-selection runner)))
        (require (and (pair? reversed) (procedure? (car reversed))) "a procedure as the last argument" arguments)
        (let ((selection (append outer (map as-specifier (reverse (cdr reversed))))))
          (test-with-runner runner
            (dynamic-wind (lambda () (set-selection! runner selection))
                          (car reversed)
                          (lambda () (set-selection! runner outer)))))))

    (define (test-apply first . others)
      (cond ((test-runner? first) (run-selection first others))
            ((test-runner-current) (run-selection (test-runner-current) (cons first others)))
            (else (let ((runner (test-runner-create)))
                    (run-selection runner (cons first others))
                    ((test-runner-on-final runner) runner)))))

    ;;; Tests.

    (define (kind-of-result passed expected-to-fail)
      (cond ((and passed expected-to-fail) 'xpass)
            (passed 'pass)
            (expected-to-fail 'xfail)
            (else 'fail)))

    ;; `source` is (file line . form). `passes?` takes the runner and evaluates the test's expressions.
    (define (run-test source name passes?)
      (let ((runner (test-runner-get)))
        (test-result-clear runner)
        (test-result-set! runner 'source-line (cadr source))
        (test-result-set! runner 'source-file (car source))
        (test-result-set! runner 'source-form (cddr source))
        (when name (test-result-set! runner 'test-name name))
        (set-test-name! runner (or name ""))
        (let* ((skipped (is-skipped? runner))
               (expected-to-fail (and (not skipped) (any-matches? (runner-expected-failures runner) runner))))
          (cond (skipped (test-result-set! runner 'result-kind 'skip))
                (expected-to-fail (test-result-set! runner 'result-kind 'xfail)))
          ((test-runner-on-test-begin runner) runner)
          (let ((kind (if skipped 'skip (kind-of-result (passes? runner) expected-to-fail))))
            (test-result-set! runner 'result-kind kind)
            (count-result! runner kind)
            (count-case! runner)
            ((test-runner-on-test-end runner) runner)))))

    ;; Gives the thunk's value, or `if-raised`.
    (define (catching runner if-raised thunk)
      (guard (raised (#t (test-result-set! runner 'actual-error raised) if-raised))
        (thunk)))

    (define (noted runner property value)
      (test-result-set! runner property value)
      value)

    (define (run-assertion source name actual)
      (run-test source name
                (lambda (runner) (catching runner #f (lambda () (noted runner 'actual-value (actual)))))))

    (define (run-comparison source name same? expected actual)
      (run-test source name
                (lambda (runner)
                  (catching runner #f
                            (lambda ()
                              (same? (noted runner 'expected-value (expected))
                                     (noted runner 'actual-value (actual))))))))

    (define (run-error-test source name type actual)
      (run-test source name
                (lambda (runner)
                  (test-result-set! runner 'expected-error type)
                  (catching runner #t (lambda () (noted runner 'actual-value (actual)) #f)))))

    (define (within tolerance)
      (lambda (expected actual) (<= (- expected tolerance) actual (+ expected tolerance))))

    (define-syntax test-assert
      (syntax-rules ()
        ((_ name actual) (run-assertion (%located (test-assert name actual)) name (lambda () actual)))
        ((_ actual) (run-assertion (%located (test-assert actual)) #f (lambda () actual)))))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ keyword same?)
         (define-syntax keyword
           (syntax-rules ()
             ((_ name expected actual)
              (run-comparison (%located (keyword name expected actual)) name same?
                              (lambda () expected) (lambda () actual)))
             ((_ expected actual)
              (run-comparison (%located (keyword expected actual)) #f same?
                              (lambda () expected) (lambda () actual))))))))

    (define-comparison test-eq eq?)
    (define-comparison test-eqv eqv?)
    (define-comparison test-equal equal?)

    (define-syntax test-approximate
      (syntax-rules ()
        ((_ name expected actual tolerance)
         (run-comparison (%located (test-approximate name expected actual tolerance)) name (within tolerance)
                         (lambda () expected) (lambda () actual)))
        ((_ expected actual tolerance)
         (run-comparison (%located (test-approximate expected actual tolerance)) #f (within tolerance)
                         (lambda () expected) (lambda () actual)))))

    (define-syntax test-error
      (syntax-rules ()
        ((_ name type actual) (run-error-test (%located (test-error name type actual)) name type (lambda () actual)))
        ((_ type actual) (run-error-test (%located (test-error type actual)) #f type (lambda () actual)))
        ((_ actual) (run-error-test (%located (test-error actual)) #f #t (lambda () actual)))))

    (define (test-read-eval-string text)
      (let* ((port (open-input-string text))
             (form (read port)))
        (require (and (not (eof-object? form)) (eof-object? (peek-char port))) "one datum and nothing after it" text)
        (eval form)))))
