;; RUN: %run %s | %exactly %s
;;--- open.scm
(define (f x) (list x)
;; CHECK: open.scm:[[@LINE-1]]:1: error: this '(' has no closing ')'
;; CHECK: exit 1
;;--- close.scm
(list 1))
;; CHECK: close.scm:[[@LINE-1]]:9: error: this ')' closes nothing
;; CHECK: exit 1
;;--- string.scm
(list "a)
;; CHECK: string.scm:[[@LINE-1]]:7: error: this string has no closing quote
;; CHECK: exit 1
;;--- comment.scm
#| a
;; CHECK: comment.scm:[[@LINE-1]]:1: error: this comment has no closing {{\|}}#
;; CHECK: exit 1
;;--- dot.scm
'(1 . 2 3)
;; CHECK: dot.scm:[[@LINE-1]]:9: error: expected ')' here
;; CHECK: exit 1
;;--- character.scm
(list #\bogus)
;; CHECK: character.scm:[[@LINE-1]]:7: error: there is no character #\bogus
;; CHECK: exit 1
;;--- escape.scm
(list "\xd800;")
;; CHECK: escape.scm:[[@LINE-1]]:8: error: expected a character's code in hexadecimal and a ';', as in \x41;
;; CHECK: exit 1
;;--- byte.scm
(list #u8(256))
;; CHECK: byte.scm:[[@LINE-1]]:7: error: a bytevector holds only integers from 0 to 255
;; CHECK: exit 1
;;--- label.scm
'(#1#)
;; CHECK: label.scm:[[@LINE-1]]:3: error: no datum has the label #1= yet
;; CHECK: exit 1
