;;; SRFI 41: streams. Both the element and the rest of a stream's pair are evaluated when first asked for.

(define-library (srfi 41)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr stream-lambda
          define-stream list->stream port->stream stream stream->list stream-append stream-concat stream-constant
          stream-drop stream-drop-while stream-filter stream-fold stream-for-each stream-from stream-iterate
          stream-length stream-let stream-map stream-match stream-of stream-range stream-ref stream-reverse
          stream-scan stream-take stream-take-while stream-unfold stream-unfolds stream-zip)
  (begin
    ;;; The state of a stream is one of these:
    ;;;
    ;;;   ()                 it is empty
    ;;;   (element . stream) it is a pair. The element is (#t . value) or (#f . thunk).
    ;;;   a thunk            it is the stream that the thunk gives
    ;;;   another stream     which has taken over its thunk
    ;;;
    ;;; When a thunk gives a stream with a thunk, the first stream takes that over, and the second points back to
    ;;; it. So nothing points forward along a chain of thunks, and forcing the chain takes constant space.

    (define-record-type stream-type (make-stream state) stream? (state stream-state set-stream-state!))

    (define (check-stream x) (require (stream? x) "a stream" x))
    (define (check-procedure x) (require (procedure? x) "a procedure" x))

    (define (owner-of s) (if (stream? (stream-state s)) (owner-of (stream-state s)) s))

    ;; Gives () or the pair.
    (define (force-stream s)
      (let ((state (stream-state s)))
        (cond ((procedure? state) (take-over! s (state)) (force-stream s))
              ((stream? state) (force-stream state))
              (else state))))

    (define (take-over! forced result)
      (check-stream result)
      (let ((s (owner-of forced)) (next (owner-of result)))
        (when (and (procedure? (stream-state s)) (not (eq? s next))) ; the thunk may have forced its own stream
          (set-stream-state! s (stream-state next))
          (when (procedure? (stream-state next))
            (set-stream-state! next s)))))

    (define (force-element element)
      (unless (car element)
        (let ((value ((cdr element))))
          (unless (car element)
            (set-car! element #t)
            (set-cdr! element value))))
      (cdr element))

    (define-syntax lazy (syntax-rules () ((_ body ...) (make-stream (lambda () body ...)))))
    (define-syntax delayed (syntax-rules () ((_ value) (cons #f (lambda () value)))))
    (define (known value) (cons #t value))
    (define (link element rest) (make-stream (cons element rest)))

    ;; Forces a stream and takes it apart, leaving its element as it is.
    (define-syntax stream-case
      (syntax-rules ()
        ((_ s if-empty (element rest) if-pair ...)
         (let ((state (force-stream s)))
           (if (null? state) if-empty (let ((element (car state)) (rest (cdr state))) if-pair ...))))))

    ;;; The primitives.

    (define stream-null (make-stream '()))
    (define-syntax stream-cons (syntax-rules () ((_ first rest) (link (delayed first) (lazy rest)))))
    (define-syntax stream-lambda (syntax-rules () ((_ formals body more ...) (lambda formals (lazy body more ...)))))
    (define (stream-null? x) (and (stream? x) (null? (force-stream x))))
    (define (stream-pair? x) (and (stream? x) (pair? (force-stream x))))

    (define (checked-pair s)
      (check-stream s)
      (let ((state (force-stream s)))
        (when (null? state) (%complain "the stream is empty" '()))
        state))

    (define (stream-car s) (force-element (car (checked-pair s))))
    (define (stream-cdr s) (cdr (checked-pair s)))

    ;;; Syntax.

    (define-syntax define-stream
      (syntax-rules () ((_ (name . formals) body more ...) (define name (stream-lambda formals body more ...)))))

    (define-syntax stream-let
      (syntax-rules () ((_ name bindings body more ...) (let name bindings (lazy body more ...)))))

    (define-syntax stream
      (syntax-rules () ((_) stream-null) ((_ first more ...) (stream-cons first (stream more ...)))))

    (define-syntax stream-match
      (syntax-rules () ((_ subject clause ...) (let ((s subject)) (check-stream s) (match-clauses s clause ...)))))

    (define-syntax match-clauses
      (syntax-rules ()
        ((_ s) (error "no clause of stream-match fits the stream"))
        ((_ s (pattern result) others ...) (match-clauses s (pattern #t result) others ...))
        ((_ s (pattern fender result) others ...)
         (let ((fail (lambda () (match-clauses s others ...))))
           (match-pattern s pattern () (if fender result (fail)) (fail))))))

    ;; The names are bound together at the end, so that no element is forced unless the whole pattern fits.
    (define-syntax match-pattern
      (syntax-rules (_)
        ((match s () bindings success failure) (if (stream-null? s) (let* bindings success) failure))
        ((match s (_ . others) bindings success failure)
         (stream-case s failure (element rest) (match-pattern rest others bindings success failure)))
        ((match s (name . others) (binding ...) success failure)
         (stream-case s failure (element rest)
           (match-pattern rest others (binding ... (name (force-element element))) success failure)))
        ((match s _ bindings success failure) (let* bindings success))
        ((match s name (binding ...) success failure) (let* (binding ... (name s)) success))))

    (define-syntax stream-of (syntax-rules () ((_ value clause ...) (comprehension value stream-null clause ...))))

    ;; `after` is the stream that follows the elements that the clauses give.
    (define-syntax comprehension
      (syntax-rules (in is)
        ((_ value after) (stream-cons value after))
        ((_ value after (name in source) clause ...)
         (stream-let loop ((s source))
           (check-stream s)
           (stream-case s after (element rest)
             (let ((name (force-element element))) (comprehension value (loop rest) clause ...)))))
        ((_ value after (name is known) clause ...) (let ((name known)) (comprehension value after clause ...)))
        ((_ value after test clause ...) (if test (comprehension value after clause ...) after))))

    ;;; Making streams.

    (define (list->stream items)
      (require (list? items) "a list" items)
      (stream-let loop ((items items))
        (if (null? items) stream-null (link (known (car items)) (loop (cdr items))))))

    (define port->stream
      (lambda/optional () ((port (current-input-port)))
        (begin (require (input-port? port) "an input port" port)
               (stream-let loop ()
                 (let ((c (read-char port))) (if (eof-object? c) stream-null (link (known c) (loop))))))))

    (define (stream-constant . items)
      (if (null? items)
          stream-null
          (letrec ((whole (lazy (append-two (list->stream items) whole)))) whole)))

    (define (check-number x) (require (number? x) "a number" x))

    (define stream-from
      (lambda/optional (first) ((step 1))
        (begin (check-number first)
               (check-number step)
               (stream-let loop ((n first)) (link (known n) (loop (+ n step)))))))

    (define (range first past step)
      (for-each check-number (list first past step))
      (stream-let loop ((n first))
        (if (if (positive? step) (< n past) (> n past)) (link (known n) (loop (+ n step))) stream-null)))

    (define stream-range (lambda/optional (first past) ((step (if (< first past) 1 -1))) (range first past step)))

    (define (stream-iterate next first)
      (check-procedure next)
      (let loop ((value first)) (link (known value) (lazy (loop (next value))))))

    (define (stream-unfold mapper go-on? successor seed)
      (for-each check-procedure (list mapper go-on? successor))
      (stream-let loop ((seed seed))
        (if (go-on? seed) (stream-cons (mapper seed) (loop (successor seed))) stream-null)))

    ;; Each step gives a seed, and for each stream a list of elements to add, #f for none yet, or () to end it.
    (define (stream-unfolds step seed)
      (define-stream (steps seed)
        (let-values (((next . results) (step seed))) (link (known results) (steps next))))
      (define-stream (column rows i)
        (let ((result (list-ref (stream-car rows) i)))
          (cond ((null? result) stream-null)
                ((not result) (column (stream-cdr rows) i))
                (else (append-two (list->stream result) (column (stream-cdr rows) i))))))
      (check-procedure step)
      (let ((rows (steps seed)))
        (do ((i (- (length (stream-car rows)) 1) (- i 1)) (columns '() (cons (column rows i) columns)))
            ((< i 0) (apply values columns)))))

    ;;; Streams made from streams.

    (define (append-two front back)
      (lazy (stream-case front back (element rest) (link element (append-two rest back)))))

    (define (stream-append . streams)
      (for-each check-stream streams)
      (let loop ((streams streams))
        (cond ((null? streams) stream-null)
              ((null? (cdr streams)) (car streams))
              (else (append-two (car streams) (loop (cdr streams)))))))

    (define (stream-concat streams)
      (check-stream streams)
      (lazy (stream-case streams stream-null (element rest)
              (let ((first (force-element element)))
                (check-stream first)
                (append-two first (stream-concat rest))))))

    (define (stream-take count s)
      (check-stream s)
      (stream-let loop ((left (checked-count count)) (s s))
        (if (= left 0) stream-null (stream-case s stream-null (element rest) (link element (loop (- left 1) rest))))))

    (define (stream-drop count s)
      (check-stream s)
      (stream-let loop ((left (checked-count count)) (s s))
        (if (= left 0) s (stream-case s stream-null (element rest) (loop (- left 1) rest)))))

    (define (stream-take-while keep? s)
      (check-procedure keep?)
      (check-stream s)
      (stream-let loop ((s s))
        (stream-case s stream-null (element rest)
          (if (keep? (force-element element)) (link element (loop rest)) stream-null))))

    (define (stream-drop-while drop? s)
      (check-procedure drop?)
      (check-stream s)
      (stream-let loop ((s s))
        (stream-case s stream-null (element rest) (if (drop? (force-element element)) (loop rest) s))))

    (define (stream-filter keep? s)
      (check-procedure keep?)
      (check-stream s)
      (stream-let loop ((s s))
        (stream-case s stream-null (element rest)
          (if (keep? (force-element element)) (link element (loop rest)) (loop rest)))))

    (define (all-pairs? streams) (or (null? streams) (and (stream-pair? (car streams)) (all-pairs? (cdr streams)))))

    (define (stream-zip first . others)
      (for-each check-stream (cons first others))
      (stream-let loop ((streams (cons first others)))
        (if (all-pairs? streams)
            (let ((pairs (map force-stream streams)))
              (link (let ((elements (map car pairs))) (delayed (map force-element elements))) (loop (map cdr pairs))))
            stream-null)))

    (define stream-map
      (case-lambda
        ((procedure s)
         (check-procedure procedure)
         (check-stream s)
         (stream-let loop ((s s))
           (stream-case s stream-null (element rest) (link (delayed (procedure (force-element element))) (loop rest)))))
        ((procedure first . others)
         (check-procedure procedure)
         (stream-map (lambda (items) (apply procedure items)) (apply stream-zip first others)))))

    (define (stream-scan combine first s)
      (check-procedure combine)
      (check-stream s)
      (let loop ((result first) (s s))
        (link (known result)
              (lazy (stream-case s stream-null (element rest) (loop (combine result (force-element element)) rest))))))

    (define (stream-reverse s)
      (check-stream s)
      (stream-let loop ((s s) (result stream-null))
        (stream-case s result (element rest) (loop rest (link element result)))))

    ;;; Consumers.

    (define (stream-fold combine result s)
      (check-procedure combine)
      (check-stream s)
      (stream-case s result (element rest) (stream-fold combine (combine result (force-element element)) rest)))

    (define (walk procedure s)
      (stream-case s (if #f #f) (element rest) (procedure (force-element element)) (walk procedure rest)))

    (define stream-for-each
      (case-lambda
        ((procedure s) (check-procedure procedure) (check-stream s) (walk procedure s))
        ((procedure first . others)
         (check-procedure procedure)
         (walk (lambda (items) (apply procedure items)) (apply stream-zip first others)))))

    (define (count-from count s) (stream-case s count (element rest) (count-from (+ count 1) rest)))
    (define (stream-length s) (check-stream s) (count-from 0 s))

    (define (stream-ref s index)
      (let ((rest (stream-drop index s)))
        (stream-case rest (%complain "the stream has no element at" (list index)) (element others)
          (force-element element))))

    (define stream->list
      (case-lambda
        ((s) (reverse (stream-fold (lambda (items item) (cons item items)) '() s)))
        ((count s) (stream->list (if count (stream-take count s) s)))))))
