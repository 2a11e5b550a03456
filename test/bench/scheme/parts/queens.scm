;; Counts the ways to place queens on a board. load.scm and include.scm differ only in how they take this file.
(define (safe? row distance placed)
  (or (null? placed)
      (and (not (= (car placed) row))
           (not (= (abs (- (car placed) row)) distance))
           (safe? row (+ distance 1) (cdr placed)))))

(define (count-placings size left placed)
  (if (= left 0)
      1
      (do ((row 0 (+ row 1))
           (total 0 (if (safe? row 1 placed) (+ total (count-placings size (- left 1) (cons row placed))) total)))
          ((= row size) total))))
