;;; (rho sort): sorting as MIT Scheme, Guile and Chez spell it. The first two take the ordering last, and Chez takes it
;;; first, so both are accepted. A sequence is a list or a vector.

(define-library (rho sort)
  (export sort sort! sorted? merge merge! list-sort vector-sort vector-sort!
          (rename sort merge-sort) (rename sort! merge-sort!) (rename sort quick-sort) (rename sort! quick-sort!)
          (rename sort stable-sort) (rename sort! stable-sort!) (rename sort sort-list) (rename sort! sort-list!))
  (import (srfi 132))
  (begin
    (define-syntax lambda/either-order
      (syntax-rules ()
        ((_ (less? sequence) on-list on-vector)
         (lambda (first second)
           (let ((less? (if (procedure? first) first second))
                 (sequence (if (procedure? first) second first)))
             (cond ((vector? sequence) on-vector)
                   ((or (pair? sequence) (null? sequence)) on-list)
                   (else (%expected "a list or a vector" sequence))))))))

    (define sort (lambda/either-order (less? sequence) (list-sort less? sequence) (vector-sort less? sequence)))

    (define sort!
      (lambda/either-order (less? sequence) (list-sort! less? sequence) (begin (vector-sort! less? sequence) sequence)))

    (define sorted?
      (lambda/either-order (less? sequence) (list-sorted? less? sequence) (vector-sorted? less? sequence)))

    (define (merge first second third)
      (if (procedure? first) (list-merge first second third) (list-merge third first second)))

    (define (merge! first second third)
      (if (procedure? first) (list-merge! first second third) (list-merge! third first second)))))
