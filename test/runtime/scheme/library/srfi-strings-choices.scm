;; RUN: rhoc -i %s | %exactly %s
;; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
;; What Guile cannot judge: the choices that the string, generator and stream libraries make, and bad arguments.
(import (scheme base) (scheme char) (scheme write) (srfi 13) (srfi 14) (srfi 41 primitive) (srfi 41 derived) (srfi 158)
        (only (srfi 130) string-join string-cursor-next string-split))
(define (show . parts) (write parts) (newline))

;; One procedure has R7RS's meaning and SRFI 13's.
(show (string-map (lambda (a b) b) "ab" "xyz") (string-map char-upcase "abc" 1 2) (string-upcase "aß" 1) (string-downcase "ABC" 1 2))
;; CHECK: ("xy" "B" "SS" "b")
(string-for-each show "a" "xy") ; CHECK: (#\a #\x)
(show (string=? (string-titlecase "\x1c6;a") "\x1c5;a")) ; CHECK: (#t)
(let ((dots (make-string 6 #\.)))
  (string-xcopy! dots 1 "ab" 1 5)
  (show dots (xsubstring "abcd" -2 5 1 4))) ; CHECK: (".baba." "cdbcdbc")

(let ((own (char-set)))
  (char-set-adjoin! own #\a)
  (char-set-adjoin! char-set:empty #\a)
  (show (char-set-size own) (char-set-size char-set:empty))) ; CHECK: (1 0)
(let-values (((outside inside) (char-set-diff+intersection! (char-set #\a #\b) (char-set #\b #\c))))
  (show (char-set->string outside) (char-set->string inside))) ; CHECK: ("a" "b")
(let-values (((outside inside) (char-set-diff+intersection (->char-set "abc") (char-set #\b) (char-set #\c #\d))))
  (show (char-set->string outside) (char-set->string inside))) ; CHECK: ("a" "bc")
(show (char-set-every char-alphabetic? char-set:letter) (char-set-size (ucs-range->char-set #xd7ff #xe001))) ; CHECK: (#t 2)

(let-values (((others start end) (string-parse-start+end show "abc" '(1 2 x)))) (show others start end)) ; CHECK: ((x) 1 2)
(let-values (((start end) (string-parse-final-start+end show "abc" '(1)))) (show start end)) ; CHECK: (1 3)
(let-string-start+end (start end) show "abc" '() (show start end)) ; CHECK: (0 3)
(show (substring-spec-ok? "abc" 1 3) (substring-spec-ok? "abc" 2 1) (substring-spec-ok? 'abc 0 0)) ; CHECK: (#t #f #f)
(define restarts (make-kmp-restart-vector "abab"))
(show restarts (kmp-step "abab" restarts #\a 3 char=? 0)) ; CHECK: (#(-1 0 -1 1) 1)
(show (string-kmp-partial-search "abab" restarts "xab" 0) (string-kmp-partial-search "abab" restarts "abx" 2)) ; CHECK: (2 -2)

(define-syntax complaint
  (syntax-rules () ((_ call) (guard (e (else (display (error-object-message e)) (newline))) call))))
(define ring (list "a"))
(set-cdr! ring ring)
(complaint (string-index "abc" 5)) ; CHECK: string-index: expected a character, a char-set or a predicate, found
(complaint (string-index "abc" #\a 2 1)) ; CHECK: string-index: expected an end from 2 to 3, found
(complaint (string-take "abc" 4)) ; CHECK: string-take: expected a number from 0 to the string's length, found
(complaint (string-pad 'abc 4)) ; CHECK: string-pad: expected a string, found
(complaint (string-join ring)) ; CHECK: string-join: expected a list, found
(complaint (string-join '() " " 'strict-infix)) ; CHECK: string-join: expected at least one string, found
(complaint (string-concatenate '("a" b))) ; CHECK: string-concatenate: expected a string, found
(complaint (xsubstring "" 0 1)) ; CHECK: xsubstring: expected some characters to repeat, found
(complaint (check-substring-spec 'mine "abc" 0 4)) ; CHECK: not a string with a start and an end within it:
(complaint (string-cursor-next "a" 1)) ; CHECK: string-cursor-next: the cursor would leave the string, at
(complaint (string-split "a" #\a)) ; CHECK: string-split: expected a string, found
(complaint (char-set "a")) ; CHECK: char-set: expected a character, found
(complaint (char-set-union char-set:empty "a")) ; CHECK: char-set-union: expected a char-set, found
(complaint (char-set-ref char-set:empty (char-set-cursor char-set:empty))) ; CHECK: char-set-ref: expected a cursor at a member, found
(complaint (ucs-range->char-set 0 #x110000 #t)) ; CHECK: ucs-range->char-set: not every code is a character in the range:
(complaint (gmap - '(1))) ; CHECK: gmap -: expected a generator, found
(complaint (vector->generator #(1) 2)) ; CHECK: vector->generator: expected a start within the sequence, found
(complaint (generator->list (gindex (generator 1 2) (generator 1 0)))) ; CHECK: generator->list: expected an index above the last, found
(complaint (stream-car stream-null)) ; CHECK: stream-car: the stream is empty
(complaint (stream-null? (stream-cdr (stream-cons 1 2)))) ; CHECK: stream-null?: expected a stream, found
(complaint (stream-ref (stream 1) 1)) ; CHECK: stream-ref: the stream has no element at
(complaint (stream-match stream-null ((a) a))) ; CHECK: no clause of stream-match fits the stream
