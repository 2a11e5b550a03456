;;; The procedures that mean the same in SRFI 13 and SRFI 130, since a cursor is an index.

(define-library (rho strings)
  (export string-null? string-every string-any string-tabulate string-unfold string-unfold-right
          reverse-list->string string-join string-take string-drop string-take-right string-drop-right
          string-pad string-pad-right string-trim string-trim-right string-trim-both
          string-prefix-length string-suffix-length string-prefix? string-suffix? string-contains
          string-reverse string-concatenate string-concatenate-reverse string-fold string-fold-right
          string-for-each-index string-count string-replace string-filter string-remove check-grammar)
  (import (rho string-parts))
  (begin
    (define (string-null? text) (= (string-length text) 0))

    ;;; Walks.

    (define (every-in-part criterion text start end)
      (check-criterion criterion)
      (let loop ((i start))
        (cond ((= i end) #t)
              ((= (+ i 1) end) (meets? criterion (string-ref text i)))
              (else (and (meets? criterion (string-ref text i)) (loop (+ i 1)))))))

    (define (any-in-part criterion text start end)
      (check-criterion criterion)
      (let loop ((i start))
        (cond ((= i end) #f)
              ((= (+ i 1) end) (meets? criterion (string-ref text i)))
              (else (or (meets? criterion (string-ref text i)) (loop (+ i 1)))))))

    (define string-every (lambda/part (criterion text) () (text start end) (every-in-part criterion text start end)))
    (define string-any (lambda/part (criterion text) () (text start end) (any-in-part criterion text start end)))

    (define string-fold
      (lambda/part (kons knil text) () (text start end)
        (check-procedure kons)
        (do ((i start (+ i 1)) (result knil (kons (string-ref text i) result))) ((= i end) result))))

    (define string-fold-right
      (lambda/part (kons knil text) () (text start end)
        (check-procedure kons)
        (do ((i (- end 1) (- i 1)) (result knil (kons (string-ref text i) result))) ((< i start) result))))

    (define string-for-each-index
      (lambda/part (procedure text) () (text start end)
        (check-procedure procedure)
        (do ((i start (+ i 1))) ((= i end)) (procedure i))))

    (define string-count
      (lambda/part (text criterion) () (text start end)
        (check-criterion criterion)
        (do ((i start (+ i 1)) (count 0 (if (meets? criterion (string-ref text i)) (+ count 1) count)))
            ((= i end) count))))

    ;;; Making strings.

    (define (string-tabulate procedure count)
      (check-procedure procedure)
      (let ((result (make-string count)))
        (do ((i 0 (+ i 1)))
            ((= i count) (if (%reenters?) (string-copy result) result)) ; a call may return again
          (string-set! result i (procedure i)))))

    (define (reverse-list->string characters) (string-reverse (list->string characters)))

    ;; Gives the characters, last first, and the final string.
    (define (unfold-characters stop? mapper successor seed make-final)
      (check-procedure mapper)
      (check-procedure successor)
      (do ((characters '() (cons (mapper seed) characters)) (seed seed (successor seed)))
          ((stop? seed) (values characters (make-final seed)))))

    (define (no-final seed) "")

    (define string-unfold
      (lambda/optional (stop? mapper successor seed) ((base "") (make-final no-final))
        (let-values (((characters final) (unfold-characters stop? mapper successor seed make-final)))
          (string-append base (reverse-list->string characters) final))))

    (define string-unfold-right
      (lambda/optional (stop? mapper successor seed) ((base "") (make-final no-final))
        (let-values (((characters final) (unfold-characters stop? mapper successor seed make-final)))
          (string-append final (list->string characters) base))))

    (define (check-list x) (require (list? x) "a list" x))

    (define (string-concatenate strings)
      (check-list strings)
      (%append-sequences %string strings))

    (define string-concatenate-reverse
      (lambda/optional (strings) ((final "") (end (string-length final)))
        (begin (check-list strings)
               (string-concatenate (reverse (cons (string-copy final 0 end) strings))))))

    (define (check-grammar grammar)
      (require (memq grammar '(infix strict-infix prefix suffix)) "infix, strict-infix, prefix or suffix" grammar))

    (define (join strings delimiter grammar)
      (define (each-delimited rest)
        (if (null? rest) '() (cons (car rest) (cons delimiter (each-delimited (cdr rest))))))
      (define (each-prefixed rest)
        (if (null? rest) '() (cons delimiter (cons (car rest) (each-prefixed (cdr rest))))))
      (check-list strings)
      (checked-string delimiter)
      (check-grammar grammar)
      (require (or (pair? strings) (not (eq? grammar 'strict-infix))) "at least one string" strings)
      (string-concatenate
       (cond ((null? strings) '())
             ((eq? grammar 'prefix) (each-prefixed strings))
             ((eq? grammar 'suffix) (each-delimited strings))
             (else (cons (car strings) (each-prefixed (cdr strings)))))))

    (define string-join (lambda/optional (strings) ((delimiter " ") (grammar 'infix)) (join strings delimiter grammar)))
    (define string-reverse (lambda/part (text) () (text start end) (reversed-part text start end)))

    (define string-replace
      (lambda/part (text new from to) () (new start end)
        (check-part text from to)
        (string-append (string-copy text 0 from) (string-copy new start end) (string-copy text to))))

    ;;; Selection.

    (define (string-take text count) (check-position text count) (string-copy text 0 count))
    (define (string-drop text count) (check-position text count) (string-copy text count))
    (define (string-take-right text count)
      (check-position text count) (string-copy text (- (string-length text) count)))
    (define (string-drop-right text count)
      (check-position text count) (string-copy text 0 (- (string-length text) count)))

    (define string-pad
      (lambda/part (text width) ((padding #\space)) (text start end)
        (let* ((result (make-string width padding)) (kept (min width (- end start))))
          (string-copy! result (- width kept) text (- end kept) end)
          result)))

    (define string-pad-right
      (lambda/part (text width) ((padding #\space)) (text start end)
        (let* ((result (make-string width padding)) (kept (min width (- end start))))
          (string-copy! result 0 text start (+ start kept))
          result)))

    (define string-trim
      (lambda/part (text) ((criterion char-whitespace?)) (text start end)
        (string-copy text (find-forward #f criterion text start end) end)))

    (define string-trim-right
      (lambda/part (text) ((criterion char-whitespace?)) (text start end)
        (string-copy text start (find-backward #f criterion text start end))))

    (define string-trim-both
      (lambda/part (text) ((criterion char-whitespace?)) (text start end)
        (string-trim-right text criterion (find-forward #f criterion text start end) end)))

    (define (select-characters wanted criterion text start end)
      (check-criterion criterion)
      (let ((kept (make-string (- end start))))
        (let loop ((i start) (count 0))
          (cond ((= i end) (string-copy kept 0 count))
                ((eq? (not (meets? criterion (string-ref text i))) (not wanted))
                 (string-set! kept count (string-ref text i))
                 (loop (+ i 1) (+ count 1)))
                (else (loop (+ i 1) count))))))

    (define string-filter
      (lambda/part (criterion text) () (text start end) (select-characters #t criterion text start end)))
    (define string-remove
      (lambda/part (criterion text) () (text start end) (select-characters #f criterion text start end)))

    ;;; Two strings.

    (define string-prefix-length
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end) (common-prefix eq? a a-start a-end b b-start b-end)))

    (define string-suffix-length
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end) (common-suffix eq? a a-start a-end b b-start b-end)))

    (define string-prefix?
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end)
        (= (common-prefix eq? a a-start a-end b b-start b-end) (- a-end a-start))))

    (define string-suffix?
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end)
        (= (common-suffix eq? a a-start a-end b b-start b-end) (- a-end a-start))))

    (define (find-exactly text start end pattern from to) (find-part eq? text start end pattern from to))

    (define string-contains
      (lambda/parts (text pattern) (text start end) (pattern from to) (find-exactly text start end pattern from to)))))
