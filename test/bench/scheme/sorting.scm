;; The library's sorts: long and short lists and vectors, of integers, of pairs by a key, and of strings.
(import (scheme base) (scheme write) (srfi 132))

(define (numbers count seed)
  (do ((left count (- left 1)) (n seed (modulo (* n 48271) 2147483647)) (result '() (cons n result)))
      ((= left 0) result)))

(define (digest key elements)
  (do ((rest elements (cdr rest)) (sum 0 (modulo (+ (* sum 31) (key (car rest))) 1000003)))
      ((null? rest) sum)))

(define (try count rounds make key less?)
  (do ((seed 1 (+ seed 1))
       (sum 0 (let* ((elements (map make (numbers count seed)))
                     (v (list->vector elements)))
                (vector-sort! less? v)
                (+ sum (digest key (list-sort less? elements)) (digest key (vector->list v))))))
      ((> seed rounds) (display sum) (newline))))

(try 500000 2 values values <)
(try 20 50000 values values >)
(try 5000 100 (lambda (n) (cons (modulo n 1000) n)) car (lambda (a b) (< (car a) (car b))))
(try 20000 10 number->string string-length string<?)
