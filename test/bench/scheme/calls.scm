;; Plain recursion: Fibonacci numbers and the function of Takeuchi.
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (tak x y z)
  (if (< y x) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))

(display (list (fib 40) (tak 32 20 10)))
