;;; The hash functions that SRFI 13, 69, 125 and 128 share. Each takes an optional bound, which its result is below.
(define-library (rho hashing)
  (export boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash default-hash
          hash-by-identity eqv-hash checked-hash register-hash!)
  (begin
    (define (below bound hash)
      (require (and (exact-integer? bound) (> bound 0)) "a positive integer as the bound" bound)
      (remainder hash bound))

    (define-syntax hash-function
      (syntax-rules () ((_ (value) hash) (case-lambda ((value) hash) ((value bound) (below bound hash))))))

    ;; What a program's hash function returned, as one of ours.
    (define (checked-hash result)
      (require (exact-integer? result) "an exact integer from the hash function" result)
      (%hash %by-eqv result))

    ;; A symbol that has been collected may be made again at another address.
    (define hash-by-identity (hash-function (value) (if (symbol? value) (symbol-hash value) (%hash %by-eq value))))
    (define eqv-hash (hash-function (value) (if (symbol? value) (symbol-hash value) (%hash %by-eqv value))))
    (define char-hash (hash-function (c) (%hash %by-eq (char->integer c))))
    (define char-ci-hash (hash-function (c) (char-hash (char-foldcase c))))

    (define boolean-hash
      (hash-function (truth) (begin (require (boolean? truth) "a boolean" truth) (%hash %by-eq truth))))

    ;; By its name, so that it is the same in each run.
    (define symbol-hash (hash-function (symbol) (%hash %by-equal (%field (checked-symbol symbol) 0))))

    ;; SRFI 13 adds a range, and lets a bound of 0 stand for the default.
    (define-syntax string-hash-function
      (syntax-rules ()
        ((_ (text) hash)
         (case-lambda
           ((text) hash)
           ((text bound) (if (eq? bound 0) hash (below bound hash)))
           ((whole bound start) (let ((text (string-copy whole start))) (if (eq? bound 0) hash (below bound hash))))
           ((whole bound start end)
            (let ((text (string-copy whole start end))) (if (eq? bound 0) hash (below bound hash))))))))

    (define string-hash (string-hash-function (text) (%hash %by-string text)))
    (define string-ci-hash (string-hash-function (text) (%hash %by-string (string-foldcase text))))

    ;; Numbers that are `=` have one hash, whatever their exactness.
    (define (real-hash x)
      (if (exact-integer? x)
          (%hash %by-eqv x)
          (let ((double (inexact x)))
            (%hash %by-eqv (if (integer? double) (exact double) double)))))

    (define number-hash
      (hash-function (z)
        (cond ((%is-integer z) (%hash %by-eq z))
              ((zero? (imag-part z)) (real-hash (real-part z)))
              (else (%combine-hashes (real-hash (real-part z)) (real-hash (imag-part z)))))))

    ;;; The hash that suits both `equal?` and SRFI 128's default comparator.

    ;; Pairs of a type's predicate and its hash function.
    (define registered-hashes '())

    (define (register-hash! type? hash) (set! registered-hashes (cons (cons type? hash) registered-hashes)))

    (define (atom-hash value)
      (cond ((number? value) (number-hash value))
            ((symbol? value) (symbol-hash value))
            ((char? value) (char-hash value))
            ((or (string? value) (bytevector? value) (boolean? value) (null? value)) (%hash %by-equal value))
            (else (let search ((rest registered-hashes))
                    (cond ((null? rest) (%hash %by-eq value))
                          (((caar rest) value) ((cdar rest) value))
                          (else (search (cdr rest))))))))

    ;; It ends on circular data by a budget of steps, as runtime/scheme/hashing.c explains.
    (define (structure-hash structure)
      (define steps %hash-steps)
      (define rationed? #f)
      (define (part-hash part)
        (set! steps (- steps 1))
        (if (or (pair? part) (vector? part))
            (let ((kept (if rationed? (quotient steps %hash-kept-share) 0)))
              (set! steps (- steps kept))
              (let ((hash (walk part)))
                (set! steps (+ steps kept))
                hash))
            (checked-hash (atom-hash part))))
      (define (walk value)
        (if (pair? value)
            (let loop ((rest value) (hash 0))
              (cond ((<= steps 0) hash)
                    ((pair? rest) (loop (cdr rest) (%combine-hashes hash (part-hash (car rest)))))
                    (else (%combine-hashes hash (part-hash rest)))))
            (do ((i 0 (+ i 1)) (hash (vector-length value) (%combine-hashes hash (part-hash (vector-ref value i)))))
                ((or (= i (vector-length value)) (<= steps 0)) hash))))
      (let ((hash (walk structure)))
        (cond ((> steps 0) hash)
              (else (set! steps %hash-steps)
                    (set! rationed? #t)
                    (%combine-hashes hash (walk structure))))))

    (define default-hash
      (hash-function (value) (if (or (pair? value) (vector? value)) (structure-hash value) (atom-hash value))))))
