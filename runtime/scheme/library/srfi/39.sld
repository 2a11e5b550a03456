;;; SRFI 39: parameters, which R7RS took in.

(define-library (srfi 39)
  (export make-parameter parameterize))
