; RUN: %run %s | %exactly %s
(import (scheme base) (scheme write) (scheme eval) (scheme r5rs))
(define (show . values) (write values) (newline))
(define base (environment '(scheme base)))
(define (fails form where)
  (guard (x ((error-object? x) (display (error-object-message x)) (show (error-object-irritants x)))) (eval form where)))

(show (eval '(* 7 3) base) ((eval '(lambda (f x) (f x x)) (null-environment 5)) + 10)) ; CHECK: (21 20)
(show (eval '(p:+ 1 2) (environment '(prefix (scheme base) p:))) (eq? car (eval 'car base))) ; CHECK: (3 #t)
(call-with-values (lambda () (eval '(values 1 2) (scheme-report-environment 5))) show) ; CHECK: (1 2)

;; Any value can be part of a form, and a quoted one keeps its identity.
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(show (eq? ring (eval (list 'quote ring) base)) (eval (list vector 1.5 "s" (expt 2 70) ''#(a)) base))
; CHECK: (#t #(1.5 "s" 1180591620717411303424 #(a)))

;; Control and parameters pass both ways.
(define level (make-parameter 1))
(show ((eval '(lambda (p thunk) (parameterize ((p 2)) (thunk))) base) level level)) ; CHECK: (2)
(show (call/cc (eval '(lambda (k) (dynamic-wind list (lambda () (k 'left)) list)) base))) ; CHECK: (left)
(define again #f)
(define count 0)
(show ((eval '(lambda (save) (+ 1 (call/cc save))) base) (lambda (k) (set! again k) 0)))
(set! count (+ count 1))
(if (< count 2) (again 10))
; CHECK: (1)
; CHECK: (11)
(show ((eval '(lambda (thunk) (guard (x (#t x)) (thunk))) base) (lambda () (raise 'up)))) ; CHECK: (up)
(define (bounce n other) (if (= n 0) 'done (other (- n 1) bounce)))
(show (bounce 300000 (eval '(letrec ((back (lambda (n other) (other n back)))) back) base))) ; CHECK: (done)
(show (eval '(let () (define-record-type <box> (box x) box? (x unbox)) (list (box 1) (unbox (box 2)))) base))
; CHECK: ((#<box x: 1> 2))

(fails '(car 5) base) ; CHECK: car: expected a pair, found((5))
(fails '(show 1) base) ; CHECK: 'show' is not defined(())
(fails '(if) base) ; CHECK: eval: {{.*}}(if {{.*}}
(fails '(set! car 1) base) ; CHECK: eval: 'car' is imported, and cannot be assigned(())
(fails 'car (null-environment 5)) ; CHECK: 'car' is not defined(())
(fails 1 2) ; CHECK: eval: expected an environment, found((2))
