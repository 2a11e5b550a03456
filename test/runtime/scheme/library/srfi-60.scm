;; RUN: %like-guile %s
(import (scheme base) (scheme write) (srfi 60))
(define (show . parts) (write parts) (newline))

(show (logand 12 10) (bitwise-and) (logior 12 10 1) (bitwise-ior) (logxor 12 10) (bitwise-xor 1 2 4 8 16))
(show (lognot 5) (bitwise-not -1) (bitwise-if 12 10 5) (bitwise-merge 3 1 8) (logtest 4 11) (any-bits-set? 4 7))
(show (logcount -2) (bit-count 170) (integer-length -256) (log2-binary-factors 40) (first-set-bit 0))
(show (logbit? 2 13) (bit-set? 1 13) (copy-bit 2 15 #f) (bit-field 874 4 9) (copy-bit-field 874 -1 0 4))
(show (ash 1 62) (arithmetic-shift -9 -1) (rotate-bit-field 4 3 0 4) (reverse-bit-field 167 0 8))
(show (integer->list 6) (integer->list 6 5) (list->integer '(#t #f #f)) (booleans->integer #t #t #f))
