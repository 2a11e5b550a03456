;;; SRFI 13: strings. What SRFI 130 has too is in (rho strings).

(define-library (srfi 13)
  (export string? make-string string string->list list->string string-length string-ref string-set! string-append
          string-copy string-copy! string-fill! (rename substring substring/shared)
          string-null? string-every string-any string-tabulate reverse-list->string string-join
          string-take string-take-right string-drop string-drop-right string-pad string-pad-right
          string-trim string-trim-right string-trim-both
          string-compare string-compare-ci string= string<> string< string> string<= string>=
          string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-hash (rename string-ci-hash string-hash-ci)
          string-prefix-length string-suffix-length string-prefix-length-ci string-suffix-length-ci
          string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?
          string-index string-index-right string-skip string-skip-right string-count string-contains string-contains-ci
          string-titlecase string-titlecase! string-upcase string-upcase! string-downcase string-downcase!
          string-reverse string-reverse! (rename string-append string-append/shared)
          string-concatenate (rename string-concatenate string-concatenate/shared)
          string-concatenate-reverse (rename string-concatenate-reverse string-concatenate-reverse/shared)
          string-map string-map! string-fold string-fold-right string-unfold string-unfold-right
          string-for-each string-for-each-index xsubstring string-xcopy!
          string-replace string-tokenize string-filter (rename string-remove string-delete)
          string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok? make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (rho string-parts) (rho strings) (only (rho hashing) string-hash string-ci-hash)
          (only (srfi 14) char-set:graphic)
          (prefix (only (scheme base) string-map string-for-each) standard-)
          (prefix (only (scheme char) string-upcase string-downcase) standard-))
  (begin
    ;;; Comparison.

    ;; Calls one of three procedures with the index in `a` at which the parts differ.
    (define (compare same? precedes? a a-start a-end b b-start b-end if-less if-equal if-greater)
      (let* ((shared (common-prefix same? a a-start a-end b b-start b-end))
             (i (+ a-start shared))
             (j (+ b-start shared)))
        (cond ((and (= i a-end) (= j b-end)) (if-equal i))
              ((= i a-end) (if-less i))
              ((= j b-end) (if-greater i))
              ((precedes? (string-ref a i) (string-ref b j)) (if-less i))
              (else (if-greater i)))))

    (define-syntax three-way
      (syntax-rules ()
        ((_ same? precedes?)
         (lambda/parts (a b if-less if-equal if-greater) (a a-start a-end) (b b-start b-end)
           (for-each check-procedure (list if-less if-equal if-greater))
           (compare same? precedes? a a-start a-end b b-start b-end if-less if-equal if-greater)))))

    (define string-compare (three-way eq? char<?))
    (define string-compare-ci (three-way same-ignoring-case? char-ci<?))

    (define-syntax comparison
      (syntax-rules ()
        ((_ same? precedes? if-less if-equal if-greater)
         (lambda/parts (a b) (a a-start a-end) (b b-start b-end)
           (compare same? precedes? a a-start a-end b b-start b-end if-less if-equal if-greater)))))

    (define (yes index) #t)
    (define (no index) #f)
    (define string= (comparison eq? char<? no yes no))
    (define string<> (comparison eq? char<? yes no yes))
    (define string< (comparison eq? char<? yes no no))
    (define string> (comparison eq? char<? no no yes))
    (define string<= (comparison eq? char<? yes yes no))
    (define string>= (comparison eq? char<? no yes yes))
    (define string-ci= (comparison same-ignoring-case? char-ci<? no yes no))
    (define string-ci<> (comparison same-ignoring-case? char-ci<? yes no yes))
    (define string-ci< (comparison same-ignoring-case? char-ci<? yes no no))
    (define string-ci> (comparison same-ignoring-case? char-ci<? no no yes))
    (define string-ci<= (comparison same-ignoring-case? char-ci<? yes yes no))
    (define string-ci>= (comparison same-ignoring-case? char-ci<? no yes yes))

    (define string-prefix-length-ci
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end)
        (common-prefix same-ignoring-case? a a-start a-end b b-start b-end)))

    (define string-suffix-length-ci
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end)
        (common-suffix same-ignoring-case? a a-start a-end b b-start b-end)))

    (define string-prefix-ci?
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end)
        (= (common-prefix same-ignoring-case? a a-start a-end b b-start b-end) (- a-end a-start))))

    (define string-suffix-ci?
      (lambda/parts (a b) (a a-start a-end) (b b-start b-end)
        (= (common-suffix same-ignoring-case? a a-start a-end b b-start b-end) (- a-end a-start))))

    ;;; Searching.

    (define (first-index wanted criterion text start end)
      (let ((i (find-forward wanted criterion text start end))) (and (< i end) i)))

    (define (last-index wanted criterion text start end)
      (let ((after (find-backward wanted criterion text start end))) (and (> after start) (- after 1))))

    (define string-index (lambda/part (text criterion) () (text start end) (first-index #t criterion text start end)))
    (define string-skip (lambda/part (text criterion) () (text start end) (first-index #f criterion text start end)))
    (define string-index-right
      (lambda/part (text criterion) () (text start end) (last-index #t criterion text start end)))
    (define string-skip-right
      (lambda/part (text criterion) () (text start end) (last-index #f criterion text start end)))

    (define (find-ignoring-case text start end pattern from to)
      (find-part same-ignoring-case? text start end pattern from to))

    (define string-contains-ci
      (lambda/parts (text pattern) (text start end) (pattern from to)
        (find-ignoring-case text start end pattern from to)))

    (define (tokens criterion text start end)
      (let ((from (find-forward #t criterion text start end)))
        (if (= from end)
            '()
            (let ((to (find-forward #f criterion text (+ from 1) end)))
              (cons (string-copy text from to) (tokens criterion text to end))))))

    (define string-tokenize
      (lambda/part (text) ((criterion char-set:graphic)) (text start end) (tokens criterion text start end)))

    ;;; Mapping. R7RS takes more strings where SRFI 13 takes bounds, so one procedure serves both.

    (define (map-part procedure text start end)
      (check-procedure procedure)
      (string-tabulate (lambda (i) (procedure (string-ref text (+ start i)))) (- end start)))

    (define map-one (lambda/part (procedure text) () (text start end) (map-part procedure text start end)))

    (define for-each-one
      (lambda/part (procedure text) () (text start end)
        (check-procedure procedure)
        (do ((i start (+ i 1))) ((= i end)) (procedure (string-ref text i)))))

    (define-syntax with-bounds-or-strings
      (syntax-rules ()
        ((_ on-part on-strings)
         (case-lambda
           ((procedure text) (on-part procedure text))
           ((procedure text next . others)
            (apply (if (string? next) on-strings on-part) procedure text next others))))))

    (define string-map (with-bounds-or-strings map-one standard-string-map))
    (define string-for-each (with-bounds-or-strings for-each-one standard-string-for-each))

    (define string-map!
      (lambda/part (procedure text) () (text start end)
        (check-procedure procedure)
        (do ((i start (+ i 1))) ((= i end)) (string-set! text i (procedure (string-ref text i))))))

    (define string-reverse!
      (lambda/part (text) () (text start end) (string-copy! text start (reversed-part text start end))))

    (define xsubstring
      (case-lambda
        ((text from) (xsubstring text from (+ from (string-length text))))
        ((text from to) (xsubstring text from to 0))
        ((text from to start) (xsubstring text from to start (string-length text)))
        ((text from to start end) (check-part text start end) (replicated-part text from to start end))))

    (define (string-xcopy! target at text from . others)
      (string-copy! target at (apply xsubstring text from others)))

    ;;; Case. A change in place maps one character to one.

    (define string-upcase
      (lambda/part (text) () (text start end) (standard-string-upcase (string-copy text start end))))
    (define string-downcase
      (lambda/part (text) () (text start end) (standard-string-downcase (string-copy text start end))))
    (define string-upcase! (lambda/part (text) () (text start end) (string-map! char-upcase text start end)))
    (define string-downcase! (lambda/part (text) () (text start end) (string-map! char-downcase text start end)))

    (define (titlecase-part! text start end)
      (let loop ((i start) (in-word? #f))
        (when (< i end)
          (let ((c (string-ref text i)))
            (string-set! text i (if in-word? (char-downcase c) (%char-to-case %to-title c)))
            (loop (+ i 1) (%char-has %cased c))))))

    (define string-titlecase! (lambda/part (text) () (text start end) (titlecase-part! text start end)))

    (define string-titlecase
      (lambda/part (text) () (text start end)
        (let ((copy (string-copy text start end))) (string-titlecase! copy) copy)))

    ;;; For those who write string procedures of their own. `caller` is such a procedure.

    (define (substring-spec-ok? text start end) (and (string? text) (part? text start end)))

    (define (check-substring-spec caller text start end)
      (unless (substring-spec-ok? text start end)
        (error "not a string with a start and an end within it:" caller text start end)))

    (define (string-parse-start+end caller text arguments)
      (define (checked others start end) (check-substring-spec caller text start end) (values others start end))
      (require (list? arguments) "a list" arguments)
      (cond ((null? arguments) (checked '() 0 (string-length text)))
            ((null? (cdr arguments)) (checked '() (car arguments) (string-length text)))
            (else (checked (cddr arguments) (car arguments) (cadr arguments)))))

    (define (string-parse-final-start+end caller text arguments)
      (let-values (((others start end) (string-parse-start+end caller text arguments)))
        (unless (null? others) (error "too many arguments after a start and an end:" caller others))
        (values start end)))

    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) caller text arguments body ...)
         (let-values (((start end) (string-parse-final-start+end caller text arguments))) body ...))
        ((_ (start end others) caller text arguments body ...)
         (let-values (((others start end) (string-parse-start+end caller text arguments))) body ...))))

    (define make-kmp-restart-vector
      (lambda/part (pattern) ((same? char=?)) (pattern start end)
        (check-procedure same?)
        (restart-vector same? pattern start end)))

    (define (kmp-step pattern restarts c matched same? start)
      (require (< (checked-count matched) (vector-length restarts)) "an index of the pattern" matched)
      (let retry ((matched matched))
        (cond ((< matched 0) 0)
              ((same? c (string-ref pattern (+ start matched))) (+ matched 1))
              (else (let ((shorter (vector-ref restarts matched)))
                      (require (< shorter matched) "a restart vector" restarts)
                      (retry shorter))))))

    ;; Gives how much is matched at the end, or the index after a whole match, negated.
    (define (partial-search pattern restarts text matched same? pattern-start start end)
      (let scan ((i start) (matched (checked-count matched)))
        (cond ((= matched (vector-length restarts)) (- i))
              ((= i end) matched)
              (else (scan (+ i 1) (kmp-step pattern restarts (string-ref text i) matched same? pattern-start))))))

    (define string-kmp-partial-search
      (lambda/part (pattern restarts text matched) ((same? char=?) (pattern-start 0)) (text start end)
        (partial-search pattern restarts text matched same? pattern-start start end)))))
