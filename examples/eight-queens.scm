;; Backtracking with continuations: `choose` returns again with its next option after each `fail`.
;; Prints: (4 2 7 3 6 8 5 1)
(import (scheme base) (scheme write))

(define fail (lambda () (error "there is no solution")))

(define (choose options)
  (let ((before fail))
    (call/cc
     (lambda (return)
       (for-each (lambda (option)
                   (call/cc (lambda (next) (set! fail (lambda () (next #f))) (return option))))
                 options)
       (before)))))

(define (attacks? row placed)
  (let check ((placed placed) (distance 1))
    (and (pair? placed)
         (or (memv (abs (- row (car placed))) (list 0 distance))
             (check (cdr placed) (+ distance 1))))))

(let place ((placed '()))
  (if (= (length placed) 8)
      (begin (write placed) (newline))
      (let ((row (choose '(1 2 3 4 5 6 7 8))))
        (if (attacks? row placed) (fail) (place (cons row placed))))))
