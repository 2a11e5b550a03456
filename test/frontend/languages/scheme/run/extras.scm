;; RUN: %run %s | %exactly %s
(define (show . all) (write all) (newline))

(define (from n) (cons-stream n (from (1+ n))))
(show (stream-car (stream-cdr (from 1))) (stream-null? the-empty-stream) true nil) ; CHECK: (2 #t #t ())
(show (filter odd? (iota 5 1)) (fold-left list 0 '(1 2)) (fold-right list 0 '(1 2)) (last-pair '(1 2)))
;; CHECK: ((1 3 5) ((0 1) 2) (1 (2 0)) (2))
(show (with-output-to-string (lambda () (write 'a))) (<= 0 (random 3) 2)) ; CHECK: ("a" #t)
(define ((adder a) b) (+ a b))
(show ((adder 1) 2)) ; CHECK: (3)
