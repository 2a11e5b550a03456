;;; SRFI 1: making lists, telling their kinds, and taking them apart.

(define (xcons tail head) (cons head tail))

(define cons*
  (case-lambda
    ((head tail) (cons head tail))
    ((head next tail) (cons head (cons next tail)))
    ((head . others) (apply-arguments head others))))

(define (list-tabulate size element-at)
  (let ((size (checked-count size)))
    (let loop ((i 0))
      (if (= i size) '() (let ((element (element-at i))) (cons element (loop (+ i 1))))))))

(define (circular-list . elements)
  (unless (null? elements) (set-cdr! (last-pair elements) elements))
  elements)

;;; Kinds of list.

(define proper-list? list?)

;; Floyd's method: in a cycle, a walk at twice the speed meets the other.
(define (circular-list? x)
  (let race ((slow x) (fast x))
    (and (pair? fast)
         (pair? (cdr fast))
         (or (eq? (cdr slow) (cddr fast)) (race (cdr slow) (cddr fast))))))

(define (dotted-list? x) (not (or (list? x) (circular-list? x))))
(define (not-pair? x) (not (pair? x)))
(define (null-list? x) (list-case x x #t (head tail) #f))

(define (length+ elements)
  (if (circular-list? elements) #f (length elements)))

;; Whether the relation holds between each list and the next.
(define (holds-in-turn? related? lists)
  (for-each length lists)
  (or (null? lists) (every related? lists (cdr lists))))

(define (list= same? . lists)
  (holds-in-turn? (lambda (left right) (and (= (length left) (length right)) (every same? left right) #t)) lists))

;;; Selecting.

(define first car)
(define (second elements) (list-ref elements 1))
(define (third elements) (list-ref elements 2))
(define (fourth elements) (list-ref elements 3))
(define (fifth elements) (list-ref elements 4))
(define (sixth elements) (list-ref elements 5))
(define (seventh elements) (list-ref elements 6))
(define (eighth elements) (list-ref elements 7))
(define (ninth elements) (list-ref elements 8))
(define (tenth elements) (list-ref elements 9))
(define (car+cdr pair) (values (car pair) (cdr pair)))
(define (last elements) (car (last-pair elements)))

(define (take elements size)
  (let loop ((rest elements) (left (checked-count size)))
    (cond ((eq? left 0) '())
          ((pair? rest) (let ((head (car rest))) (cons head (loop (cdr rest) (- left 1)))))
          (else (%complain "the list is too short for the index:" (list elements size))))))

(define (take! elements size)
  (cond ((eq? (checked-count size) 0) '())
        (else (drop elements size)
              (set-cdr! (drop elements (- size 1)) '())
              elements)))

(define drop list-tail)
(define (split-at elements size) (values (take elements size) (drop elements size)))
(define (split-at! elements size) (let ((back (drop elements size))) (values (take! elements size) back)))

;; How many pairs come before the last `size`. The list may be dotted.
(define (count-before-last elements size)
  (require (not (circular-list? elements)) "a finite list" elements)
  (do ((rest (drop elements size) (cdr rest)) (pairs 0 (+ pairs 1)))
      ((not (pair? rest)) pairs)))

(define (take-right elements size) (drop elements (count-before-last elements size)))
(define (drop-right elements size) (take elements (count-before-last elements size)))
(define (drop-right! elements size) (take! elements (count-before-last elements size)))

;;; Joining. The last of the lists may be any value.

(define (concatenate lists) (reduce-right append '() lists))

(define (append-two! front back)
  (cond ((null? front) back)
        (else (set-cdr! (drop front (- (length front) 1)) back)
              front)))

(define (concatenate! lists) (reduce-right append-two! '() lists))
(define append! (case-lambda ((front back) (append-two! front back)) (lists (concatenate! lists))))

(define (append-reverse front back)
  (walk-list (next (result back)) (rest front) result (head) (next (cons head result))))

(define append-reverse! append-reverse)
(define reverse! reverse)

(define zip
  (case-lambda
    ((left right) (map list left right))
    ((elements . others) (apply map list elements others))))

(define (unzip1 rows) (map first rows))
(define (unzip2 rows) (values (map first rows) (map second rows)))
(define (unzip3 rows) (values (map first rows) (map second rows) (map third rows)))
(define (unzip4 rows) (values (map first rows) (map second rows) (map third rows) (map fourth rows)))
(define (unzip5 rows) (values (map first rows) (map second rows) (map third rows) (map fourth rows) (map fifth rows)))
