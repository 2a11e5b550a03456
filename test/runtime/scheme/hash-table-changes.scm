;; RUN: %run %s | %exactly %s
;; Tables that grow, shrink, or change while the library is in the middle of something.
(import (scheme base) (scheme write) (srfi 125))
(define (show . parts) (write parts) (newline))
(define (repeat count action) (do ((i 0 (+ i 1))) ((= i count)) (action i)))
(define (numbered count) (let ((t (make-hash-table))) (repeat count (lambda (i) (hash-table-set! t i i))) t))

;; Seeded changes, beside a vector as the model. In turns, most of them add and most delete.
(define (agrees? table key-of)
  (let ((model (make-vector 150 #f)) (seed 1) (mistakes 0))
    (repeat 2400 (lambda (step)
                   (set! seed (modulo (* seed 48271) 2147483647))
                   (let ((n (modulo seed 150)) (adds? (even? (quotient step 600))))
                     (unless (equal? (hash-table-ref/default table (key-of n) #f) (vector-ref model n))
                       (set! mistakes (+ mistakes 1)))
                     (vector-set! model n (and adds? (list step)))
                     (if adds? (hash-table-set! table (key-of n) (list step)) (hash-table-delete! table (key-of n))))))
    (= mistakes 0)))
(show (agrees? (make-hash-table eqv?) (lambda (n) (expt 2 n)))
      (agrees? (make-hash-table equal?) (lambda (n) (list (number->string n))))
      (agrees? (make-hash-table = (lambda (n) (modulo n 7))) values))
;; CHECK: (#t #t #t)

(define (visited table change!)
  (reverse (hash-table-fold (lambda (key value seen) (change! table key) (cons value seen)) '() table)))

(show (visited (numbered 4) (lambda (t key) (repeat 9 (lambda (i) (hash-table-set! t (list key i) i))))))
;; CHECK: ((0 1 2 3))
(show (visited (numbered 4) (lambda (t key) (hash-table-delete! t key) (hash-table-set! t key key))))
;; CHECK: ((0 1 2 3))
(show (visited (numbered 4) (lambda (t key) (hash-table-set! t 'more 0 3 'new) (hash-table-delete! t 2))))
;; CHECK: ((0 1 new))
(show (visited (numbered 4) (lambda (t key) (hash-table-clear! t)))) ; CHECK: ((0))
(show (visited (numbered 200) (lambda (t key) (repeat 198 (lambda (i) (hash-table-delete! t i))))))
;; CHECK: ((0 198 199))

(define t (numbered 4))
(hash-table-update! t 1 (lambda (old) (hash-table-clear! t) 'first))
(hash-table-update!/default t 2 (lambda (old) (hash-table-set! t 2 'inner) 'outer) 0)
(hash-table-update! t 1 (lambda (old) (hash-table-delete! t 1) 'again))
(show (hash-table->alist t)) ; CHECK: (((2 . outer) (1 . again)))

(define hostile (make-hash-table (lambda (a b) (hash-table-clear! hostile) #t) (lambda (key) 0)))
(show (guard (e (else (error-object-message e))) (hash-table-set! hostile 1 1 2 2)))
;; CHECK: ("hash-table-set!: a hash table was changed by its own equivalence procedure")

;; Two cycles that unfold alike are one key.
(hash-table-set! t '#0=(1 #(#0#) . #0#) 'cycle)
(show (hash-table-ref/default t '#1=(1 #(#1#) 1 #(#1#) . #1#) #f)) ; CHECK: (cycle)
