;; RUN: %run %s | %exactly %s
;; Random lists of each length are sorted as by insertion, which is stable. The source of random numbers is seeded.
(import (scheme base) (scheme write) (srfi 27) (srfi 132))
(define (check what holds) (unless holds (error "this does not hold:" what)))
(define (car<? a b) (< (car a) (car b)))
(define (cdr<? a b) (< (cdr a) (cdr b)))

(define (insert x sorted)
  (if (and (pair? sorted) (car<? (car sorted) x)) (cons (car sorted) (insert x (cdr sorted))) (cons x sorted)))

(define (by-insertion elements) (if (null? elements) '() (insert (car elements) (by-insertion (cdr elements)))))

;; Pairs of a key and their own place.
(define (keyed count key-at)
  (do ((i (- count 1) (- i 1)) (result '() (cons (cons (key-at i) i) result))) ((< i 0) result)))

(define (try elements)
  (let ((expected (by-insertion elements))
        (count (length elements)))
    (check 'stable (equal? (list-sort car<? elements) expected))
    (unless (null? elements)
      (let ((k (random-integer count)))
        (check 'selects (= (car (vector-select! car<? (list->vector elements) k)) (car (list-ref expected k))))))))

(do ((count 0 (+ count 1))) ((= count 50))
  (try (keyed count (lambda (i) (random-integer 20))))
  (try (keyed count (lambda (i) (+ i (random-integer 3)))))
  (try (keyed count -)))

;; An ordering that makes no sense loses no element, and is not asked too often.
(define (try-nonsense answer)
  (let* ((elements (keyed 256 -))
         (v (list->vector elements))
         (calls 0)
         (less? (lambda (a b) (set! calls (+ calls 1)) (answer))))
    (vector-sort! less? v)
    (check 'sorts-in-time (<= calls (* 256 8)))
    (vector-select! less? v 100)
    (check 'selects-in-time (<= calls (* 256 40)))
    (check 'permutes (equal? (list-sort cdr<? (vector->list v)) elements))))

(for-each try-nonsense (list (lambda () #t) (lambda () #f) (lambda () (= (random-integer 2) 0))))
(display "all hold\n") ; CHECK: all hold
