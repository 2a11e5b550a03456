;;; SRFI 14: sets of characters.
;;;
;;; A set is an inversion list: a vector of the rising codes at which membership changes, called its bounds.
;;; The digits and the capitals are #(48 58 65 91). Bounds never change, so sets share them.

(define-library (srfi 14)
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-unfold! char-set-for-each char-set-map
          char-set-copy char-set list->char-set list->char-set! string->char-set string->char-set!
          char-set-filter char-set-filter! ucs-range->char-set ucs-range->char-set! ->char-set
          char-set->list char-set->string char-set-size char-set-count char-set-contains? char-set-every char-set-any
          char-set-adjoin char-set-adjoin! char-set-delete char-set-delete! char-set-complement char-set-complement!
          char-set-union char-set-union! char-set-intersection char-set-intersection!
          char-set-difference char-set-difference! char-set-xor char-set-xor!
          char-set-diff+intersection char-set-diff+intersection!
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter char-set:digit
          char-set:letter+digit char-set:graphic char-set:printing char-set:whitespace char-set:iso-control
          char-set:punctuation char-set:symbol char-set:hex-digit char-set:blank char-set:ascii
          char-set:empty char-set:full)
  (begin
    ;;; Bounds.

    (define code-limit #x110000)
    (define no-bounds '#())
    (define all-bounds '#(0 #xd800 #xe000 #x110000)) ; surrogates are no characters

    ;; How many of the bounds are at most the code. It is odd for a member. Even a large set has few bounds in ASCII.
    (define (rank bounds code) (if (< code #x80) (rank-by-scan bounds code) (rank-by-bisection bounds code)))

    (define (rank-by-scan bounds code)
      (do ((i 0 (%integer-add i 1))) ((or (= i (vector-length bounds)) (> (vector-ref bounds i) code)) i)))

    (define (rank-by-bisection bounds code)
      (let search ((low 0) (high (vector-length bounds)))
        (if (= low high)
            low
            (let ((middle (quotient (+ low high) 2)))
              (if (<= (vector-ref bounds middle) code) (search (+ middle 1) high) (search low middle))))))

    ;; Merges two inversion lists. `keep?` is told whether a code is in each.
    (define (combine keep? a b)
      (define (bound-at bounds i) (if (< i (vector-length bounds)) (vector-ref bounds i) (+ code-limit 1)))
      (define (index-after code bounds i) (if (= (bound-at bounds i) code) (+ i 1) i))
      (let ((merged (make-vector (+ (vector-length a) (vector-length b)))))
        (let merge ((i 0) (j 0) (count 0))
          (let ((code (min (bound-at a i) (bound-at b j))))
            (if (> code code-limit)
                (vector-copy merged 0 count)
                (let ((i (index-after code a i)) (j (index-after code b j)))
                  (cond ((eq? (keep? (odd? i) (odd? j)) (odd? count)) (merge i j count))
                        (else (vector-set! merged count code) (merge i j (+ count 1))))))))))

    (define (union a b) (combine (lambda (in-a in-b) (or in-a in-b)) a b))
    (define (intersection a b) (combine (lambda (in-a in-b) (and in-a in-b)) a b))
    (define (difference a b) (combine (lambda (in-a in-b) (and in-a (not in-b))) a b))
    (define (exclusive-or a b) (combine (lambda (in-a in-b) (not (eq? in-a in-b))) a b))

    ;; Unites neighbours in rounds, as a merge sort does.
    (define (union-all parts)
      (define (in-twos parts)
        (if (or (null? parts) (null? (cdr parts)))
            parts
            (cons (union (car parts) (cadr parts)) (in-twos (cddr parts)))))
      (cond ((null? parts) no-bounds)
            ((null? (cdr parts)) (car parts))
            (else (union-all (in-twos parts)))))

    ;; Adds a character to a list of single ranges, for `union-all`. One that follows the last extends its range.
    (define (add-to-ranges c ranges)
      (let ((code (char->integer c)))
        (if (and (pair? ranges) (= (vector-ref (car ranges) 1) code))
            (cons (vector (vector-ref (car ranges) 0) (+ code 1)) (cdr ranges))
            (cons (vector code (+ code 1)) ranges))))

    (define (list->bounds characters)
      (require (list? characters) "a list" characters)
      (do ((rest characters (cdr rest)) (ranges '() (add-to-ranges (car rest) ranges)))
          ((null? rest) (union-all ranges))))

    ;;; Sets.

    (define-record-type char-set-type (make-set bounds standard?) char-set?
      (bounds set-bounds set-bounds!)
      (standard? standard-set?))

    (define (new-set bounds) (make-set bounds #f))
    (define (bounds-of set) (require (char-set? set) "a char-set" set) (set-bounds set))
    (define (extend base bounds) (new-set (union (bounds-of base) bounds)))
    (define (check-procedure x) (require (procedure? x) "a procedure" x))

    ;; What a procedure with '!' does with the result of its pure twin.
    (define (update! set result)
      (cond ((standard-set? set) result)
            (else (set-bounds! set (set-bounds result)) set)))

    (define (standard-set bounds) (make-set bounds #t))
    (define char-set:lower-case (standard-set (%property-bounds %lowercase)))
    (define char-set:upper-case (standard-set (%property-bounds %uppercase)))
    (define char-set:title-case (standard-set (%category-bounds %titlecase-letter)))
    (define char-set:letter (standard-set (%property-bounds %alphabetic)))
    (define char-set:digit (standard-set (%category-bounds %decimal-number)))
    (define char-set:letter+digit
      (standard-set (union (%property-bounds %alphabetic) (%category-bounds %decimal-number))))
    (define char-set:graphic (standard-set (%category-bounds %graphic)))
    (define char-set:printing (standard-set (union (%category-bounds %graphic) (%property-bounds %white-space))))
    (define char-set:whitespace (standard-set (%property-bounds %white-space)))
    (define char-set:iso-control (standard-set '#(0 #x20 #x7f #xa0)))
    (define char-set:punctuation (standard-set (%category-bounds %punctuation)))
    (define char-set:symbol (standard-set (%category-bounds %symbol-character)))
    (define char-set:hex-digit (standard-set (list->bounds (string->list "0123456789ABCDEFabcdef"))))
    (define char-set:blank (standard-set (union (list->bounds '(#\tab)) (%category-bounds %space-separator))))
    (define char-set:ascii (standard-set '#(0 #x80)))
    (define char-set:empty (standard-set no-bounds))
    (define char-set:full (standard-set all-bounds))

    ;;; Questions.

    (define (char-set-contains? set c) (odd? (rank (bounds-of set) (char->integer c))))

    (define (ordered? related? sets)
      (let loop ((rest (map bounds-of sets)))
        (or (null? rest) (null? (cdr rest)) (and (related? (car rest) (cadr rest)) (loop (cdr rest))))))

    (define (char-set= . sets) (ordered? equal? sets))
    (define (char-set<= . sets) (ordered? (lambda (a b) (equal? (difference a b) no-bounds)) sets))

    (define hash-modulus 2147483647)

    (define char-set-hash
      (lambda/optional (set) ((limit 0))
        (let ((bounds (bounds-of set)))
          (require (and (exact-integer? limit) (>= limit 0)) "a bound" limit)
          (do ((i 0 (+ i 1)) (hash 0 (remainder (+ (* hash 48271) (vector-ref bounds i)) hash-modulus)))
              ((= i (vector-length bounds)) (if (= limit 0) hash (remainder hash limit)))))))

    (define (char-set-size set)
      (let ((bounds (bounds-of set)))
        (do ((i 0 (+ i 2)) (size 0 (+ size (- (vector-ref bounds (+ i 1)) (vector-ref bounds i)))))
            ((= i (vector-length bounds)) size))))

    ;;; Walks, in the order of the codes. A cursor is a member's code, or `code-limit` at the end.

    (define (first-member-from code bounds)
      (let ((i (rank bounds code)))
        (cond ((odd? i) code)
              ((< i (vector-length bounds)) (vector-ref bounds i))
              (else code-limit))))

    (define (checked-cursor set cursor)
      (require (and (%is-integer cursor) (odd? (rank (bounds-of set) cursor))) "a cursor at a member" cursor)
      cursor)

    (define (char-set-cursor set) (first-member-from 0 (bounds-of set)))
    (define (char-set-ref set cursor) (integer->char (checked-cursor set cursor)))
    (define (char-set-cursor-next set cursor) (first-member-from (+ (checked-cursor set cursor) 1) (bounds-of set)))
    (define (end-of-char-set? cursor) (require (%is-integer cursor) "a cursor" cursor) (= cursor code-limit))

    (define (fold-until done? kons result set)
      (let ((bounds (bounds-of set)))
        (let next-range ((i 0) (result result))
          (if (= i (vector-length bounds))
              result
              (let next-code ((code (vector-ref bounds i)) (result result))
                (cond ((done? result) result)
                      ((= code (vector-ref bounds (+ i 1))) (next-range (+ i 2) result))
                      (else (next-code (+ code 1) (kons (integer->char code) result)))))))))

    (define (char-set-fold kons knil set)
      (check-procedure kons)
      (fold-until (lambda (result) #f) kons knil set))

    (define (char-set-every test set)
      (check-procedure test)
      (fold-until not (lambda (c result) (test c)) #t set))

    (define (char-set-any test set)
      (check-procedure test)
      (fold-until values (lambda (c result) (test c)) #f set))

    (define (char-set-for-each procedure set)
      (check-procedure procedure)
      (char-set-fold (lambda (c unspecified) (procedure c) unspecified) (if #f #f) set))

    (define (char-set-count test set)
      (check-procedure test)
      (char-set-fold (lambda (c count) (if (test c) (+ count 1) count)) 0 set))

    (define (char-set->list set) (reverse (char-set-fold cons '() set)))
    (define (char-set->string set) (list->string (char-set->list set)))

    ;;; Making sets.

    (define (char-set . characters) (new-set (list->bounds characters)))
    (define (char-set-copy set) (new-set (bounds-of set)))
    (define list->char-set
      (lambda/optional (characters) ((base char-set:empty)) (extend base (list->bounds characters))))
    (define string->char-set (lambda/optional (text) ((base char-set:empty)) (list->char-set (string->list text) base)))

    (define (->char-set x)
      (cond ((char-set? x) x)
            ((char? x) (char-set x))
            ((string? x) (string->char-set x))
            (else (%expected "a char-set, a character or a string" x))))

    (define (char-set-map procedure set)
      (check-procedure procedure)
      (new-set (union-all (char-set-fold (lambda (c ranges) (add-to-ranges (procedure c) ranges)) '() set))))

    (define (filter-bounds test set)
      (check-procedure test)
      (union-all (char-set-fold (lambda (c ranges) (if (test c) (add-to-ranges c ranges) ranges)) '() set)))

    (define char-set-filter (lambda/optional (test set) ((base char-set:empty)) (extend base (filter-bounds test set))))

    (define (unfold-bounds stop? mapper successor seed)
      (check-procedure mapper)
      (check-procedure successor)
      (do ((ranges '() (add-to-ranges (mapper seed) ranges)) (seed seed (successor seed)))
          ((stop? seed) (union-all ranges))))

    (define char-set-unfold
      (lambda/optional (stop? mapper successor seed) ((base char-set:empty))
        (extend base (unfold-bounds stop? mapper successor seed))))

    (define (range-bounds lower upper strict?)
      (require (and (exact-integer? lower) (>= lower 0)) "a code" lower)
      (require (and (exact-integer? upper) (>= upper lower)) "a code that is no less than the first" upper)
      (let* ((wanted (if (< lower (min upper code-limit)) (vector lower (min upper code-limit)) no-bounds))
             (bounds (intersection wanted all-bounds)))
        (when (and strict? (< (char-set-size (new-set bounds)) (- upper lower)))
          (%complain "not every code is a character in the range:" (list lower upper)))
        bounds))

    (define ucs-range->char-set
      (lambda/optional (lower upper) ((strict? #f) (base char-set:empty))
        (extend base (range-bounds lower upper strict?))))

    (define (list->char-set! characters base) (update! base (list->char-set characters base)))
    (define (string->char-set! text base) (update! base (string->char-set text base)))
    (define (char-set-filter! test set base) (update! base (char-set-filter test set base)))
    (define (ucs-range->char-set! lower upper strict? base)
      (update! base (ucs-range->char-set lower upper strict? base)))
    (define (char-set-unfold! stop? mapper successor seed base)
      (update! base (char-set-unfold stop? mapper successor seed base)))

    ;;; Algebra.

    (define (combine-sets operation bounds sets)
      (if (null? sets)
          (new-set bounds)
          (combine-sets operation (operation bounds (bounds-of (car sets))) (cdr sets))))

    (define (char-set-adjoin set . characters) (list->char-set characters set))
    (define (char-set-delete set . characters) (new-set (difference (bounds-of set) (list->bounds characters))))
    (define (char-set-complement set) (new-set (difference all-bounds (bounds-of set))))
    (define (char-set-union . sets) (new-set (union-all (map bounds-of sets))))
    (define (char-set-intersection . sets) (combine-sets intersection all-bounds sets))
    (define (char-set-difference set . sets) (combine-sets difference (bounds-of set) sets))
    (define (char-set-xor . sets) (combine-sets exclusive-or no-bounds sets))

    (define (char-set-diff+intersection set . sets)
      (let ((others (apply char-set-union sets)))
        (values (char-set-difference set others) (char-set-intersection set others))))

    (define (char-set-adjoin! set . characters) (update! set (list->char-set characters set)))
    (define (char-set-delete! set . characters) (update! set (apply char-set-delete set characters)))
    (define (char-set-complement! set) (update! set (char-set-complement set)))
    (define (char-set-union! set . sets) (update! set (apply char-set-union set sets)))
    (define (char-set-intersection! set . sets) (update! set (apply char-set-intersection set sets)))
    (define (char-set-difference! set . sets) (update! set (apply char-set-difference set sets)))
    (define (char-set-xor! set . sets) (update! set (apply char-set-xor set sets)))

    (define (char-set-diff+intersection! first second . sets)
      (let-values (((outside inside) (apply char-set-diff+intersection first second sets)))
        (values (update! first outside) (update! second inside))))))
