;; Large integers and ratios: a factorial, and the harmonic series.
(define (factorial n) (do ((i 1 (+ i 1)) (product 1 (* product i))) ((> i n) product)))
(define (harmonic n) (do ((i 1 (+ i 1)) (sum 0 (+ sum (/ i)))) ((> i n) sum)))

(display (list (string-length (number->string (factorial 30000))) (modulo (numerator (harmonic 4000)) 1000003)))
