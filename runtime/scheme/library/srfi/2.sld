;;; SRFI 2: an `and` that binds its values.

(define-library (srfi 2)
  (export and-let*)
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ((_ ((name value))) (let ((name value)) name))
        ((_ (clause)) (clause-test clause))
        ((_ ((name value) others ...) body ...) (let ((name value)) (and name (and-let* (others ...) body ...))))
        ((_ (clause others ...) body ...) (and (clause-test clause) (and-let* (others ...) body ...)))))

    (define-syntax clause-test
      (syntax-rules ()
        ((_ (test)) test)
        ((_ (part ...)) (syntax-error "a clause of 'and-let*' must be (name value), (test) or a name, but is" (part ...)))
        ((_ name) name)))))
