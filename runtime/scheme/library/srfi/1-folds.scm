;;; SRFI 1: folding, unfolding and mapping. With several lists, the shortest decides, and all but one may be circular.

;; Folds over the lists side by side. `combine` is given a list with one pair of each, and may change those pairs.
(define (fold-pairs combine start lists)
  (require (or (any list? lists) (not (every circular-list? lists))) "a finite list" (car lists))
  (let loop ((pairs lists) (result start))
    (if (all-pairs? pairs)
        (let ((tails (map cdr pairs))) (loop tails (combine pairs result)))
        result)))

(define (apply-with-last procedure arguments final) (apply procedure (append arguments (list final))))

(define fold
  (case-lambda
    ((combine start elements)
     (walk-list (next (result start)) (rest elements) result (head) (next (combine head result))))
    ((combine start elements . others)
     (fold-pairs (lambda (pairs result) (apply-with-last combine (map car pairs) result))
                 start
                 (cons elements others)))))

(define pair-fold
  (case-lambda
    ((combine start elements)
     (walk-list (next (result start)) (rest elements) result (head) (next (combine rest result))))
    ((combine start elements . others)
     (fold-pairs (lambda (pairs result) (apply-with-last combine pairs result)) start (cons elements others)))))

(define pair-fold-right
  (case-lambda
    ((combine start elements) (fold combine start (pair-fold cons '() elements)))
    ((combine start elements . others)
     (fold (lambda (pairs result) (apply-with-last combine pairs result))
           start
           (fold-pairs cons '() (cons elements others))))))

(define (reduce combine identity elements)
  (list-case elements elements identity (head tail) (fold combine head tail)))

(define (reduce-right combine identity elements) (reduce combine identity (append-reverse elements '())))

(define count
  (case-lambda
    ((counts? elements)
     (walk-list (next (total 0)) (rest elements) total (head) (next (if (counts? head) (+ total 1) total))))
    ((counts? elements . others)
     (fold-pairs (lambda (pairs total) (if (apply counts? (map car pairs)) (+ total 1) total))
                 0
                 (cons elements others)))))

;;; Unfolding.

(define unfold
  (lambda/optional (stop? element-of successor start) ((tail-of (lambda (seed) '())))
    (let loop ((seed start))
      (if (stop? seed)
          (tail-of seed)
          (let ((element (element-of seed))) (cons element (loop (successor seed))))))))

(define unfold-right
  (lambda/optional (stop? element-of successor start) ((tail '()))
    (let loop ((seed start) (result tail))
      (if (stop? seed)
          result
          (let ((element (element-of seed))) (loop (successor seed) (cons element result)))))))

;;; Mapping.

(define map-in-order map)

(define pair-for-each
  (case-lambda
    ((procedure elements) (walk-list (next) (rest elements) (if #f #f) (head) (begin (procedure rest) (next))))
    ((procedure elements . others)
     (fold-pairs (lambda (pairs result) (apply procedure pairs) result) (if #f #f) (cons elements others)))))

(define map!
  (case-lambda
    ((procedure elements)
     (walk-list (next) (rest elements) elements (head) (begin (set-car! rest (procedure head)) (next))))
    ((procedure elements . others)
     (fold-pairs (lambda (pairs result) (set-car! (car pairs) (apply procedure (map car pairs))) result)
                 elements
                 (cons elements others)))))

(define append-map
  (case-lambda
    ((procedure elements)
     (let ((reversed (walk-list (next (lists '())) (rest elements) lists (head) (next (cons (procedure head) lists)))))
       (reduce append '() reversed)))
    ((procedure elements . others) (concatenate (apply map procedure elements others)))))

(define append-map! append-map)

(define filter-map
  (case-lambda
    ((procedure elements)
     (walk-list (next) (rest elements) '() (head) (let ((result (procedure head))) (if result (cons result (next)) (next)))))
    ((procedure elements . others) (filter values (apply map procedure elements others)))))
