;; Hash tables with integer, symbol, string and list keys: filling, finding, missing, counting and deleting.
(import (scheme base) (scheme write) (rho hash-tables))

(define (scattered i) (modulo (* (+ i 1) 1103515245) 2147483647))

(define (keys-from start count key-of)
  (do ((keys (make-vector count)) (i 0 (+ i 1))) ((= i count) keys)
    (vector-set! keys i (key-of (+ start i)))))

;; Visits the keys in steps of `stride`, which is prime to their number.
(define (sum-found table keys stride)
  (let ((count (vector-length keys)))
    (do ((i 0 (+ i 1))
         (at 0 (if (< (+ at stride) count) (+ at stride) (- (+ at stride) count)))
         (sum 0 (+ sum (hashtable-ref table (vector-ref keys at) 1))))
        ((= i count) sum))))

;; The twins are the same keys, made anew.
(define (exercise table keys twins strangers stride)
  (vector-for-each (lambda (key) (hashtable-set! table key 2)) keys)
  (vector-for-each (lambda (key) (hashtable-update! table key (lambda (n) (+ n 1)) 0)) twins)
  (let ((sum (+ (sum-found table keys 1) (sum-found table twins stride) (sum-found table strangers 1))))
    (do ((i 0 (+ i 2))) ((>= i (vector-length keys)))
      (hashtable-delete! table (vector-ref keys i)))
    (+ sum (hashtable-size table))))

;; Many small tables, and a few large ones.
(define (try work make-table key-of)
  (for-each (lambda (count stride)
              (let ((keys (keys-from 0 count key-of))
                    (twins (keys-from 0 count key-of))
                    (strangers (keys-from count count key-of)))
                (do ((done 0 (+ done count)) (sum 0 (+ sum (exercise (make-table) keys twins strangers stride))))
                    ((>= done work) (display sum) (newline)))))
            '(50 5000 200000) '(17 1999 77773)))

(define (name i) (string-append "key-" (number->string (scattered i))))
(define (cell i) (list (quotient i 500) (remainder i 500) 'cell))

(try 1000000 make-eqv-hashtable values)
(try 1000000 make-eqv-hashtable scattered)
(try 1000000 make-eq-hashtable (lambda (i) (string->symbol (name i))))
(try 600000 (lambda () (make-hashtable string-hash string=?)) name)
(try 400000 (lambda () (make-hashtable equal-hash equal?)) cell)
