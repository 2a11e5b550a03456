;; A program's own use of a name wins over what a file with no import is given.
;; RUN: rhoc -i %s | FileCheck %s --match-full-lines
;; RUN: rhoc -O0 %s -o %t && %t | FileCheck %s --match-full-lines
(define (show . parts) (write parts) (newline))

;; Defining a macro again expands all that came before, so these uses are met before their definitions.
(define (early) (list (reduce 1) (receive 2 3 4) (and-let* 5)))
(define-syntax again (syntax-rules () ((_) 1)))
(define-syntax again (syntax-rules () ((_) 2)))
(define (reduce x) 'own-reduce)
(define (receive . all) all)
(define-syntax named-lambda (syntax-rules () ((_ x) 'own-macro)))
(define (and-let* x) 'own-and-let)
;; CHECK: ((own-reduce (2 3 4) own-and-let) own-macro)
(show (early) (named-lambda 1))

;; CHECK-NEXT: (7 8)
(show (let ((λ 7)) λ) (let ((fluid-let (lambda (x) x))) (fluid-let 8)))

;; Until it is defined or assigned, a name has the library's value. The library itself is not affected.
(define library-last last)
(define (last elements) 'own-last)
(define (take-two) (take '(1 2 3) 2))
(define before (take-two))
(set! take (lambda (elements count) 'assigned))
;; CHECK-NEXT: (3 own-last (1 2) assigned (1))
(show (library-last '(1 2 3)) (last '(1)) before (take-two) (list-head '(1 2) 1))
