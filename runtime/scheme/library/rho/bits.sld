;;; MIT Scheme's and Chez's names for bit operations, where they are not those of SRFI 151 or SRFI 60.

(define-library (rho bits)
  (export (rename bitwise-and bit-and) (rename bitwise-ior bit-or) (rename bitwise-xor bit-xor)
          (rename bitwise-not bit-not) (rename bitwise-ior logor) shift-left shift-right
          (rename arithmetic-shift bitwise-arithmetic-shift) (rename shift-left bitwise-arithmetic-shift-left)
          (rename shift-right bitwise-arithmetic-shift-right))
  (import (srfi 151))
  (begin
    (define (shift-left bits count) (arithmetic-shift bits (checked-count count)))
    (define (shift-right bits count) (arithmetic-shift bits (- (checked-count count))))))
