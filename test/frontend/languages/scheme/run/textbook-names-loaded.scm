;; A file that is read at run time may define names that a file with no import is given, and sees the others.
;; RUN: echo "(define (reduce x) 'own-reduce) (define (receive a b c) 'own-receive) (define (use) (fluid-let () (last '(1 2))))" > %t.part
;; RUN: env PART=%t.part rhoc -i %s | FileCheck %s --match-full-lines
(define (both) (list (reduce 1) (receive both both both)))
(load (get-environment-variable "PART"))
;; CHECK: ((own-reduce own-receive) 2 "a b" #t)
(write (list (both) (use) (string-join '("a" "b")) (char-set-contains? char-set:digit #\1)))
