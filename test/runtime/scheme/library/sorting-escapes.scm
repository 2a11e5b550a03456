;; RUN: %run %s | %exactly %s
(import (scheme base) (scheme write) (srfi 132))
(define (show . parts) (write parts) (newline))
(define-syntax refused
  (syntax-rules ()
    ((_ call) (guard (e (#t (display (error-object-message e)) (newline))) call))))

(define v (vector 5 4 3 'x 1))
(guard (e (#t (show v))) (vector-sort! < v)) ; CHECK: (#(5 4 3 x 1))

;; The first comparison returns twice, and the first result stays as it was.
(define again #f)
(define results '())
(let ((sorted (vector-sort (lambda (a b) (if again (< a b) (call/cc (lambda (k) (set! again k) #f)))) #(2 1))))
  (set! results (cons sorted results))
  (if (null? (cdr results)) (again #t)))
(show results) ; CHECK: ((#(1 2) #(2 1)))

;; Trying both answers to every comparison gives each of the 120 orders of five elements once.
(define choices '())
(define orders '())
(define (either a b) (call/cc (lambda (k) (set! choices (cons k choices)) #f)))
(let ((order (list-sort either '(1 2 3 4 5))))
  (if (and (equal? (list-sort < order) '(1 2 3 4 5)) (not (member order orders))) (set! orders (cons order orders)))
  (if (pair? choices) (let ((k (car choices))) (set! choices (cdr choices)) (k #t))))
(show (length orders)) ; CHECK: (120)

(define circle (list 1 2))
(set-cdr! (cdr circle) circle)
(refused (list-sort < circle)) ; CHECK: list-sort <: expected a list, found
(refused (list-merge < '(1) '(2 . 3))) ; CHECK: list-merge <: expected a list, found
(refused (list-sort 5 '())) ; CHECK: list-sort: expected a procedure, found
(refused (vector-sort < '(1))) ; CHECK: vector-sort <: expected a vector, found
(refused (vector-sorted? < #(1) 0 2)) ; CHECK: vector-sorted? <: expected an end from 0 to 1, found
(refused (vector-select! < (vector 1) 1)) ; CHECK: vector-select! <: expected a rank that the part of the vector has, found
