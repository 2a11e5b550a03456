;; RUN: not rhoc -i %s 2>&1 | FileCheck %s
(define-macro (prints x) (display x) x)
;; CHECK: :[[@LINE+1]]:1: error: in the macro 'prints': 'display' cannot run while the program is compiled
(prints 1)
(define-macro (too-soon) (later))
;; CHECK: :[[@LINE+1]]:1: error: in the macro 'too-soon': 'later' has no value while the program is compiled
(too-soon)
(define (later) 1)
(define-macro (head x) (car x))
;; CHECK: :[[@LINE+1]]:1: error: in the macro 'head': car: expected a pair, found 5
(head 5)
;; CHECK: :[[@LINE+1]]:1: error: in the macro 'head': {{.*}} takes 1 argument, but was given 2
(head 5 6)
(define count 0)
(define-macro (counts) (set! count 1))
;; CHECK: :[[@LINE+1]]:1: error: in the macro 'counts': a transformer can assign only its own variables, not 'count'
(counts)
(define-macro (refuses x) (error "no good:" x))
;; CHECK: :[[@LINE+1]]:1: error: in the macro 'refuses': no good: (a b)
(refuses (a b))
(define-macro (itself) (itself))
;; CHECK: error: in the macro 'itself': its transformer needs a definition that uses the macro itself
(itself)
(define-macro (endless) (let loop () (loop)))
;; CHECK: :[[@LINE+1]]:1: error: the expansion of this grows past the limit
(endless)
