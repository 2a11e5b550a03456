;;; SRFI 9: records, which R7RS took in.

(define-library (srfi 9)
  (export define-record-type))
