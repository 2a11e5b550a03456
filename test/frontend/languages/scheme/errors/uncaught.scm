;; RUN: %run %s | %exactly %s
;;--- argument.scm
(define (second x)
  (car (cdr x))) ; CHECK: argument.scm:[[@LINE]]: error: in second: car: expected a pair, found ()
;; CHECK: exit 1
(second '(1))
;;--- error.scm
(define (check x) (error "too large:" x "text")) ; CHECK: error.scm:[[@LINE]]: error: in check: too large: 5 "text"
;; CHECK: exit 1
(check 5)
;;--- raise.scm
(raise (list 'oops 1)) ; CHECK: raise.scm:[[@LINE]]: error: nothing handles the raised object (oops 1)
;; CHECK: exit 1
;;--- macro.scm
(define-syntax first (syntax-rules () ((_ v) (vector-ref v 0))))
(first (vector)) ; CHECK: macro.scm:[[@LINE]]: error: vector-ref: expected an index below 0, found 0
;; CHECK: exit 1
;;--- free.scm
(define (f) (lenght '()))
;; CHECK: free.scm:[[@LINE-1]]:14: warning: 'lenght' is not defined; did you mean 'length'?
;; CHECK: free.scm:[[@LINE-2]]: error: in f: 'lenght' is not defined
;; CHECK: exit 1
(f)
;;--- importer.scm
(import (scheme base) (halves))
(halve "four")
;;--- +halves.sld
(define-library (halves) (export halve) (import (scheme base))
  (begin (define (halve x) (/ x 2)))) ; CHECK: halves.sld:[[@LINE]]: error: in halve: /: expected a number, found "four"
;; CHECK: exit 1
