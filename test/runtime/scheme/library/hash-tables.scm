;; RUN: rhoc -i %s | %exactly %s
;; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
;; The names of MIT Scheme, Guile and Chez Scheme.
(import (scheme base) (scheme write) (rho hash-tables))
(define (show . parts) (write parts) (newline))
(define-syntax all (syntax-rules () ((_ call) (call-with-values (lambda () call) list))))

;; How many keys a table makes of two equal strings and two equal large integers.
(define (distinct make)
  (let ((t (make)))
    (for-each (lambda (n) (hash-table/put! t (string #\a) n) (hash-table/put! t (expt n 30) n)) '(9 9))
    (hash-table/count t)))

(show (map distinct (list make-equal-hash-table (hash-table-constructor equal?) (lambda () (make-hash-table 31)))))
;; CHECK: ((2 2 2))
(show (map distinct (list make-strong-eqv-hash-table make-eqv-hash-table make-key-weak-eqv-hash-table
                          make-eqv-hashtable)))
;; CHECK: ((3 3 3 3))
(show (map distinct (list make-strong-eq-hash-table make-eq-hash-table make-key-weak-eq-hash-table
                          make-symbol-hash-table make-eq-hashtable make-weak-eq-hashtable)))
;; CHECK: ((4 4 4 4 4 4))

(define m (make-string-hash-table 10))
(hash-table/put! m "a" 1)
(hash-table/put! m "b" 2)
(hash-table/remove! m "a")
(hash-table/clean! m)
(hash-table-clean! m)
(hash-table/for-each m show) ; CHECK: ("b" 2)
(show (hash-table/intern! m "c" list) (hash-table/get m "a" 0) (hash-table/lookup m "b" - list)) ; CHECK: (() 0 -2)
(show (hash-table/key-list m) (hash-table/datum-list m) (hash-table-count m)) ; CHECK: (("b" "c") (2 ()) 2)
(show (begin (hash-table/clear! m) (hash-table/count m))) ; CHECK: (0)
(show (map (lambda (f) (f "a" 1)) (list equal-hash-mod eq-hash-mod eqv-hash-mod string-hash-mod))
      (= (eq-hash m) (eq-hash m)) (= (eqv-hash (expt 9 30)) (eqv-hash (expt 9 30))))
;; CHECK: ((0 0 0 0) #t #t)

(define g (make-hash-table))
(define key (list 1))
(show (hash-set! g key 1) (hash-ref g (list 1)) (hash-ref g 2) (hash-ref g 2 'no) (hash-remove! g (list 1)))
;; CHECK: (1 1 #f no ((1) . 1))
(show (hashq-set! g key 2) (hashq-ref g key) (hashq-ref g (list 1)) (hashq-remove! g (list 1))) ; CHECK: (2 2 #f #f)
(show (hashv-set! g (/ 1 3) 3) (hashv-ref g (/ 2 6)) (hashv-remove! g (/ 3 9))) ; CHECK: (3 3 (1/3 . 3))
(hash-for-each show g) ; CHECK: ((1) 2)
(show (hash-map->list list g) (hash-fold list 0 g) (hash-count list g) (begin (hash-clear! g) (hash-count list g)))
;; CHECK: ((((1) 2)) ((1) 2 0) 1 0)

(define c (make-hashtable equal-hash equal?))
(hashtable-set! c "a" 1)
(hashtable-set! c "z" 1)
(hashtable-update! c "b" - 2)
(hashtable-delete! c "z")
(show (hashtable? c) (hashtable-size c) (hashtable-ref c "b" 0) (hashtable-contains? c "z")) ; CHECK: (#t 2 -2 #f)
(show (hashtable-keys c) (hashtable-values c) (all (hashtable-entries (hashtable-copy c))))
;; CHECK: (#("a" "b") #(1 -2) (#("a" "b") #(1 -2)))
(show (eq? (hashtable-equivalence-function c) equal?) (eq? (hashtable-hash-function c) equal-hash)
      (hashtable-mutable? c) (begin (hashtable-clear! c 8) (hashtable-size c)))
;; CHECK: (#t #t #t 0)
