;; Code that keeps doubles unboxed goes on rightly when a complex number turns up in the middle of it.
;; RUN: %run %s | %exactly %s
(define (show . values) (write values) (newline))

(define (sum numbers)
  (do ((rest numbers (cdr rest)) (total 0.0 (+ total (* 2.0 (car rest))))) ((null? rest) total)))
(show (sum '(1 2.5)) (sum '(1 1/2 +i 3)) (sum '(1 1/2))) ; CHECK: (7.0 9.0+2.0i 3.0)

(define (root a b c) (/ (+ (- b) (sqrt (- (* b b) (* 4.0 a c)))) (* 2.0 a)))
(define (roots count) (do ((i 0 (+ i 1)) (found '() (cons (root 1.0 2.0 (* 5.0 i)) found))) ((= i count) found)))
(show (roots 2)) ; CHECK: ((-1.0+2.0i 0.0))

;; Through an argument, a result and a global.
(define scale (* 1.0 (sqrt -4.0)))
(define (power x n) (if (= n 0) 1.0 (* x (power x (- n 1)))))
(show (power 2.0 3) (power scale 3)) ; CHECK: (8.0 -0.0-8.0i)

;; What was done before the complex number came is not done again.
(define (count-down x)
  (let loop ((x x) (total 0.5))
    (display x)
    (if (< x -4.0) total (loop (- x 4.0) (+ total (sqrt x))))))
(show (count-down 4.0)) ; CHECK: 4.00.0-4.0-8.0(2.5+2.0i)
