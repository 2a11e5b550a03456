;; RUN: %like-guile %s
(import (scheme base) (scheme write) (scheme char))
(define-syntax show (syntax-rules () ((_ part ...) (begin (begin (write part) (display " ")) ... (newline)))))

(define (each test text) (map test (string->list text)))
;; What a comparison says of a lesser, an equal and a greater first operand.
(define (order compare low high) (list (compare low high) (compare low low) (compare high low)))

(show (char? #\a) (char? "a") (char->integer #\λ) (integer->char 65) (each digit-value "7x"))
(show (each char-alphabetic? "a1") (each char-numeric? "a1") (each char-whitespace? "a\t"))
(show (each char-upper-case? "aA1") (each char-lower-case? "aA1"))
(show (each char-upcase "aB1") (each char-downcase "aB1") (each char-foldcase "aB1"))
(for-each (lambda (compare) (show (order compare #\B #\a))) (list char=? char<? char>? char<=? char>=?))
(for-each (lambda (compare) (show (order compare #\a #\B) (compare #\a #\A)))
          (list char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?))
(for-each (lambda (compare) (show (order compare "aB" "aa"))) (list string=? string<? string>? string<=? string>=?))
(for-each (lambda (compare) (show (order compare "aa" "aB") (compare "ab" "AB")))
          (list string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?))

(show (string? "") (string? 'a) (make-string 2 #\x) (string #\a #\b) (string-length "aλ") (string-ref "abc" 1))
(show (string-upcase "aB") (string-downcase "aB") (string-foldcase "aB"))
(show (substring "hello" 1 3) (string-append "a" "" "bc") (string-copy "hello" 3) (list->string '(#\a)))
(show (string->list "abc" 1) (string->vector "abc" 0 2) (vector->string '#(#\a #\b) 1) (string-map char-upcase "ab"))
(string-for-each (lambda (c) (show c)) "ab")
(let ((text (make-string 6 #\.)))
  (string-set! text 0 #\<)
  (string-copy! text 1 "abcd" 1 3)
  (string-fill! text #\- 4 6)
  (show text))
