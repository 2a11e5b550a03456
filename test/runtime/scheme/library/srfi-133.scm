;; RUN: rhoc -i %s | %exactly %s
;; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
(import (scheme base) (scheme write) (scheme vector))
(define (show . parts) (write parts) (newline))
(define-syntax refused
  (syntax-rules ()
    ((_ call) (guard (e (#t (display (error-object-message e)) (newline))) call))))
(define (changed change!) (let ((v (vector 1 2 3 4))) (change! v) v))
(define (count-up i n) (values n (+ n 1)))

(show (vector-unfold - 3) (vector-unfold-right count-up 3 5) (vector-unfold (lambda (i a b) (values a b (+ a b))) 5 1 1))
;; CHECK: (#(0 -1 -2) #(7 6 5) #(1 1 2 3 5))
(show (changed (lambda (v) (vector-unfold! count-up v 1 3 7))) (changed (lambda (v) (vector-unfold-right! count-up v 1 3 7))))
;; CHECK: (#(1 7 8 4) #(1 8 7 4))
(show (vector-reverse-copy #(1 2 3) 1) (vector-concatenate '(#(1) #(2))) (vector-append-subvectors #(a b) 0 1 #(c d) 1 2))
;; CHECK: (#(3 2) #(1 2) #(a d))
(show (vector-empty? #()) (vector= eq?) (vector= = #(1) #(1.0) #(1)) (vector= = #(1) #(1 2)) (vector= = #(1) #(1) #(2)))
;; CHECK: (#t #t #t #f #f)
(show (vector-fold list 0 #(1 2)) (vector-fold-right list 0 #(1 2) #(a b c))) ; CHECK: (((0 1) 2) ((0 2 b) 1 a))
(show (changed (lambda (v) (vector-map! * v #(10 10)))) (vector-count even? #(2 3 4)) (vector-cumulate + 0 #(1 2 3)))
;; CHECK: (#(10 20 3 4) 2 #(1 3 6))
(show (vector-index even? #(1 2 4)) (vector-index-right < #(1 1 5) #(2 2 2)) (vector-index even? #())) ; CHECK: (1 1 #f)
(show (vector-skip odd? #(1 2 4)) (vector-skip-right even? #(1 2 4))) ; CHECK: (1 0)
(show (vector-binary-search #(1 3 5) 5 -) (vector-binary-search #(1 3 5) 2 -)) ; CHECK: (2 #f)
(show (vector-any values #(#f 2 3)) (vector-any = #() #(1)) (vector-every + #(1 2) #(3 4)) (vector-every odd? #()))
;; CHECK: (2 #f 6 #t)
(call-with-values (lambda () (vector-partition even? #(1 2 3 4 5))) show) ; CHECK: (#(2 4 1 3 5) 2)
(show (changed (lambda (v) (vector-swap! v 0 3))) (changed vector-reverse!) (changed (lambda (v) (vector-reverse! v 2))))
;; CHECK: (#(4 2 3 1) #(4 3 2 1) #(1 2 4 3))
(show (changed (lambda (v) (vector-reverse-copy! v 1 v 0 3)))) ; CHECK: (#(1 3 2 1))
(show (reverse-vector->list #(1 2 3) 0 2) (reverse-list->vector '(1 2))) ; CHECK: ((2 1) #(2 1))

(refused (vector-fold + 0 '(1))) ; CHECK: vector-fold +: expected a vector, found
(refused (vector-count 1 #())) ; CHECK: vector-count: expected a procedure, found
(refused (vector-reverse! (vector 1) 2)) ; CHECK: vector-reverse!: expected a start from 0 to 1, found
(refused (vector-append-subvectors #(1) 0))
;; CHECK: vector-append-subvectors: expected a start and an end after each vector, found
