;; Evaluated code sees the names that a file with no import is given, and may take them over.
;; RUN: rhoc -i %s | FileCheck %s --match-full-lines
(define (show . parts) (write parts) (newline))
(define here (the-environment))

;; CHECK: ((1 2 3) "1" (2))
(show (eval '(sort '(3 1 2) <) system-global-environment) (eval '(format #f "~a" 1) here)
      (eval '(map (λ (x) (* x 2)) '(1)) user-initial-environment))

;; A table is of one type on both sides.
(define table (make-equal-hash-table))
(eval '(hash-table-set! table 'key 5) here)
;; CHECK-NEXT: (5)
(show (hash-table-ref/default table 'key #f))

(define (fold) 'own-fold)
(define (receive a b c) 'own-receive)
;; CHECK-NEXT: (own-fold own-receive)
(show (eval '(fold) here) (eval '(receive 1 2 3) here))

(define before (third '(1 2 3)))
(eval '(define (third x) 'evaluated-third) here)
(eval '(define (and-let* a b) 'evaluated-and-let) here)
;; CHECK-NEXT: (3 evaluated-third evaluated-third evaluated-and-let evaluated-and-let)
(show before (third 0) (eval '(third 0) here) (and-let* 1 2) (eval '(and-let* 1 2) here))

(define-macro (backwards . parts) (reverse parts))
(eval '(define-macro (quoted-pairs . names) `',(map (lambda (name) (cons name name)) names)) here)
;; CHECK-NEXT: (1 ((a . a)))
(show (eval '(backwards 2 3 -) here) (eval '(quoted-pairs a) here))
