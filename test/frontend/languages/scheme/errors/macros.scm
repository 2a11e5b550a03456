;; RUN: %run %s | %exactly %s
(define-syntax a (syntax-rules () ((_ x x) 1)))
;; CHECK: {{.*}}:[[@LINE-1]]:41: error: 'x' is in this pattern twice
(define-syntax b (syntax-rules () ((_ x ... y ...) 1)))
;; CHECK: {{.*}}:[[@LINE-1]]:47: error: a list in a pattern can have one '...', after one of its elements
(define-syntax c (lambda (form) form))
;; CHECK: {{.*}}:[[@LINE-1]]:18: error: expected (syntax-rules ...); other kinds of macro are not supported
(define-syntax pairs (syntax-rules () ((_ (x ...) (y ...)) '((x y) ...))))
(pairs 1)
;; CHECK: {{.*}}:[[@LINE-1]]:1: error: this use of 'pairs' fits none of its patterns; write (pairs (x ...) (y ...))
(pairs (1 2) (3))
;; CHECK: {{.*}}:[[@LINE-1]]:1: error: the macro repeats parts of this together, but their numbers differ
;; CHECK: {{.*}}:[[@LINE-5]]:62: note: in this part of the macro
(define-syntax refuse (syntax-rules () ((_ x) (syntax-error "cannot take" x))))
(refuse (1 "a"))
;; CHECK: {{.*}}:[[@LINE-1]]:1: error: cannot take (1 "a")
;; A mistake in what a macro makes is shown at its use.
(define-syntax broken (syntax-rules () ((_) (if))))
(list (broken))
;; CHECK: {{.*}}:[[@LINE-1]]:7: error: this 'if' is malformed; write (if test then) or (if test then else)
;; CHECK: exit 1
