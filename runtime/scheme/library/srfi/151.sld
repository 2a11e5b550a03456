;;; SRFI 151: bitwise operations. An exact integer is taken as two's complement, with its sign repeated without end.

(define-library (srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (begin
    (define (checked-bits i) (require (exact-integer? i) "an exact integer" i) i)
    (define (checked-index index) (require (and (exact-integer? index) (>= index 0)) "the index of a bit" index) index)
    (define (check-procedure x) (require (procedure? x) "a procedure" x))

    (define (bit-of boolean)
      (require (boolean? boolean) "a boolean" boolean)
      (if boolean 1 0))

    ;; Calls with up to four arguments make no list.
    (define-syntax associative
      (syntax-rules ()
        ((_ operation identity)
         (combining (a b) (operation a b)
           (() identity)
           ((a) (checked-bits a))
           ((a b c) (operation (operation a b) c))
           ((a b c d) (operation (operation (operation a b) c) d))))))

    (define (bitwise-not i) (%bitwise-xor i -1))
    (define (same-bits i j) (bitwise-not (%bitwise-xor i j)))

    (define bitwise-and (associative %bitwise-and -1))
    (define bitwise-ior (associative %bitwise-ior 0))
    (define bitwise-xor (associative %bitwise-xor 0))
    (define bitwise-eqv (associative same-bits -1))
    (define (bitwise-nand i j) (bitwise-not (bitwise-and i j)))
    (define (bitwise-nor i j) (bitwise-not (bitwise-ior i j)))
    (define (bitwise-andc1 i j) (bitwise-and (bitwise-not i) j))
    (define (bitwise-andc2 i j) (bitwise-and i (bitwise-not j)))
    (define (bitwise-orc1 i j) (bitwise-ior (bitwise-not i) j))
    (define (bitwise-orc2 i j) (bitwise-ior i (bitwise-not j)))

    (define arithmetic-shift %arithmetic-shift)
    (define bit-count %population)
    (define integer-length %integer-length)
    (define (bitwise-if mask i j) (bitwise-xor j (bitwise-and mask (bitwise-xor i j))))

    ;;; Single bits.

    (define bit-set? %is-bit-set)

    (define (copy-bit index i boolean)
      (if (= (bit-of boolean) (bit-of (bit-set? index i)))
          i
          (bitwise-xor i (arithmetic-shift 1 index))))

    (define (bit-swap index other-index i)
      (copy-bit other-index (copy-bit index i (bit-set? other-index i)) (bit-set? index i)))

    (define (any-bit-set? mask i) (not (eq? (bitwise-and mask i) 0)))
    (define (every-bit-set? mask i) (= (bitwise-and mask i) mask))

    ;; An integer and its negation have only their lowest one in common.
    (define (first-set-bit i) (- (integer-length (bitwise-and i (- (checked-bits i)))) 1))

    ;;; Fields: the bits from `start` up to, but without, `end`.

    (define (field-width start end)
      (checked-index start)
      (require (>= (checked-index end) start) "an end that is not before the start" end)
      (- end start))

    (define (ones count) (bitwise-not (arithmetic-shift -1 count)))
    (define (field-mask start end) (arithmetic-shift (ones (field-width start end)) start))

    ;; A field may reach far past the last one, and then needs no mask.
    (define (bit-field i start end)
      (let* ((width (field-width start end))
             (shifted (arithmetic-shift i (- start))))
        (if (and (> width 60) (>= shifted 0) (>= width (integer-length shifted)))
            shifted
            (bitwise-and shifted (ones width)))))

    (define (bit-field-any? i start end) (not (eq? (bit-field i start end) 0)))
    (define (bit-field-every? i start end) (eq? (bit-field (bitwise-not i) start end) 0))
    (define (bit-field-clear i start end) (bitwise-andc2 i (field-mask start end)))
    (define (bit-field-set i start end) (bitwise-ior i (field-mask start end)))
    (define (bit-field-replace-same to from start end) (bitwise-if (field-mask start end) from to))

    (define (bit-field-replace to from start end)
      (bit-field-replace-same to (arithmetic-shift from (checked-index start)) start end))

    (define (bit-field-rotate i count start end)
      (checked-bits count)
      (let ((field (bit-field i start end))
            (width (- end start)))
        (if (= width 0)
            i
            (let* ((left (modulo count width))
                   (staying (bit-field field 0 (- width left)))
                   (wrapping (arithmetic-shift field (- left width))))
              (bit-field-replace i (bitwise-ior (arithmetic-shift staying left) wrapping) start end)))))

    ;; The two halves are reversed and change places, so a long field does not take quadratic time.
    (define (reversed field width)
      (if (or (= width 1) (eq? field 0))
          field
          (let* ((low-width (quotient width 2))
                 (high-width (- width low-width)))
            (bitwise-ior (arithmetic-shift (reversed (bit-field field 0 low-width) low-width) high-width)
                         (reversed (arithmetic-shift field (- low-width)) high-width)))))

    (define (bit-field-reverse i start end)
      (let ((field (bit-field i start end)))
        (bit-field-replace i (reversed field (- end start)) start end)))

    ;;; Booleans, with the lowest bit first.

    ;; A procedure from an index to that bit. The bits of a negative number are quicker to find in its complement.
    (define (bit-reader i)
      (let* ((is-negative (< (checked-bits i) 0))
             (unsigned (if is-negative (bitwise-not i) i)))
        (lambda (index) (not (eq? (bit-set? index unsigned) is-negative)))))

    (define bits->vector
      (lambda/optional (i) ((count (integer-length i)))
        (do ((bit-at (bit-reader i))
             (booleans (make-vector count))
             (index 0 (+ index 1)))
            ((= index count) booleans)
          (vector-set! booleans index (bit-at index)))))

    (define bits->list (lambda/optional (i) ((count (integer-length i))) (vector->list (bits->vector i count))))

    (define (vector->bits booleans)
      (let join ((start 0) (count (vector-length booleans)))
        (case count
          ((0) 0)
          ((1) (bit-of (vector-ref booleans start)))
          (else (let ((half (quotient count 2)))
                  (bitwise-ior (join start half) (arithmetic-shift (join (+ start half) (- count half)) half)))))))

    (define (list->bits booleans) (vector->bits (list->vector booleans)))
    (define (bits . booleans) (list->bits booleans))

    (define (bitwise-fold combine seed i)
      (check-procedure combine)
      (let ((bit-at (bit-reader i))
            (count (integer-length i)))
        (let loop ((index 0) (result seed))
          (if (= index count)
              result
              (loop (+ index 1) (combine (bit-at index) result))))))

    (define (bitwise-for-each procedure i)
      (check-procedure procedure)
      (bitwise-fold (lambda (bit nothing) (procedure bit) nothing) (if #f #f) i))

    (define (bitwise-unfold stop? mapper successor seed)
      (check-procedure mapper)
      (check-procedure successor)
      (let loop ((state seed) (booleans '()))
        (if (stop? state)
            (list->bits (reverse booleans))
            (let ((bit (and (mapper state) #t)))
              (loop (successor state) (cons bit booleans))))))

    (define (make-bitwise-generator i)
      (let ((bit-at (bit-reader i))
            (index -1))
        (lambda ()
          (set! index (+ index 1))
          (bit-at index))))))
