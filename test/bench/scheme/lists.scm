;; Short-lived lists: merge sort, and mapping with closures.
(define (numbers count seed)
  (if (= count 0) '() (cons seed (numbers (- count 1) (modulo (* seed 48271) 2147483647)))))

(define (every-other elements)
  (if (or (null? elements) (null? (cdr elements))) elements (cons (car elements) (every-other (cddr elements)))))

(define (interleave as bs)
  (cond ((null? as) bs)
        ((null? bs) as)
        ((< (car bs) (car as)) (cons (car bs) (interleave as (cdr bs))))
        (else (cons (car as) (interleave (cdr as) bs)))))

(define (sorted elements)
  (if (or (null? elements) (null? (cdr elements)))
      elements
      (interleave (sorted (every-other elements)) (sorted (every-other (cdr elements))))))

(display (do ((seed 1 (+ seed 1))
              (sum 0 (+ sum (apply + (map (lambda (n) (modulo n seed)) (sorted (numbers 2000 seed)))))))
             ((> seed 3000) sum)))
