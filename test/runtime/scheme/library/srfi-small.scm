;; RUN: %run %s | %exactly %s
;; The libraries of a few names. Those that R7RS took in need no (scheme base).
(import (only (scheme base) define lambda let set! quote list values + - < newline guard else
              error-object-message error-object-irritants)
        (scheme write) (srfi 2) (srfi 6) (srfi 8) (srfi 9) (srfi 11) (srfi 16) (srfi 23) (srfi 26) (srfi 28) (srfi 39)
        (srfi 98) (srfi 145))
(define (show . parts) (write parts) (newline))
(define (complaint thunk) (guard (e (else (show (error-object-message e) (error-object-irritants e)))) (thunk)))

(define yes 'yes)
(show (and-let* ()) (and-let* () 1 2) (and-let* (yes)) (and-let* ((x 1))) (and-let* (((+ 1 2)))) (and-let* ((x #f)) 1))
;; CHECK: (#t 2 yes 1 3 #f)
(show (and-let* ((x 1) yes ((< x 2)) (x (+ x 1))) (define y 5) (+ x y)) (and-let* ((x 1) ((< x 0)) (y (error "no"))) y))
;; CHECK: (7 #f)

(show (receive (a . b) (values 1 2 3) (list a b)) (receive all (values) all))
;; CHECK: ((1 (2 3)) ())

(show ((cut list)) ((cut list 1 <> 3 <>) 2 4) ((cut list <> <...>) 1 2 3) ((cut <> 1) -) ((cute list 1 <> <...>) 2 3))
;; CHECK: (() (1 2 3 4) (1 2 3) -1 (1 2 3))
(let ((n 1))
  (let ((late (cut + n <>)) (early (cute + n <>)))
    (set! n 10)
    (show (late 1) (early 1))))
;; CHECK: (11 2)

(show (format "~a and ~s~~~%" "a" "b"))
;; CHECK: ("a and \"b\"~\n")
(complaint (cut format "~a ~a" 1))
;; CHECK: ("{{.*}}there are too few values for" ("~a ~a"))
(complaint (cut format "~q"))
;; CHECK: ("{{.*}}expected ~a, ~s, ~% or ~~{{.*}}~q{{.*}})
(complaint (cut format "~"))
;; CHECK: ("{{.*}}a directive is missing after the last ~ of" ("~"))

(show (assume 5 "unused"))
;; CHECK: (5)
(complaint (lambda () (assume (< 2 1) "why")))
;; CHECK: ("assumption failed:" ((< 2 1) "why"))

(define-record-type box (make-box value) box? (value unbox))
(define level (make-parameter 1))
(show (get-output-string (open-output-string)) (unbox (make-box 1)) (let-values (((a b) (values 2 3))) b)
      ((case-lambda ((a) a) (all all)) 4 5) (parameterize ((level 6)) (level)) (get-environment-variable "NO_SUCH_NAME"))
;; CHECK: ("" 1 3 (4 5) 6 #f)
