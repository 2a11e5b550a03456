;; Evaluated code can use the macros that the program imports, and they find their library's own variables.
;; RUN: rhoc -i %s | %exactly %s
(define-library (tally) (export (rename tick! tock!) total pick with hidden) (import (rename (scheme base) (list row)))
  (begin
    (define count 0)
    (define (total) count)
    (define (label x) (row 'row 'count x))
    (define-syntax increment! (syntax-rules () ((_ place) (set! place (+ place 1)))))
    (define-syntax tick! (syntax-rules () ((_) (begin (increment! count) (label count)))))
    (define-syntax with (syntax-rules ()))
    (define-syntax hidden (syntax-rules () ((_) 'macro)))
    (define-syntax pick (syntax-rules (with) ((_ with #(x ...)) (row x ...)) ((_ x y) 'other)))))
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (tally) (prefix (srfi 64) s:)
        (rename (only (scheme base) if) (if whether)))
(define (hidden) 'procedure)
(define (show form) (write (eval form (interaction-environment))) (newline))
(tock!)
(show '(let ((count 10) (label 0)) (tock!))) ; CHECK: (row count 2)
(show (total)) ; CHECK: 2
(show '(list (pick with #(1 2)) (pick 0 #(1)) (whether #f 1 2) (hidden))) ; CHECK: ((1 2) other 2 procedure)
(s:test-runner-current (s:test-runner-null))
(show '(begin (s:test-equal 1 1) (s:test-error (car 0)) 'tested)) ; CHECK: tested
(show (s:test-runner-pass-count (s:test-runner-get))) ; CHECK: 2
