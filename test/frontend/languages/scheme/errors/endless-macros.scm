;; RUN: %run %s | %exactly %s
;;--- deeper.scm
(define-syntax m (syntax-rules () ((_) (let ((x 1)) (m)))))
(m)
;; CHECK: deeper.scm:[[@LINE-1]]:1: error: the expansion of this grows past the limit; does a macro use itself without end?
;; CHECK: exit 1
;;--- deeper-lookups.scm
(define-syntax m (syntax-rules () ((_ far) (let ((x far)) (m far)))))
(lambda (far) (m far))
;; CHECK: deeper-lookups.scm:[[@LINE-1]]:15: error: the expansion of this grows past the limit; {{.*}}
;; CHECK: exit 1
;;--- longer-matches.scm
(define-syntax m (syntax-rules () ((_ x ... 2) 1) ((_ . rest) (m 1 . rest))))
(m) ; CHECK: longer-matches.scm:[[@LINE]]:1: error: the expansion of this grows past the limit; {{.*}}
;; CHECK: exit 1
;;--- +double.scm
;; Hands on a datum of 2^40 parts, which takes little memory.
(define-syntax double
  (syntax-rules () ((_ () x next) (next x)) ((_ (a . more) x next) (double more (and x x) next))))
(define-syntax huge
  (syntax-rules () ((_ next) (double (0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0)
                                     r7rs next))))
;;--- huge-quotation.scm
(include "double.scm")
(huge quote) ; CHECK: huge-quotation.scm:[[@LINE]]:1: error: the expansion of this grows past the limit; {{.*}}
;; CHECK: exit 1
;;--- huge-pattern.scm
(include "double.scm")
(define-syntax m (syntax-rules () ((_ x) (define-syntax n (syntax-rules () ((_ x) 1))))))
(huge m) ; CHECK: huge-pattern.scm:[[@LINE]]:1: error: the expansion of this grows past the limit; {{.*}}
;; CHECK: exit 1
;;--- huge-requirement.scm
(include "double.scm")
(define-syntax m (syntax-rules () ((_ x) (cond-expand (x 1)))))
(huge m) ; CHECK: huge-requirement.scm:[[@LINE]]:1: error: the expansion of this grows past the limit; {{.*}}
;; CHECK: exit 1
