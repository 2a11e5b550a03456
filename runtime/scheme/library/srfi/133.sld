;;; SRFI 133: vectors. With several vectors, the shortest decides.

(define-library (srfi 133)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector-append-subvectors
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count vector-cumulate
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector vector->string string->vector)
  (begin
    (define (check-procedure x) (require (procedure? x) "a procedure" x))
    (define (check-part v start end) (%check-vector v) (%check-part v start end))

    ;;; Unfolding.

    ;; Fills the places from `first` on, by `step`, until it comes to `stop`.
    (define (unfold-into! make v first stop step seeds)
      (check-procedure make)
      (cond ((null? seeds)
             (do ((i first (+ i step))) ((= i stop))
               (vector-set! v i (make i))))
            ((null? (cdr seeds))
             (let loop ((i first) (seed (car seeds)))
               (unless (= i stop)
                 (let-values (((element seed) (make i seed)))
                   (vector-set! v i element)
                   (loop (+ i step) seed)))))
            (else
             (let loop ((i first) (seeds seeds))
               (unless (= i stop)
                 (let-values (((element . seeds) (apply make i seeds)))
                   (vector-set! v i element)
                   (loop (+ i step) seeds)))))))

    (define (vector-unfold make count . seeds)
      (let ((v (make-vector count)))
        (unfold-into! make v 0 count 1 seeds)
        v))

    (define (vector-unfold-right make count . seeds)
      (let ((v (make-vector count)))
        (unfold-into! make v (- count 1) -1 -1 seeds)
        v))

    (define (vector-unfold! make v start end . seeds)
      (check-part v start end)
      (unfold-into! make v start end 1 seeds))

    (define (vector-unfold-right! make v start end . seeds)
      (check-part v start end)
      (unfold-into! make v (- end 1) (- start 1) -1 seeds))

    ;;; Reversing and joining.

    (define (vector-swap! v i j)
      (let ((at-i (vector-ref v i)) (at-j (vector-ref v j)))
        (vector-set! v i at-j)
        (vector-set! v j at-i)))

    (define (reverse-part! v start end)
      (check-part v start end)
      (do ((i start (+ i 1)) (j (- end 1) (- j 1))) ((>= i j))
        (vector-swap! v i j)))

    (define (reversed! v) (reverse-part! v 0 (vector-length v)) v)

    (define vector-reverse! (lambda/range (v) (start end) (vector-length v) (reverse-part! v start end)))
    (define vector-reverse-copy (lambda/range (v) (start end) (vector-length v) (reversed! (vector-copy v start end))))
    (define reverse-vector->list (lambda/range (v) (start end) (vector-length v) (reverse (vector->list v start end))))
    (define (reverse-list->vector elements) (reversed! (list->vector elements)))

    (define vector-reverse-copy!
      (lambda/range (to at from) (start end) (vector-length from)
        (begin (vector-copy! to at from start end)
               (reverse-part! to at (+ at (- end start))))))

    (define (vector-concatenate vectors)
      (require (list? vectors) "a list" vectors)
      (%append-sequences %vector vectors))

    (define (vector-append-subvectors . arguments)
      (require (zero? (remainder (length arguments) 3)) "a start and an end after each vector" arguments)
      (vector-concatenate
       (let loop ((rest arguments))
         (if (null? rest)
             '()
             (cons (vector-copy (car rest) (cadr rest) (caddr rest)) (loop (cdddr rest)))))))

    ;;; Walking.

    (define (elements-at vectors i) (map (lambda (v) (vector-ref v i)) vectors))

    ;; A procedure of (procedure parameter ... vector more-vectors ...). In its body, `count` is the shortest length,
    ;; and (call i argument ...) calls the procedure with the arguments and then each vector's element i.
    (define-syntax lambda/vectors
      (syntax-rules ()
        ((_ (parameter ...) first (count call) body)
         (case-lambda
           ((procedure parameter ... first)
            (check-procedure procedure)
            (let-syntax ((call (syntax-rules ()
                                 ((_ i argument (... ...)) (procedure argument (... ...) (vector-ref first i))))))
              (let ((count (vector-length first))) body)))
           ((procedure parameter ... first . others)
            (check-procedure procedure)
            (let ((vectors (cons first others)))
              (let-syntax ((call (syntax-rules ()
                                   ((_ i argument (... ...))
                                    (apply procedure argument (... ...) (elements-at vectors i))))))
                (let ((count (apply min (map vector-length vectors)))) body))))))))

    (define vector-fold
      (lambda/vectors (seed) v (count call)
        (do ((i 0 (+ i 1)) (state seed (call i state))) ((= i count) state))))

    (define vector-fold-right
      (lambda/vectors (seed) v (count call)
        (do ((i (- count 1) (- i 1)) (state seed (call i state))) ((< i 0) state))))

    (define vector-map!
      (lambda/vectors () v (count call)
        (do ((i 0 (+ i 1))) ((= i count))
          (vector-set! v i (call i)))))

    (define vector-count
      (lambda/vectors () v (count call)
        (do ((i 0 (+ i 1)) (found 0 (if (call i) (+ found 1) found))) ((= i count) found))))

    (define (vector-cumulate combine seed v)
      (check-procedure combine)
      (let ((result (make-vector (vector-length v))))
        (let loop ((i 0) (state seed))
          (if (= i (vector-length v))
              result
              (let ((state (combine state (vector-ref v i))))
                (vector-set! result i state)
                (loop (+ i 1) state))))))

    ;;; Searching.

    (define-syntax find-index
      (syntax-rules ()
        ((_ (i first stop step) test)
         (let loop ((i first))
           (cond ((= i stop) #f) (test i) (else (loop (+ i step))))))))

    (define vector-index (lambda/vectors () v (count call) (find-index (i 0 count 1) (call i))))
    (define vector-skip (lambda/vectors () v (count call) (find-index (i 0 count 1) (not (call i)))))
    (define vector-index-right (lambda/vectors () v (count call) (find-index (i (- count 1) -1 -1) (call i))))
    (define vector-skip-right (lambda/vectors () v (count call) (find-index (i (- count 1) -1 -1) (not (call i)))))

    ;; In these two, the last call is a tail call.
    (define vector-any
      (lambda/vectors () v (count call)
        (and (> count 0)
             (let loop ((i 0))
               (if (= i (- count 1)) (call i) (or (call i) (loop (+ i 1))))))))

    (define vector-every
      (lambda/vectors () v (count call)
        (or (= count 0)
            (let loop ((i 0))
              (if (= i (- count 1)) (call i) (and (call i) (loop (+ i 1))))))))

    (define (vector-binary-search v key compare)
      (check-procedure compare)
      (let loop ((start 0) (end (vector-length v)))
        (and (< start end)
             (let* ((middle (quotient (+ start end) 2))
                    (order (compare (vector-ref v middle) key)))
               (cond ((negative? order) (loop (+ middle 1) end))
                     ((positive? order) (loop start middle))
                     (else middle))))))

    ;; The others are put in from the far end, and then turned round.
    (define (vector-partition keep? v)
      (check-procedure keep?)
      (let* ((count (vector-length v))
             (result (make-vector count)))
        (let loop ((i 0) (kept 0) (others-start count))
          (cond ((= i count) (reverse-part! result kept count)
                             (values result kept))
                ((keep? (vector-ref v i)) (vector-set! result kept (vector-ref v i))
                                          (loop (+ i 1) (+ kept 1) others-start))
                (else (vector-set! result (- others-start 1) (vector-ref v i))
                      (loop (+ i 1) kept (- others-start 1)))))))

    (define (vector-empty? v) (= (vector-length v) 0))

    (define (vector= same? . vectors)
      (check-procedure same?)
      (for-each vector-length vectors)
      (let loop ((rest vectors))
        (or (null? rest)
            (null? (cdr rest))
            (and (two-equal? same? (car rest) (cadr rest)) (loop (cdr rest))))))

    (define (two-equal? same? a b)
      (and (= (vector-length a) (vector-length b))
           (not (find-index (i 0 (vector-length a) 1) (not (same? (vector-ref a i) (vector-ref b i)))))))))
