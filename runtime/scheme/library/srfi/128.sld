;;; SRFI 128: comparators, which bundle a type test, an equality, an ordering and a hash function.
(define-library (srfi 128)
  (export comparator? comparator-ordered? comparator-hashable?
          make-comparator make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash hash-bound hash-salt
          make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate comparator-ordering-predicate
          comparator-hash-function comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>)
  (import (rho hashing))
  (begin
    ;; `ordering` and `hash` may be #f.
    (define-record-type comparator (new-comparator type-test equality ordering hash) comparator?
      (type-test comparator-type-test-predicate)
      (equality comparator-equality-predicate)
      (ordering given-ordering)
      (hash given-hash))

    (define (checked-procedure x) (require (procedure? x) "a procedure" x) x)
    (define (anything? x) #t)

    ;; As in SRFI 114, #t stands for a test that always holds, and for the equality that the ordering implies.
    (define (make-comparator type-test equality ordering hash)
      (new-comparator (if (eq? type-test #t) anything? (checked-procedure type-test))
                      (if (and (eq? equality #t) ordering)
                          (lambda (a b) (not (or (ordering a b) (ordering b a))))
                          (checked-procedure equality))
                      (and ordering (checked-procedure ordering))
                      (and hash (checked-procedure hash))))

    (define (comparator-ordered? comparator) (and (given-ordering comparator) #t))
    (define (comparator-hashable? comparator) (and (given-hash comparator) #t))

    (define (no-ordering a b) (%complain "the comparator has no ordering for" (list a b)))
    (define (no-hash x) (%complain "the comparator has no hash function for" (list x)))
    (define (comparator-ordering-predicate comparator) (or (given-ordering comparator) no-ordering))
    (define (comparator-hash-function comparator) (or (given-hash comparator) no-hash))

    (define (comparator-test-type comparator x) ((comparator-type-test-predicate comparator) x))
    (define (comparator-hash comparator x) ((comparator-hash-function comparator) x))

    (define (comparator-check-type comparator x)
      (require (comparator-test-type comparator x) "a value of the comparator's type" x)
      #t)

    (define-syntax hash-bound (syntax-rules () ((_) %hash-bound)))

    ;; The same in each run, so that a program's output is too.
    (define-syntax hash-salt (syntax-rules () ((_) 1000003)))

    ;;; Comparing.

    (define (same? comparator a b) ((comparator-equality-predicate comparator) a b))
    (define (less? comparator a b) ((comparator-ordering-predicate comparator) a b))

    (define-syntax relation
      (syntax-rules ()
        ((_ (comparator a b) test)
         (case-lambda
           ((comparator a b) test)
           ((comparator first second . others)
            (let loop ((a first) (b second) (others others))
              (and test (or (null? others) (loop b (car others) (cdr others))))))))))

    (define =? (relation (comparator a b) (same? comparator a b)))
    (define <? (relation (comparator a b) (less? comparator a b)))
    (define >? (relation (comparator a b) (less? comparator b a)))
    (define <=? (relation (comparator a b) (or (same? comparator a b) (less? comparator a b))))
    (define >=? (relation (comparator a b) (or (same? comparator a b) (less? comparator b a))))

    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ left right less equal greater) (comparator-if<=> (make-default-comparator) left right less equal greater))
        ((_ comparator left right less equal greater)
         (let ((chosen comparator) (a left) (b right))
           (cond ((less? chosen a b) less) ((same? chosen a b) equal) (else greater))))))

    ;;; Comparators of compound values. One is ordered, or hashable, if those of its parts are.

    (define (make-pair-comparator heads tails)
      (define (checked-part-hash comparator part) (checked-hash (comparator-hash comparator part)))
      (for-each comparator-equality-predicate (list heads tails))
      (new-comparator
       (lambda (x) (and (pair? x) (comparator-test-type heads (car x)) (comparator-test-type tails (cdr x))))
       (lambda (a b) (and (same? heads (car a) (car b)) (same? tails (cdr a) (cdr b))))
       (and (comparator-ordered? heads) (comparator-ordered? tails)
            (lambda (a b)
              (if (same? heads (car a) (car b)) (less? tails (cdr a) (cdr b)) (less? heads (car a) (car b)))))
       (and (comparator-hashable? heads) (comparator-hashable? tails)
            (lambda (x) (%combine-hashes (checked-part-hash heads (car x)) (checked-part-hash tails (cdr x)))))))

    (define (make-list-comparator elements type? empty? head tail)
      ;; Skips what the two start with, and passes on the rest of each.
      (define (at-difference a b decide)
        (if (and (not (empty? a)) (not (empty? b)) (same? elements (head a) (head b)))
            (at-difference (tail a) (tail b) decide)
            (decide a b)))
      (define (both-empty? a b) (and (empty? a) (empty? b)))
      (define (starts-lower? a b) (and (not (empty? b)) (or (empty? a) (less? elements (head a) (head b)))))
      (define (all-of-type? x) (or (empty? x) (and (comparator-test-type elements (head x)) (all-of-type? (tail x)))))
      (define (hash x)
        (do ((rest x (tail rest))
             (result 0 (%combine-hashes result (checked-hash (comparator-hash elements (head rest))))))
            ((empty? rest) result)))
      (for-each checked-procedure (list type? empty? head tail))
      (new-comparator (lambda (x) (and (type? x) (all-of-type? x)))
                      (lambda (a b) (at-difference a b both-empty?))
                      (and (comparator-ordered? elements) (lambda (a b) (at-difference a b starts-lower?)))
                      (and (comparator-hashable? elements) hash)))

    (define (make-vector-comparator elements type? size ref)
      ;; The first index at which two of one size differ, or #f.
      (define (difference a b)
        (let ((count (size a)))
          (let loop ((i 0))
            (cond ((= i count) #f) ((same? elements (ref a i) (ref b i)) (loop (+ i 1))) (else i)))))
      (define (before? a b)
        (if (= (size a) (size b))
            (let ((i (difference a b))) (and i (less? elements (ref a i) (ref b i))))
            (< (size a) (size b))))
      (define (all-of-type? x)
        (let ((count (size x)))
          (let loop ((i 0)) (or (= i count) (and (comparator-test-type elements (ref x i)) (loop (+ i 1)))))))
      (define (hash x)
        (do ((count (size x))
             (i 0 (+ i 1))
             (result 0 (%combine-hashes result (checked-hash (comparator-hash elements (ref x i))))))
            ((= i count) result)))
      (for-each checked-procedure (list type? size ref))
      (new-comparator (lambda (x) (and (type? x) (all-of-type? x)))
                      (lambda (a b) (and (= (size a) (size b)) (not (difference a b))))
                      (and (comparator-ordered? elements) before?)
                      (and (comparator-hashable? elements) hash)))

    ;;; The default comparator. Its procedures rest on `compare`, which gives -1, 0 or 1.

    (define registered '())

    (define (comparator-register-default! comparator)
      (register-hash! (comparator-type-test-predicate comparator) (or (given-hash comparator) (lambda (x) 0)))
      (set! registered (append registered (list comparator))))

    ;; Values of different types are ordered by this number. Those of no known type come last.
    (define (type-rank x)
      (cond ((null? x) 0) ((pair? x) 1) ((boolean? x) 2) ((char? x) 3) ((string? x) 4) ((symbol? x) 5) ((number? x) 6)
            ((vector? x) 7) ((bytevector? x) 8)
            (else (let search ((rest registered) (rank 9))
                    (if (or (null? rest) (comparator-test-type (car rest) x)) rank (search (cdr rest) (+ rank 1)))))))

    (define (registered-for x)
      (let search ((rest registered))
        (cond ((null? rest) #f) ((comparator-test-type (car rest) x) (car rest)) (else (search (cdr rest))))))

    ;; A NaN comes after all other numbers.
    (define (compare-reals a b)
      (cond ((< a b) -1) ((> a b) 1) ((= a b) 0) ((not (nan? a)) -1) ((nan? b) 0) (else 1)))

    (define-syntax unless-tied
      (syntax-rules () ((_ first second) (let ((order first)) (if (eq? order 0) second order)))))

    (define (compare-sequences a b size ref)
      (unless-tied (compare-reals (size a) (size b))
                   (let loop ((i 0))
                     (if (= i (size a)) 0 (unless-tied (compare (ref a i) (ref b i)) (loop (+ i 1)))))))

    (define (compare-strings a b) (compare-reals (%compare-strings a b) 0))

    (define (compare-others a b)
      (let ((comparator (registered-for a)))
        (cond ((not comparator) (compare-reals (%address a) (%address b)))
              ((same? comparator a b) 0)
              ((less? comparator a b) -1)
              (else 1))))

    (define (compare-of-one-type a b)
      (cond ((pair? a) (unless-tied (compare (car a) (car b)) (compare (cdr a) (cdr b))))
            ((boolean? a) (if a 1 -1))
            ((char? a) (compare-reals (char->integer a) (char->integer b)))
            ((string? a) (compare-strings a b))
            ((symbol? a) (compare-strings (symbol->string a) (symbol->string b)))
            ((number? a)
             (unless-tied (compare-reals (real-part a) (real-part b)) (compare-reals (imag-part a) (imag-part b))))
            ((vector? a) (compare-sequences a b vector-length vector-ref))
            ((bytevector? a) (compare-sequences a b bytevector-length bytevector-u8-ref))
            (else (compare-others a b))))

    (define (compare a b)
      (cond ((eq? a b) 0)
            ((and (%is-integer a) (%is-integer b)) (if (< a b) -1 1))
            (else (unless-tied (compare-reals (type-rank a) (type-rank b)) (compare-of-one-type a b)))))

    (define (default<? a b) (eq? (compare a b) -1))

    ;; It does not ask for an order, which a registered comparator may lack.
    (define (default=? a b)
      (cond ((eq? a b) #t)
            ((pair? a) (and (pair? b) (default=? (car a) (car b)) (default=? (cdr a) (cdr b))))
            ((vector? a)
             (and (vector? b)
                  (= (vector-length a) (vector-length b))
                  (let loop ((i 0))
                    (or (= i (vector-length a)) (and (default=? (vector-ref a i) (vector-ref b i)) (loop (+ i 1)))))))
            ((number? a) (and (number? b) (eq? (compare a b) 0)))
            ((or (string? a) (bytevector? a)) (equal? a b))
            ((or (symbol? a) (char? a) (boolean? a) (null? a)) #f)
            (else (let ((comparator (registered-for a)))
                    (and comparator (comparator-test-type comparator b) (same? comparator a b))))))

    (define (make-default-comparator) (new-comparator anything? default=? default<? default-hash))
    (define (make-eq-comparator) (new-comparator anything? eq? default<? default-hash))
    (define (make-eqv-comparator) (new-comparator anything? eqv? default<? default-hash))
    (define (make-equal-comparator) (new-comparator anything? equal? default<? default-hash))))
