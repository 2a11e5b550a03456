;;; SRFI 8: binding several values.

(define-library (srfi 8)
  (export receive)
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((_ formals expression body more ...) (let*-values ((formals expression)) body more ...))))))
