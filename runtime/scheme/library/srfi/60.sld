;;; SRFI 60: integers as bits. Most of it is SRFI 151, often under a second name.

(define-library (srfi 60)
  (export bitwise-and bitwise-ior bitwise-xor bitwise-not bitwise-if bit-count integer-length first-set-bit
          bit-set? copy-bit bit-field arithmetic-shift
          (rename bitwise-and logand) (rename bitwise-ior logior) (rename bitwise-xor logxor)
          (rename bitwise-not lognot) (rename bitwise-if bitwise-merge)
          (rename any-bit-set? logtest) (rename any-bit-set? any-bits-set?)
          (rename bit-count logcount) (rename first-set-bit log2-binary-factors) (rename bit-set? logbit?)
          (rename bit-field-replace copy-bit-field) (rename arithmetic-shift ash)
          rotate-bit-field reverse-bit-field integer->list list->integer booleans->integer)
  (import (srfi 151))
  (begin
    ;; Here a field that ends before it starts is empty.
    (define (rotate-bit-field n count start end) (bit-field-rotate n count start (max start end)))
    (define (reverse-bit-field n start end) (bit-field-reverse n start (max start end)))

    ;; The highest bit comes first.
    (define integer->list (lambda/optional (k) ((count (integer-length k))) (reverse (bits->list k count))))

    (define (list->integer booleans)
      (require (list? booleans) "a list" booleans)
      (list->bits (reverse booleans)))

    (define (booleans->integer . booleans) (list->integer booleans))))
