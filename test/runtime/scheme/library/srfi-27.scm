;; RUN: rhoc -i %s | %exactly %s
(import (scheme base) (scheme write) (srfi 27))
(define (show . parts) (write parts) (newline))
(define-syntax refused
  (syntax-rules ()
    ((_ call) (guard (e (#t (display (error-object-message e)) (newline))) call))))
(define (draws count draw) (vector->list (vector-map (lambda (unused) (draw)) (make-vector count))))
(define (mean numbers) (/ (apply + numbers) (length numbers)))

(define source (make-random-source))
(define below (random-source-make-integers source))
(show (random-source? source) (random-source? default-random-source) (random-source? 1)) ; CHECK: (#t #t #f)

;; A stored state gives these numbers in every release. They follow from the generator's two recurrences.
(random-source-state-set! source '(mrg32k3a-1 1 2 3 4 5 6))
(show (below 4294967087) (random-source-state-ref source))
;; CHECK: (4335760 (mrg32k3a-1 2 3 1996432 5 6 4292627759))

;; Numbers spread evenly, also under a limit that is two thirds of the generator's own, or is big.
(define (is-centred draw limit) (< 0.47 (/ (mean (draws 2000 draw)) limit) 0.53))
(show (map (lambda (limit) (is-centred (lambda () (random-integer limit)) limit)) (list 1000 2863311391 (expt 10 40))))
;; CHECK: ((#t #t #t))
(show (random-integer 1) (is-centred random-real 1) (is-centred (random-source-make-reals source 1e-30) 1))
;; CHECK: (0 #t #t)
(show (draws 3 (random-source-make-reals source 1/2)) (inexact? ((random-source-make-reals source))))
;; CHECK: ((1/2 1/2 1/2) #t)

(define (stream i j) (random-source-pseudo-randomize! source i j) (below 1000000000))
(show (= (stream 1 2) (stream 1 2)) (= (stream 1 2) (stream 2 1))) ; CHECK: (#t #f)
(let ((before (random-source-state-ref source)))
  (random-source-randomize! source)
  (show (equal? before (random-source-state-ref source)))) ; CHECK: (#f)

(refused (random-integer 0)) ; CHECK: random-integer: expected a positive exact integer, found
(refused (random-source-make-reals source 1)) ; CHECK: random-source-make-reals: expected a unit between 0 and 1, found
(refused (random-source-state-set! source '(mrg32k3a-1 0 0 0 1 1 1)))
;; CHECK: random-source-state-set!: expected the state of a random source, found
