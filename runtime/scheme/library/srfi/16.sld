;;; SRFI 16: procedures of several clauses, which R7RS took in.

(define-library (srfi 16)
  (export case-lambda))
