;; RUN: guile-3.0 --r7rs --no-auto-compile %s > %t.expected 2> %t.warnings
;; RUN: rhoc -i %s | diff %t.expected -
;; RUN: rhoc -O0 %s -o %t && %t | diff %t.expected -
(import (scheme base) (scheme write) (scheme char) (srfi 14))
(define-syntax show (syntax-rules () ((_ part ...) (begin (begin (write part) (display " ")) ... (newline)))))
(define-syntax sets (syntax-rules () ((_ set ...) (show (text set) ...))))
;; The members in the order of their codes, which no walk promises.
(define (text set)
  (let loop ((code 255) (found '()))
    (cond ((< code 0) (list->string found))
          ((char-set-contains? set (integer->char code)) (loop (- code 1) (cons (integer->char code) found)))
          (else (loop (- code 1) found)))))
(define (abc) (string->char-set "cabba"))
(define (bcx) (char-set #\x #\b #\c))
(define (vowel? c) (memv c '(#\a #\e #\i)))

(show (char-set? (abc)) (char-set? "a") (char-set=) (char-set= (abc) (abc) (bcx)) (char-set= (abc) (->char-set "abc")))
(show (char-set<= char-set:empty (abc) char-set:ascii char-set:full) (char-set<= (abc) (bcx)))
(show (= (char-set-hash (abc)) (char-set-hash (char-set-copy (abc)))) (< -1 (char-set-hash (bcx) 7) 7))
(show (char-set-size (bcx)) (char-set-count vowel? (abc)) (char-set->list (bcx)) (char-set->string (abc)))
(show (char-set-every vowel? (abc)) (char-set-every char? (abc)) (char-set-any vowel? (abc)) (char-set-any vowel? (bcx)))
(show (char-set-fold (lambda (c sum) (+ sum (char->integer c))) 0 (bcx)))
(char-set-for-each write (bcx))
(do ((set (bcx)) (cursor (char-set-cursor (bcx)) (char-set-cursor-next set cursor)))
    ((end-of-char-set? cursor))
  (write (char-set-ref set cursor)))

(sets (char-set-unfold null? car cdr '(#\z #\y)) (char-set-unfold! null? car cdr '(#\z) (abc)) (char-set-map char-upcase (bcx)))
(sets (list->char-set '(#\z) (abc)) (list->char-set! '(#\d) (abc)) (string->char-set! "09" (abc)) (->char-set #\a))
(sets (char-set-filter vowel? char-set:ascii) (char-set-filter! vowel? (abc) (bcx)))
(sets (ucs-range->char-set 48 51) (ucs-range->char-set! 100 102 #t (abc)))
(sets (char-set-adjoin (abc) #\e #\d) (char-set-adjoin! (abc) #\a) (char-set-delete (abc) #\b) (char-set-delete! (abc) #\a #\z))
(sets (char-set-union) (char-set-union (abc) (bcx)) (char-set-union! (abc) (bcx) (char-set #\d)))
(sets (char-set-intersection (abc) (bcx)) (char-set-intersection! (abc) (bcx)))
(sets (char-set-difference (abc) (bcx)) (char-set-difference! (bcx) (abc)))
(sets (char-set-xor (abc) (bcx)) (char-set-xor! (abc) (bcx) (abc)))
(sets (char-set-intersection (bcx) (char-set-complement (abc))) (char-set-intersection (abc) (char-set-complement! (bcx))))

(for-each (lambda (set)
            (show (map char->integer (string->list (text (char-set-intersection set char-set:ascii))))
                  (map (lambda (code) (char-set-contains? set (integer->char code)))
                       '(#x3bb #x39b #x663 #x2003 #x2014 #x2192 #x4e2d #x1f600))))
          (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter char-set:digit
                char-set:letter+digit char-set:graphic char-set:printing char-set:whitespace char-set:iso-control
                char-set:punctuation char-set:symbol char-set:hex-digit char-set:blank char-set:ascii char-set:full))
(show (char-set-size char-set:title-case) (char-set-size char-set:full))
