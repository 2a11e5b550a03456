;; `...` and `_` are known by their bindings.
;; RUN: %run %s | %exactly %s
;;--- renamed.scm
(import (rename (scheme base) (... more) (_ any)) (scheme write))
(define-syntax seconds (syntax-rules () ((any (any b any) more) '(b more ...))))
(write (seconds (1 2 3) (4 5 6))) ; CHECK: (2 5 ...)
(newline)
;;--- hidden.scm
(write (let ((... 0) (_ 0))
         (let-syntax ((m (syntax-rules () ((m _ ...) (list ... _)) ((m . rest) 'others))))
           (list (m 1 2) (m 1 2 3))))) ; CHECK: ((2 1) others)
(newline)
;;--- not-imported.scm
(import (only (scheme base) define-syntax syntax-rules list newline) (scheme write))
(define-syntax rest (syntax-rules () ((_ _ x ...) (list x ...))))
(define-syntax define-lister
  (syntax-rules () ((_ name) (define-syntax name (syntax-rules () ((_ x (... ...)) (list x (... ...))))))))
(define-lister all)
(write (all (rest 1 2 3) 4)) ; CHECK: ((2 3) 4)
(newline)
