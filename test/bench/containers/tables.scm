;; Times each operation on hash tables of the size that it reads, for `tools/bench --containers`.
(import (scheme base) (scheme read) (scheme time) (scheme write) (srfi 1) (srfi 69))

(define size (read))
(define rounds (quotient 450000 size)) ; so that each size does as much work, and collects as often

(define (timed name operation action)
  (let ((started (current-jiffy)))
    (action)
    (let ((microseconds (/ (* 1e6 (- (current-jiffy) started)) (jiffies-per-second))))
      (for-each display (list "Scheme: " name ", " operation ": " microseconds "\n")))))

(define (measure name same? key-of)
  (define keys (list-tabulate size key-of))
  (do ((round 0 (+ round 1))) ((= round rounds))
    (let ((table (make-hash-table same?)) (copy (make-hash-table same?)) (sum 0))
      (define (fill) (for-each (lambda (key) (hash-table-set! table key 1)) keys))
      (timed name "fill" fill)
      (timed name "copy" (lambda () (hash-table-walk table (lambda (key value) (hash-table-set! copy key value)))))
      (timed name "iterate" (lambda () (hash-table-walk copy (lambda (key value) (set! sum (+ sum value))))))
      (timed name "delete" (lambda () (for-each (lambda (key) (hash-table-delete! table key)) keys)))
      (unless (and (= sum size) (zero? (hash-table-size table)))
        (error "wrong contents" name))
      (timed name "refill" fill))))

(measure "multiples of 2^32" eqv? (lambda (i) (* i 4294967296)))
(measure "floats" eqv? (lambda (i) (+ i 0.5)))
(measure "symbols" eq? (lambda (i) (string->symbol (number->string i))))
(measure "strings" equal? (lambda (i) (string-append "key" (number->string i))))
(measure "lists" equal? (lambda (i) (list 'point (quotient i 100) (remainder i 100))))
