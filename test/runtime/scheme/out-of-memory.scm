;; Running out of memory is an error that a program catches and goes on from, again and again.
;; RUN: env RHO_HEAP_LIMIT=8M %run %s --no-stress | %exactly %s
;;--- caught.scm
(import (scheme base) (scheme write) (srfi 69))
(define (show x) (display x) (newline))
(define (chain) (let loop ((list '())) (if (eq? list 1) list (loop (cons list list)))))
(define (huge) (show (vector-length (make-vector 100000000 0))))
(define (port)
  (let ((out (open-output-string)) (text (make-string 1000 #\x)))
    (let loop () (write-string text out) (loop))))
(define (integers) (let loop ((all (list (expt 7 100000)))) (loop (cons (+ (car all) 1) all))))
(define (by-guard greedy) (guard (e ((error-object? e) (error-object-message e))) (greedy)))
(define (by-handler greedy)
  (call/cc (lambda (k) (with-exception-handler (lambda (e) (k (error-object-message e))) greedy))))
(do ((round 0 (+ round 1))) ((= round 3))
  (for-each (lambda (greedy)
              (unless (equal? (list (by-guard greedy) (by-handler greedy)) '("out of memory" "out of memory"))
                (show "not refused")))
            (list chain huge port integers)))
(show (length (make-list 200000 0))) ; CHECK: 200000

(define table (make-hash-table))
(define count 0)
(show (by-guard (lambda () (let loop () (hash-table-set! table count count) (set! count (+ count 1)) (loop)))))
;; CHECK: out of memory
(show (do ((i 0 (+ i 1))) ((or (= i count) (not (eqv? i (hash-table-ref/default table i #f))))
                           (= i count (hash-table-size table)))))
;; CHECK: #t
(huge)
;; CHECK: caught.scm:{{[0-9]+}}: error: in huge: out of memory
;; CHECK: exit 1
