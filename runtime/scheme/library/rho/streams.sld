;;; MIT Scheme's streams. A stream is the empty list, or a pair whose tail is a promise of a stream.

(define-library (rho streams)
  (export cons-stream empty-stream? list->stream stream stream->list stream-append stream-car stream-cdr stream-filter
          stream-first stream-for-each stream-head stream-last-pair stream-length stream-map stream-nil stream-null?
          stream-pair? stream-ref stream-rest stream-tail the-empty-stream)
  (begin
    (define stream-nil '())
    (define (empty-stream? x) (null? x))
    (define (stream-pair? x) (and (pair? x) (promise? (cdr x))))
    (define (checked-stream-pair x) (require (stream-pair? x) "a stream that is not empty" x) x)
    (define (stream-first items) (car (checked-stream-pair items)))
    (define (stream-rest items) (force (cdr (checked-stream-pair items))))

    (define (has-more? items)
      (require (or (null? items) (stream-pair? items)) "a stream" items)
      (pair? items))

    (define (all-have-more? streams)
      (or (null? streams) (and (has-more? (car streams)) (all-have-more? (cdr streams)))))

    (define (stream . elements) (list->stream elements))

    (define (list->stream elements)
      (list-case elements elements '() (head tail) (cons-stream head (list->stream tail))))

    (define stream->list
      (case-lambda
        ((items) (if (has-more? items) (cons (car items) (stream->list (stream-rest items))) '()))
        ((items limit)
         (cond ((or (= (checked-count limit) 0) (not (has-more? items))) '())
               ((= limit 1) (list (car items)))
               (else (cons (car items) (stream->list (stream-rest items) (- limit 1))))))))

    (define (stream-length items)
      (do ((rest items (stream-rest rest)) (count 0 (+ count 1))) ((not (has-more? rest)) count)))

    (define (stream-tail items count)
      (do ((rest items (stream-rest rest)) (left (checked-count count) (- left 1))) ((= left 0) rest)))

    (define (stream-ref items index) (stream-first (stream-tail items index)))

    (define (stream-head items count)
      (let ((elements (stream->list items count)))
        (require (= (length elements) count) "a longer stream" items)
        (list->stream elements)))

    (define (stream-last-pair items)
      (let ((rest (stream-rest items))) (if (has-more? rest) (stream-last-pair rest) items)))

    (define (stream-append . streams)
      (let join ((items '()) (later streams))
        (cond ((has-more? items) (cons-stream (car items) (join (stream-rest items) later)))
              ((null? later) '())
              (else (join (car later) (cdr later))))))

    (define (stream-filter keep? items)
      (cond ((not (has-more? items)) '())
            ((keep? (car items)) (cons-stream (car items) (stream-filter keep? (stream-rest items))))
            (else (stream-filter keep? (stream-rest items)))))

    (define stream-map
      (case-lambda
        ((procedure items)
         (if (has-more? items) (cons-stream (procedure (car items)) (stream-map procedure (stream-rest items))) '()))
        ((procedure left right)
         (if (and (has-more? left) (has-more? right))
             (cons-stream (procedure (car left) (car right))
                          (stream-map procedure (stream-rest left) (stream-rest right)))
             '()))
        ((procedure first . others)
         (let loop ((streams (cons first others)))
           (if (all-have-more? streams)
               (cons-stream (apply procedure (map car streams)) (loop (map stream-rest streams)))
               '())))))

    (define stream-for-each
      (case-lambda
        ((procedure items) (do ((rest items (stream-rest rest))) ((not (has-more? rest))) (procedure (car rest))))
        ((procedure first . others)
         (do ((streams (cons first others) (map stream-rest streams)))
             ((not (all-have-more? streams)))
           (apply procedure (map car streams))))))))
