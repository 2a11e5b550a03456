;; Complex numbers: a Julia set, and Newton's method on z³ = 1.
(define (escape-time z)
  (let loop ((z z) (turns 0))
    (if (or (= turns 200) (> (+ (* (real-part z) (real-part z)) (* (imag-part z) (imag-part z))) 4.0))
        turns
        (loop (+ (* z z) -0.8+0.156i) (+ turns 1)))))

(define (reaches-one? z)
  (do ((z z (- z (/ (- (* z z z) 1.0) (* 3.0 z z)))) (turns 0 (+ turns 1)))
      ((= turns 10) (< (magnitude (- z 1.0)) 0.001))))

(define (sum-over-square size score)
  (define (coordinate i) (- (/ (* 3.0 i) size) 1.501))
  (do ((k 0 (+ k 1))
       (sum 0 (+ sum (score (make-rectangular (coordinate (remainder k size)) (coordinate (quotient k size)))))))
      ((= k (* size size)) sum)))

(display (list (sum-over-square 600 escape-time) (sum-over-square 200 (lambda (z) (if (reaches-one? z) 1 0)))))
