;;; The tools of the string libraries: parts of a string, tests of its characters, and searches.
;;; A part is a string with a start and an end. Only the `check-` procedures here check their arguments.

(define-library (rho string-parts)
  (export part? check-part check-position check-procedure check-criterion lambda/part lambda/parts
          meets? find-forward find-backward common-prefix common-suffix same-ignoring-case?
          reversed-part replicated-part restart-vector end-of-match find-part)
  (import (only (srfi 14) char-set? char-set-contains?))
  (begin
    (define (part? text start end)
      (and (%is-integer start) (%is-integer end) (<= 0 start) (<= start end) (<= end (string-length text))))

    (define (check-part text start end)
      (unless (part? text start end)
        (string-copy text start end))) ; fails, and says which bound is wrong

    (define (check-position text position)
      (checked-string text)
      (unless (part? text position position)
        (%complain "expected a number from 0 to the string's length, found" (list position))))

    (define (check-procedure x) (require (procedure? x) "a procedure" x))

    ;; A procedure whose last, optional parameters are the bounds of a part of `text`.
    (define-syntax lambda/part
      (syntax-rules ()
        ((_ required (optional ...) (text start end) body ...)
         (lambda/optional required (optional ... (start 0) (end (string-length text)))
           (begin (check-part text start end) body ...)))))

    ;; Likewise, for two strings.
    (define-syntax lambda/parts
      (syntax-rules ()
        ((_ required (a a-start a-end) (b b-start b-end) body ...)
         (lambda/part required ((a-start 0) (a-end (string-length a))) (b b-start b-end)
           (check-part a a-start a-end)
           body ...))))

    (define (reversed-part text start end)
      (let ((result (make-string (- end start))))
        (do ((from start (+ from 1)) (to (- end start 1) (- to 1)))
            ((= from end) result)
          (string-set! result to (string-ref text from)))))

    ;; A stretch of the part repeated without end in both directions.
    (define (replicated-part text from to start end)
      (require (exact-integer? from) "an exact integer" from)
      (require (and (exact-integer? to) (>= to from)) "an exact integer that is no less than the first" to)
      (require (or (< start end) (= from to)) "some characters to repeat" "")
      (let ((result (make-string (- to from))))
        (do ((i 0 (+ i 1)))
            ((= i (string-length result)) result)
          (string-set! result i (string-ref text (+ start (modulo (+ from i) (- end start))))))))

    ;;; A criterion is a character, a char-set or a predicate.

    (define (check-criterion x)
      (require (or (char? x) (procedure? x) (char-set? x)) "a character, a char-set or a predicate" x))

    (define (meets? criterion c)
      (cond ((char? criterion) (eq? criterion c))
            ((procedure? criterion) (criterion c))
            (else (char-set-contains? criterion c))))

    ;; The index of the first character that meets the criterion, or that fails it if `wanted` is #f. Else `end`.
    (define (find-forward wanted criterion text start end)
      (check-criterion criterion)
      (do ((i start (+ i 1)))
          ((or (= i end) (eq? (not (meets? criterion (string-ref text i))) (not wanted))) i)))

    ;; The index after the last such character, or else `start`.
    (define (find-backward wanted criterion text start end)
      (check-criterion criterion)
      (do ((i end (- i 1)))
          ((or (= i start) (eq? (not (meets? criterion (string-ref text (- i 1)))) (not wanted))) i)))

    ;;; Comparing two parts. `same?` compares two characters.

    (define (same-ignoring-case? a b) (or (eq? a b) (char-ci=? a b)))

    (define (common-prefix same? a a-start a-end b b-start b-end)
      (do ((i a-start (+ i 1)) (j b-start (+ j 1)))
          ((or (= i a-end) (= j b-end) (not (same? (string-ref a i) (string-ref b j)))) (- i a-start))))

    (define (common-suffix same? a a-start a-end b b-start b-end)
      (do ((i (- a-end 1) (- i 1)) (j (- b-end 1) (- j 1)))
          ((or (< i a-start) (< j b-start) (not (same? (string-ref a i) (string-ref b j)))) (- a-end i 1))))

    ;;; The search of Knuth, Morris and Pratt, which reads each character of the text once.

    ;; Element i says how much of the pattern may still be matched when its character i fails to match.
    ;; It is -1 if the text's character cannot start a match either.
    (define (restart-vector same? pattern start end)
      (let ((restarts (make-vector (- end start) -1)))
        (let fill ((i 1) (border 0)) ; the longest prefix that also ends the first i characters
          (when (< i (vector-length restarts))
            (let ((c (string-ref pattern (+ start i))))
              (unless (and (= border 0) (same? c (string-ref pattern start)))
                (vector-set! restarts i border))
              (fill (+ i 1) (advance-match same? pattern start restarts border c)))))
        restarts))

    ;; How much of the pattern is matched after one more character.
    (define-syntax advance-match
      (syntax-rules ()
        ((_ same? pattern start restarts matched-before character)
         (let ((c character))
           (let retry ((matched matched-before))
             (cond ((< matched 0) 0)
                   ((same? c (string-ref pattern (+ start matched))) (+ matched 1))
                   (else (retry (vector-ref restarts matched)))))))))

    ;; Reads the text from `first` in steps of 1 or -1, stopping before `limit`. Gives the index one step past the
    ;; first match, or #f. It is a macro so that `same?` and the step are known in the loop.
    (define-syntax end-of-match
      (syntax-rules ()
        ((_ same? pattern start restarts text first limit step)
         (let scan ((i first) (matched 0))
           (cond ((= matched (vector-length restarts)) i)
                 ((= i limit) #f)
                 (else (scan (+ i step) (advance-match same? pattern start restarts matched (string-ref text i)))))))))

    ;; The index of the first match, or #f.
    (define-syntax find-part
      (syntax-rules ()
        ((_ same? text start end pattern pattern-start pattern-end)
         (let ((size (- pattern-end pattern-start)))
           (and (<= size (- end start))
                (let* ((restarts (restart-vector same? pattern pattern-start pattern-end))
                       (after (end-of-match same? pattern pattern-start restarts text start end 1)))
                  (and after (- after size))))))))))
