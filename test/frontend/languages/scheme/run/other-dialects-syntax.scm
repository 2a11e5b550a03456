;; RUN: %run %s | %exactly %s
;;--- not-taken.scm
(define-syntax either (syntax-rules () ((_) (cond-expand (guile #:key) (else 'plain)))))
(cond-expand
  (gauche (rxmatch #/[(]\/"/ #"a ~b" #\bogus "\e[0m \x1b"))
  (kawa (define (f a #!optional b) #2a((1) (2))))
  (chez #'(a #,b) #vu8(1) #u8(-1))
  (else (write (either)) (newline))) ; CHECK: plain
;;--- taken.scm
(cond-expand
  (r7rs (list #:key ; CHECK: taken.scm:[[@LINE]]:15: error: unknown syntax #:key
              '(#\bogus) ; CHECK: taken.scm:[[@LINE]]:17: error: there is no character #\bogus
              `(,car "\q")))) ; CHECK: taken.scm:[[@LINE]]:23: error: unknown escape; write \\ for a backslash
;; CHECK: exit 1
