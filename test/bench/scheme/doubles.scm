;; Doubles in loops and in vectors: the Mandelbrot set, and heat spreading along a rod.
(define (escape-time cr ci)
  (let loop ((r 0.0) (i 0.0) (turns 0))
    (if (or (= turns 200) (> (+ (* r r) (* i i)) 4.0))
        turns
        (loop (+ (- (* r r) (* i i)) cr) (+ (* 2.0 r i) ci) (+ turns 1)))))

(define (mandelbrot size)
  (do ((k 0 (+ k 1))
       (sum 0 (+ sum (escape-time (- (/ (* 3.0 (remainder k size)) size) 2.0) (- (/ (* 2.0 (quotient k size)) size) 1.0)))))
      ((= k (* size size)) sum)))

(define (spread! rod)
  (do ((i 1 (+ i 1))) ((= i (- (vector-length rod) 1)))
    (vector-set! rod i (/ (+ (vector-ref rod (- i 1)) (vector-ref rod i) (vector-ref rod (+ i 1))) 3.0))))

(define rod (make-vector 1000 1.0))
(vector-set! rod 0 1000.0)
(do ((turn 0 (+ turn 1))) ((= turn 10000)) (spread! rod))
(display (list (mandelbrot 700) (exact (round (vector-ref rod 100)))))
