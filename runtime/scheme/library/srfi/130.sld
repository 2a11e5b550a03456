;;; SRFI 130: strings with cursors. A string is an array of characters, so a cursor is an index.

(define-library (srfi 130)
  (export string-cursor? string-cursor-start string-cursor-end string-cursor-next string-cursor-prev
          string-cursor-forward string-cursor-back string-cursor=? string-cursor<? string-cursor>?
          string-cursor<=? string-cursor>=? string-cursor-diff string-cursor->index string-index->cursor
          string-null? string-every string-any string-tabulate string-unfold string-unfold-right
          (rename string->list string->list/cursors) (rename string->vector string->vector/cursors)
          reverse-list->string string-join (rename string-ref string-ref/cursor)
          (rename substring substring/cursors) (rename string-copy string-copy/cursors)
          string-take string-take-right string-drop string-drop-right string-pad string-pad-right
          string-trim string-trim-right string-trim-both
          string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-index string-index-right string-skip string-skip-right string-contains string-contains-right
          string-reverse string-concatenate string-concatenate-reverse string-fold string-fold-right
          (rename string-for-each-index string-for-each-cursor)
          string-replicate string-count string-replace string-split string-filter string-remove)
  (import (rho string-parts) (rho strings))
  (begin
    (define (string-cursor? x) (and (%is-integer x) (>= x 0)))
    (define (checked-cursor x) (require (string-cursor? x) "a string cursor" x) x)
    (define (string-cursor-start text) (checked-string text) 0)
    (define (string-cursor-end text) (string-length text))
    (define (string-index->cursor text index) (check-position text index) index)
    (define (string-cursor-diff text start end) (check-part text start end) (- end start))

    ;; The #f of a search that failed is passed on.
    (define (string-cursor->index text cursor) (check-position text (or cursor 0)) cursor)

    (define (move-cursor text cursor distance)
      (check-position text cursor)
      (let ((moved (+ cursor distance)))
        (unless (part? text moved moved)
          (%complain "the cursor would leave the string, at" (list moved)))
        moved))

    (define (string-cursor-next text cursor) (move-cursor text cursor 1))
    (define (string-cursor-prev text cursor) (move-cursor text cursor -1))
    (define (string-cursor-forward text cursor count) (move-cursor text cursor (checked-count count)))
    (define (string-cursor-back text cursor count) (move-cursor text cursor (- (checked-count count))))

    (define (string-cursor=? a b) (= (checked-cursor a) (checked-cursor b)))
    (define (string-cursor<? a b) (< (checked-cursor a) (checked-cursor b)))
    (define (string-cursor>? a b) (> (checked-cursor a) (checked-cursor b)))
    (define (string-cursor<=? a b) (<= (checked-cursor a) (checked-cursor b)))
    (define (string-cursor>=? a b) (>= (checked-cursor a) (checked-cursor b)))

    (define-syntax finder
      (syntax-rules ()
        ((_ find wanted) (lambda/part (text criterion) () (text start end) (find wanted criterion text start end)))))

    (define string-index (finder find-forward #t))
    (define string-index-right (finder find-backward #t))
    (define string-skip (finder find-forward #f))
    (define string-skip-right (finder find-backward #f))

    ;; Reads the text backwards, looking for the pattern spelt backwards.
    (define (find-last text start end backwards)
      (let* ((restarts (restart-vector eq? backwards 0 (string-length backwards)))
             (before (end-of-match eq? backwards 0 restarts text (- end 1) (- start 1) -1)))
        (and before (+ before 1))))

    (define string-contains-right
      (lambda/parts (text pattern) (text start end) (pattern from to)
        (find-last text start end (reversed-part pattern from to))))

    (define string-replicate
      (lambda/part (text from to) () (text start end) (replicated-part text from to start end)))

    ;; Splits a part that is not empty, at most `limit` times.
    (define (split-fields text delimiter limit start end)
      (let* ((size (string-length delimiter)) (restarts (restart-vector eq? delimiter 0 size)))
        (define (end-of-delimiter from)
          (if (= size 0)
              (and (< (+ from 1) end) (+ from 1))
              (end-of-match eq? delimiter 0 restarts text from end 1)))
        (let split ((from start) (left limit))
          (let ((next (and (> left 0) (end-of-delimiter from))))
            (if next
                (cons (string-copy text from (- next size)) (split next (- left 1)))
                (list (string-copy text from end)))))))

    (define (without-empty-first fields) (if (string-null? (car fields)) (cdr fields) fields))

    (define (split text delimiter grammar limit start end)
      (checked-string delimiter)
      (check-grammar grammar)
      (require (or (not limit) (and (exact-integer? limit) (>= limit 0))) "a count or #f" limit)
      (require (or (< start end) (not (eq? grammar 'strict-infix))) "some characters to split" "")
      (if (= start end)
          '()
          (let ((fields (split-fields text delimiter (or limit end) start end)))
            (case grammar
              ((prefix) (without-empty-first fields))
              ((suffix) (reverse (without-empty-first (reverse fields))))
              (else fields)))))

    (define string-split
      (lambda/part (text delimiter) ((grammar 'infix) (limit #f)) (text start end)
        (split text delimiter grammar limit start end)))))
