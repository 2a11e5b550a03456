;;; SRFI 158: generators and accumulators. A generator is a thunk that gives an end-of-file object when it is done.

(define-library (srfi 158)
  (export generator circular-generator make-iota-generator make-range-generator make-coroutine-generator
          list->generator vector->generator reverse-vector->generator string->generator bytevector->generator
          make-for-each-generator make-unfold-generator
          gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove gstate-filter
          gtake gdrop gtake-while gdrop-while gdelete gdelete-neighbor-dups gindex gselect
          generator->list generator->reverse-list generator->vector generator->vector! generator->string
          generator-fold generator-for-each generator-map->list generator-find generator-count
          generator-any generator-every generator-unfold
          make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
          bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator)
  (begin
    (define (check-procedure x) (require (procedure? x) "a procedure" x))
    (define (check-generator x) (require (procedure? x) "a generator" x))

    ;; Binds the generator's next item for the body, or else gives the end-of-file object.
    (define-syntax with-next
      (syntax-rules ()
        ((_ (item source) body ...) (let ((item (source))) (if (eof-object? item) item (begin body ...))))))

    ;;; Constructors.

    (define (generator . items) (list->generator items))

    (define (list->generator items)
      (require (or (pair? items) (null? items)) "a list" items)
      (lambda () (list-case items items (eof-object) (head tail) (begin (set! items tail) head))))

    (define (circular-generator first . others)
      (let ((rest '()))
        (lambda ()
          (cond ((null? rest) (set! rest others) first)
                (else (let ((item (car rest))) (set! rest (cdr rest)) item))))))

    (define (counter start step)
      (let ((next (+ start (- step step)))) ; inexact if the step is
        (lambda () (let ((item next)) (set! next (+ item step)) item))))

    (define make-iota-generator
      (lambda/optional (count) ((start 0) (step 1))
        (begin (require (and (integer? count) (>= count 0)) "a count" count)
               (take-at-most (counter start step) count))))

    (define make-range-generator
      (case-lambda
        ((start) (counter start 1))
        ((start end) (make-range-generator start end 1))
        ((start end step)
         (require (real? end) "a real number" end)
         (gtake-while (lambda (item) (< item end)) (counter start step)))))

    (define (make-coroutine-generator procedure)
      (define return #f) ; the continuation of the generator's latest call
      (define (yield item)
        (call/cc (lambda (rest)
                   (set! resume (lambda () (rest (if #f #f))))
                   (return item))))
      (define (resume)
        (procedure yield)
        (set! resume eof-object)
        (return (eof-object)))
      (check-procedure procedure)
      (lambda () (call/cc (lambda (caller) (set! return caller) (resume)))))

    (define (make-for-each-generator for-each collection)
      (check-procedure for-each)
      (make-coroutine-generator (lambda (yield) (for-each yield collection))))

    (define (make-unfold-generator stop? mapper successor seed)
      (for-each check-procedure (list stop? mapper successor))
      (let ((done? #f))
        (lambda ()
          (cond ((or done? (stop? seed)) (set! done? #t) (eof-object))
                (else (let ((item (mapper seed))) (set! seed (successor seed)) item))))))

    (define (check-bounds start end size)
      (require (and (%is-integer start) (<= 0 start size)) "a start within the sequence" start)
      (require (and (%is-integer end) (<= start end size)) "an end from the start to the sequence's length" end))

    (define-syntax sequence-generator
      (syntax-rules ()
        ((_ length ref)
         (lambda/optional (sequence) ((start 0) (end (length sequence)))
           (let ((next start))
             (check-bounds start end (length sequence))
             (lambda ()
               (cond ((= next end) (eof-object))
                     (else (set! next (+ next 1)) (ref sequence (- next 1))))))))))

    (define vector->generator (sequence-generator vector-length vector-ref))
    (define string->generator (sequence-generator string-length string-ref))
    (define bytevector->generator (sequence-generator bytevector-length bytevector-u8-ref))

    (define reverse-vector->generator
      (lambda/optional (v) ((start 0) (end (vector-length v)))
        (let ((last end))
          (check-bounds start end (vector-length v))
          (lambda ()
            (cond ((= last start) (eof-object))
                  (else (set! last (- last 1)) (vector-ref v last)))))))

    ;;; Generators made from generators.

    ;; A generator of lists of one item from each source. It ends when any of them does.
    (define (zip sources)
      (for-each check-generator sources)
      (lambda ()
        (let pull ((sources sources) (items '()))
          (if (null? sources)
              (reverse items)
              (with-next (item (car sources)) (pull (cdr sources) (cons item items)))))))

    (define (gcons* first . others)
      (let ((rest (cons first others))) ; the items that are left, and then the generator
        (check-generator (car (reverse rest)))
        (lambda ()
          (let ((head (car rest)))
            (cond ((null? (cdr rest)) (head))
                  (else (set! rest (cdr rest)) head))))))

    (define (gappend . sources)
      (define (next)
        (if (null? sources)
            (eof-object)
            (let ((item ((car sources))))
              (cond ((eof-object? item) (set! sources (cdr sources)) (next))
                    (else item)))))
      (for-each check-generator sources)
      next)

    (define (gflatten source)
      (define rest '())
      (define (next)
        (list-case rest rest
                   (with-next (items source) (set! rest items) (next))
                   (head tail)
                   (begin (set! rest tail) head)))
      (check-generator source)
      next)

    (define ggroup
      (case-lambda
        ((source size)
         (check-generator source)
         (require (> (checked-count size) 0) "a positive count" size)
         (lambda () (let ((group (generator->list source size))) (if (null? group) (eof-object) group))))
        ((source size padding)
         (gmap (lambda (group) (append group (make-list (- size (length group)) padding))) (ggroup source size)))))

    (define not-read (cons #f #f))

    (define (merge-two less? left right)
      (let ((a not-read) (b not-read))
        (lambda ()
          (when (eq? a not-read) (set! a (left)))
          (when (eq? b not-read) (set! b (right)))
          (if (and (not (eof-object? b)) (or (eof-object? a) (less? b a)))
              (let ((item b)) (set! b not-read) item)
              (let ((item a)) (set! a not-read) item)))))

    ;; The sources are the leaves of a balanced tree of merges.
    (define (gmerge less? first . others)
      (define (in-twos sources)
        (if (or (null? sources) (null? (cdr sources)))
            sources
            (cons (merge-two less? (car sources) (cadr sources)) (in-twos (cddr sources)))))
      (check-procedure less?)
      (for-each check-generator (cons first others))
      (do ((sources (cons first others) (in-twos sources))) ((null? (cdr sources)) (car sources))))

    (define gmap
      (case-lambda
        ((procedure source)
         (check-procedure procedure)
         (check-generator source)
         (lambda () (with-next (item source) (procedure item))))
        ((procedure first . others)
         (check-procedure procedure)
         (gmap (lambda (items) (apply procedure items)) (zip (cons first others))))))

    (define (gcombine procedure seed first . others)
      (check-procedure procedure)
      (gmap (lambda (items)
              (let-values (((item next-seed) (apply procedure (append items (list seed)))))
                (set! seed next-seed)
                item))
            (zip (cons first others))))

    (define (gfilter keep? source)
      (define (next) (with-next (item source) (if (keep? item) item (next))))
      (check-procedure keep?)
      (check-generator source)
      next)

    (define (gremove drop? source)
      (check-procedure drop?)
      (gfilter (lambda (item) (not (drop? item))) source))

    (define (gstate-filter procedure state source)
      (check-procedure procedure)
      (gfilter (lambda (item) (let-values (((keep? next-state) (procedure item state))) (set! state next-state) keep?))
               source))

    (define (take-at-most source left)
      (lambda ()
        (cond ((> left 0) (set! left (- left 1)) (source))
              (else (eof-object)))))

    (define gtake
      (case-lambda
        ((source count) (check-generator source) (take-at-most source (checked-count count)))
        ((source count padding) (gtake (gappend source (lambda () padding)) count))))

    (define (gdrop source count)
      (define (next)
        (cond ((= count 0) (source))
              (else (set! count (- count 1)) (with-next (dropped source) (next)))))
      (check-generator source)
      (checked-count count)
      next)

    (define (gtake-while keep? source)
      (check-procedure keep?)
      (check-generator source)
      (let ((done? #f))
        (lambda ()
          (if done?
              (eof-object)
              (with-next (item source) (cond ((keep? item) item) (else (set! done? #t) (eof-object))))))))

    (define (gdrop-while drop? source)
      (check-procedure drop?)
      (let ((dropping? #t))
        (gfilter (lambda (item) (set! dropping? (and dropping? (drop? item))) (not dropping?)) source)))

    (define gdelete
      (lambda/optional (unwanted source) ((same? equal?))
        (begin (check-procedure same?) (gremove (lambda (item) (same? unwanted item)) source))))

    (define gdelete-neighbor-dups
      (lambda/optional (source) ((same? equal?))
        (let ((last not-read))
          (check-procedure same?)
          (gfilter (lambda (item)
                     (cond ((and (not (eq? last not-read)) (same? last item)) #f)
                           (else (set! last item) #t)))
                   source))))

    (define (gindex source indexes)
      (check-generator source)
      (check-generator indexes)
      (let ((position 0)) ; of the source's next item
        (lambda ()
          (with-next (index indexes)
            (require (and (exact-integer? index) (>= index position)) "an index above the last" index)
            (let skip ()
              (with-next (item source)
                (set! position (+ position 1))
                (if (> position index) item (skip))))))))

    (define (gselect source truths)
      (define (next) (with-next (item source) (with-next (keep? truths) (if keep? item (next)))))
      (check-generator source)
      (check-generator truths)
      next)

    ;;; Consumers.

    (define generator-fold
      (case-lambda
        ((kons knil source)
         (check-procedure kons)
         (check-generator source)
         (let loop ((result knil))
           (let ((item (source))) (if (eof-object? item) result (loop (kons item result))))))
        ((kons knil first . others)
         (check-procedure kons)
         (generator-fold (lambda (items result) (apply kons (append items (list result))))
                         knil (zip (cons first others))))))

    (define generator-for-each
      (case-lambda
        ((procedure source)
         (check-procedure procedure)
         (generator-fold (lambda (item unspecified) (procedure item) unspecified) (if #f #f) source))
        ((procedure first . others)
         (check-procedure procedure)
         (generator-for-each (lambda (items) (apply procedure items)) (zip (cons first others))))))

    (define (generator-map->list procedure first . others)
      (check-procedure procedure)
      (reverse (if (null? others)
                   (generator-fold (lambda (item results) (cons (procedure item) results)) '() first)
                   (generator-fold (lambda (items results) (cons (apply procedure items) results))
                                   '() (zip (cons first others))))))

    (define-syntax collector
      (syntax-rules ()
        ((_ (backwards) result)
         (case-lambda
           ((source) (let ((backwards (generator-fold cons '() source))) result))
           ((source count) (let ((backwards (generator-fold cons '() (gtake source count)))) result))))))

    (define generator->reverse-list (collector (backwards) backwards))
    (define generator->list (collector (backwards) (reverse backwards)))
    (define generator->vector (collector (backwards) (list->vector (reverse backwards))))
    (define generator->string (collector (backwards) (list->string (reverse backwards))))

    (define (generator->vector! v at source)
      (check-bounds at at (vector-length v))
      (generator-fold (lambda (item count) (vector-set! v (+ at count) item) (+ count 1))
                      0 (gtake source (- (vector-length v) at))))

    (define (generator-find test source)
      (let ((item ((gfilter test source)))) (and (not (eof-object? item)) item)))

    (define (generator-count test source) (generator-fold (lambda (item count) (+ count 1)) 0 (gfilter test source)))

    (define (generator-any test source)
      (check-procedure test)
      (check-generator source)
      (let loop () (let ((item (source))) (and (not (eof-object? item)) (or (test item) (loop))))))

    (define (generator-every test source)
      (check-procedure test)
      (check-generator source)
      (let loop ((last #t))
        (and last (let ((item (source))) (if (eof-object? item) last (loop (test item)))))))

    (define (generator-unfold source unfold . arguments)
      (check-generator source)
      (apply unfold eof-object? values (lambda (last) (source)) (source) arguments))

    ;;; Accumulators. One takes items until it is given an end-of-file object, and then gives its result.

    (define (make-accumulator kons state finalize)
      (check-procedure kons)
      (check-procedure finalize)
      (lambda (item) (if (eof-object? item) (finalize state) (set! state (kons item state)))))

    (define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 values))
    (define (sum-accumulator) (make-accumulator + 0 values))
    (define (product-accumulator) (make-accumulator * 1 values))
    (define (list-accumulator) (make-accumulator cons '() reverse))
    (define (reverse-list-accumulator) (make-accumulator cons '() values))
    (define (vector-accumulator) (make-accumulator cons '() (lambda (items) (list->vector (reverse items)))))
    (define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

    (define (string-accumulator)
      (make-accumulator (lambda (c items) (require (char? c) "a character" c) (cons c items))
                        '() (lambda (items) (list->string (reverse items)))))

    (define (bytevector-accumulator)
      (make-accumulator (lambda (byte parts) (cons (bytevector byte) parts))
                        '() (lambda (parts) (%append-sequences %bytevector (reverse parts)))))

    (define (filling-accumulator sequence size store! at)
      (check-bounds at at size)
      (make-accumulator (lambda (item index) (store! sequence index item) (+ index 1)) at (lambda (index) sequence)))

    (define (vector-accumulator! v at) (filling-accumulator v (vector-length v) vector-set! at))
    (define (bytevector-accumulator! bytes at)
      (filling-accumulator bytes (bytevector-length bytes) bytevector-u8-set! at))))
