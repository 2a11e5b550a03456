;; RUN: rhoc -i %s | %exactly %s
(import (scheme base) (scheme write) (rho sort) (srfi 132))
(define (show . parts) (write parts) (newline))
(define-syntax refused
  (syntax-rules ()
    ((_ call) (guard (e (#t (display (error-object-message e)) (newline))) call))))

(show (sort '(2 3 1) <) (sort < '(2 3 1)) (sort #(2 3 1) >) (sort '() <)) ; CHECK: ((1 2 3) (1 2 3) #(3 2 1) ())
(let ((v (vector 2 1)) (elements (list 2 3 1))) (show (sort! v <) v (sort! < elements) elements))
;; CHECK: (#(1 2) #(1 2) (1 2 3) (1 2 3))
(show (merge-sort #(2 1) <) (quick-sort #(2 1) <) (stable-sort '(2 1) <) (sort-list '(2 1) <))
;; CHECK: (#(1 2) #(1 2) (1 2) (1 2))
(show (merge-sort! (vector 2 1) <) (quick-sort! (vector 2 1) <) (stable-sort! (list 2 1) <) (sort-list! (list 2 1) <))
;; CHECK: (#(1 2) #(1 2) (1 2) (1 2))
(show (sorted? '(1 2) <) (sorted? #(2 1) <) (merge '(1 3) '(2) <) (merge < '(2) '(1)) (merge! (list 2) (list 1) <))
;; CHECK: (#t #f (1 2 3) (1 2) (1 2))
(refused (sort 5 <)) ; CHECK: sort: expected a list or a vector, found
(refused (sort '(1) 5)) ; CHECK: sort: expected a procedure, found
