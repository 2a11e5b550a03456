;;; SRFI 11: binding several values, which R7RS took in.

(define-library (srfi 11)
  (export let-values let*-values))
