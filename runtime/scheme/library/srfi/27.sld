;;; SRFI 27: sources of random bits. The generator is L'Ecuyer's MRG32k3a, whose period is about 2^191. It is the
;;; difference of two linear recurrences of order three, and all its products are small integers.

(define-library (srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize! random-source-pseudo-randomize!
          random-source-make-integers random-source-make-reals)
  (begin
    ;; `xs` and `ys` are vectors of the last three terms of each recurrence, the oldest first.
    (define-record-type random-source (new-source xs ys) random-source? (xs source-xs) (ys source-ys))

    (define x-modulus 4294967087)
    (define y-modulus 4294944443)
    (define (next-x xs) (modulo (- (* 1403580 (vector-ref xs 1)) (* 810728 (vector-ref xs 0))) x-modulus))
    (define (next-y ys) (modulo (- (* 527612 (vector-ref ys 2)) (* 1370589 (vector-ref ys 0))) y-modulus))

    (define (first-terms) (make-vector 3 12345))
    (define (make-random-source) (new-source (first-terms) (first-terms)))
    (define default-random-source (make-random-source))

    (define (push-term! terms term)
      (vector-set! terms 0 (vector-ref terms 1))
      (vector-set! terms 1 (vector-ref terms 2))
      (vector-set! terms 2 term))

    ;; An integer below x-modulus.
    (define (draw! source)
      (let ((x (next-x (source-xs source)))
            (y (next-y (source-ys source))))
        (push-term! (source-xs source) x)
        (push-term! (source-ys source) y)
        (modulo (- x y) x-modulus)))

    ;;; Numbers.

    ;; An integer of `count` digits in base x-modulus. Going by halves keeps a long one from taking quadratic time.
    (define (draw-digits! source count)
      (if (= count 1)
          (draw! source)
          (let ((half (quotient count 2)))
            (+ (* (draw-digits! source (- count half)) (expt x-modulus half)) (draw-digits! source half)))))

    ;; Rejection sampling: a draw from the last, incomplete run of `limit` numbers would favour the small results.
    (define (draw-below! source limit)
      (require (and (exact-integer? limit) (> limit 0)) "a positive exact integer" limit)
      (let* ((count (if (<= limit x-modulus) 1 (+ (quotient (%bit-count limit) 31) 1)))
             (range (if (= count 1) x-modulus (expt x-modulus count))))
        (let retry ()
          (let* ((number (draw-digits! source count))
                 (result (remainder number limit)))
            (if (<= (+ (- number result) limit) range) result (retry))))))

    ;; A multiple of 2^-53 between 0 and 1, from 26 random bits and 27 more.
    (define (draw-double! source)
      (let ((steps (+ (* (draw-below! source 67108864) 134217728) (draw-below! source 134217728))))
        (if (= steps 0) (draw-double! source) (* (inexact steps) double-unit))))

    (define double-unit 1.1102230246251565e-16)

    (define (draw-ratio! source unit)
      (let ((steps (ceiling (/ (exact unit)))))
        (/ (+ (draw-below! source (- steps 1)) 1) steps)))

    ;; Rounding may give a bound, which is no result.
    (define (draw-fine-double! source unit)
      (let ((x (inexact (draw-ratio! source unit))))
        (if (< 0 x 1) x (draw-fine-double! source unit))))

    (define (random-integer limit) (draw-below! default-random-source limit))
    (define (random-real) (draw-double! default-random-source))

    (define (check-source source) (require (random-source? source) "a random source" source))

    (define (random-source-make-integers source)
      (check-source source)
      (lambda (limit) (draw-below! source limit)))

    (define random-source-make-reals
      (lambda/optional (source) ((unit double-unit)) (make-reals source unit)))

    (define (make-reals source unit)
      (check-source source)
      (require (and (real? unit) (< 0 unit 1)) "a unit between 0 and 1" unit)
      (cond ((exact? unit) (lambda () (draw-ratio! source unit)))
            ((< unit double-unit) (lambda () (draw-fine-double! source unit)))
            (else (lambda () (draw-double! source)))))

    ;;; States. Programs store them, so the first element names the format, and another generator needs another name.

    (define (random-source-state-ref source)
      (check-source source)
      (cons 'mrg32k3a-1 (append (vector->list (source-xs source)) (vector->list (source-ys source)))))

    ;; Three zeros would be followed by nothing but zeros.
    (define (terms? terms modulus)
      (define (term? x) (and (exact-integer? x) (< -1 x modulus)))
      (and (term? (vector-ref terms 0)) (term? (vector-ref terms 1)) (term? (vector-ref terms 2))
           (not (equal? terms '#(0 0 0)))))

    (define (random-source-state-set! source state)
      (define (check holds) (require holds "the state of a random source" state))
      (check-source source)
      (check (and (list? state) (= (length state) 7) (eq? (car state) 'mrg32k3a-1)))
      (let* ((terms (list->vector (cdr state)))
             (xs (vector-copy terms 0 3))
             (ys (vector-copy terms 3 6)))
        (check (and (terms? xs x-modulus) (terms? ys y-modulus)))
        (vector-copy! (source-xs source) 0 xs)
        (vector-copy! (source-ys source) 0 ys)))

    ;;; Jumping ahead. A step is a linear map of the terms, so many steps are a power of its matrix.
    ;;; A matrix is a vector of its columns.

    (define (transform matrix terms modulus)
      (define (term i) (vector-ref terms i))
      (vector-map (lambda (a b c) (modulo (+ (* a (term 0)) (* b (term 1)) (* c (term 2))) modulus))
                  (vector-ref matrix 0) (vector-ref matrix 1) (vector-ref matrix 2)))

    (define (step-matrix next)
      (vector-map (lambda (terms) (push-term! terms (next terms)) terms)
                  (vector (vector 1 0 0) (vector 0 1 0) (vector 0 0 1))))

    (define (jump-terms! terms next modulus steps)
      (do ((matrix (step-matrix next) (vector-map (lambda (column) (transform matrix column modulus)) matrix))
           (steps steps (quotient steps 2)))
          ((= steps 0))
        (if (odd? steps) (vector-copy! terms 0 (transform matrix terms modulus)))))

    (define (jump! source steps)
      (jump-terms! (source-xs source) next-x x-modulus steps)
      (jump-terms! (source-ys source) next-y y-modulus steps))

    ;; Streams are 2^127 steps apart, and their substreams 2^76.
    (define (random-source-pseudo-randomize! source stream substream)
      (define (check index)
        (require (and (exact-integer? index) (>= index 0)) "an exact integer that is not negative" index))
      (check-source source)
      (check stream)
      (check substream)
      (vector-copy! (source-xs source) 0 (first-terms))
      (vector-copy! (source-ys source) 0 (first-terms))
      (jump! source (+ (* stream (expt 2 127)) (* substream (expt 2 76)))))

    (define (random-source-randomize! source)
      (check-source source)
      (let ((microseconds (exact (round (* (current-second) 1e6)))))
        (jump! source (+ (* microseconds (expt 2 127)) (* (current-jiffy) (expt 2 76))))))))
