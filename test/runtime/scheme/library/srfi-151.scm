;; RUN: rhoc -i %s | %exactly %s
;; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
(import (scheme base) (scheme write) (scheme bitwise) (srfi 60))
(define (show . parts) (write parts) (newline))
(define-syntax refused
  (syntax-rules ()
    ((_ call) (guard (e (#t (display (error-object-message e)) (newline))) call))))

(show (bitwise-nand 11 26) (bitwise-nor 11 26) (bitwise-eqv 37 12) (bitwise-eqv)) ; CHECK: (-11 -28 -42 -1)
(show (bitwise-andc1 11 26) (bitwise-andc2 11 26) (bitwise-orc1 11 26) (bitwise-orc2 11 26)) ; CHECK: (16 1 -2 -17)
(show (bitwise-and 7) (bitwise-ior 1 2 4 8) (bit-swap 0 2 4) (any-bit-set? 3 6) (every-bit-set? 3 6))
;; CHECK: (7 15 1 #t #f)
(show (bit-field-any? 73 1 6) (bit-field-every? 94 1 5) (bit-field-clear 42 1 4) (bit-field-set 42 1 4))
;; CHECK: (#t #t 32 46)
(show (bit-field-replace 42 2 1 4) (bit-field-replace-same 15 0 1 3)) ; CHECK: (36 9)
(show (bit-field-rotate 6 1 2 4) (bit-field-reverse 6 1 4)) ; CHECK: (10 12)
(show (bits->list 6) (bits->list 1 3) (bits->vector 2) (list->bits '(#f #t)) (vector->bits #(#t #t)) (bits #f #f #t))
;; CHECK: ((#f #t #t) (#t #f #f) #(#f #t) 2 3 4)
(show (bitwise-fold cons '() 6) (bitwise-unfold (lambda (i) (= i 5)) even? (lambda (i) (+ i 1)) 0))
;; CHECK: ((#t #t #f) 21)
(bitwise-for-each show 2)
;; CHECK: (#f)
;; CHECK: (#t)
(let ((next (make-bitwise-generator -2))) (show (next) (next) (next))) ; CHECK: (#f #t #t)

;; An index may lie far past the end of a number.
(define far (expt 10 30))
(show (arithmetic-shift 0 far) (arithmetic-shift far (- far)) (arithmetic-shift (- far) (- far))) ; CHECK: (0 0 -1)
(show (bit-set? far -1) (bit-set? far far) (copy-bit far 5 #f) (bit-field 5 1 far)) ; CHECK: (#t #f 5 2)

(refused (arithmetic-shift 1 far)) ; CHECK: arithmetic-shift: an integer would have more than the limit of 536870912 bits
(refused (ash 1 536870912)) ; CHECK: ash: an integer would have more than the limit of 536870912 bits
(refused (bitwise-and 1.0 1)) ; CHECK: bitwise-and: expected an exact integer, found
(refused (bitwise-xor 'a)) ; CHECK: bitwise-xor: expected an exact integer, found
(refused (arithmetic-shift 1 1/2)) ; CHECK: arithmetic-shift: expected an exact integer, found
(refused (bit-set? -1 1)) ; CHECK: bit-set?: expected the index of a bit, found
(refused (bit-field 1 3 2)) ; CHECK: bit-field: expected an end that is not before the start, found
(refused (bits 1)) ; CHECK: bits: expected a boolean, found
