;;; (rho extras): what textbooks and course programs commonly expect beyond R7RS.

(define true #t)
(define false #f)
(define nil '())
(define (void . ignored) (if #f #f))
(define (1+ x) (%add x 1))
(define (1- x) (%subtract x 1))
(define add1 1+)
(define sub1 1-)
(define (runtime) (current-jiffy))

(define-syntax assert
  (syntax-rules ()
    ((_ test) (or test (error "assertion failed:" 'test)))
    ((_ test message irritant ...) (or test (error message irritant ...)))))

(define-syntax cons-stream
  (syntax-rules () ((_ head tail) (cons head (delay tail)))))

(define the-empty-stream '())
(define stream-null? null?)
(define stream-car car)
(define (stream-cdr stream) (force (cdr stream)))

(define (call-with-output-string procedure)
  (let ((port (open-output-string))) (procedure port) (get-output-string port)))

(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (with-swapped output-port port thunk))))

;; The generator of Park and Miller. It gives the same numbers in each run.
(define random-state 20260101)

(define (random-fraction)
  (set! random-state (remainder (* random-state 48271) 2147483647))
  (/ random-state 2147483647.0))

(define (random limit)
  (require (and (or (inexact? limit) (integer? limit)) (> limit 0)) "a positive integer or double" limit)
  (if (inexact? limit)
      (* limit (random-fraction))
      (do ((range 1 (* range 65536)) (number 0 (+ (* number 65536) (exact (floor (* (random-fraction) 65536))))))
          ((> range (* limit 65536)) (remainder number limit)))))

;;; Lists.

(define iota
  (lambda/optional (count) ((start 0) (step 1))
    (do ((i (- (checked-count count) 1) (- i 1)) (result '() (cons (+ start (* i step)) result)))
        ((< i 0) result))))

;; The list may be dotted. In a cycle, `rest` meets `slow`, which goes at half its speed.
(define (last-pair elements)
  (let race ((slow elements) (rest elements))
    (cond ((not (pair? (cdr rest))) rest)
          ((not (pair? (cddr rest))) (cdr rest))
          ((eq? (cdr slow) (cddr rest)) (%expected "a finite list" elements))
          (else (race (cdr slow) (cddr rest))))))

(define (filter keep? elements)
  (walk-list (next) (rest elements) '() (head) (if (keep? head) (cons head (next)) (next))))

(define fold-left
  (case-lambda
    ((combine start elements)
     (walk-list (next (result start)) (rest elements) result (head) (next (combine result head))))
    ((combine start elements . others)
     (fold-left (lambda (result row) (apply combine result row)) start (apply map list elements others)))))

(define fold-right
  (case-lambda
    ((combine start elements)
     (walk-list (next (result start)) (rest (reverse elements)) result (head) (next (combine head result))))
    ((combine start elements . others)
     (fold-right (lambda (row result) (apply combine (append row (list result))))
                 start
                 (apply map list elements others)))))
