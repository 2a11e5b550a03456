;;; The special forms of MIT Scheme, Chez and Guile that a file with no import sees.

(define-library (rho textbook-syntax)
  (export (rename define define-integrable) define-macro define-structure define-syntax-rule defmacro fluid-let
          named-lambda the-environment (rename lambda λ))
  (begin
    (define-syntax named-lambda
      (syntax-rules () ((_ (name . parameters) body more ...) (lambda parameters body more ...))))

    (define-syntax define-syntax-rule
      (syntax-rules ()
        ((_ (name . pattern) template) (define-syntax name (syntax-rules () ((_ . pattern) template))))))

    (define-syntax defmacro
      (syntax-rules () ((_ name parameters body more ...) (define-macro (name . parameters) body more ...))))

    (define-syntax fluid-let
      (syntax-rules () ((_ ((name value) ...) body more ...) (with-fluids ((name value) ...) () body more ...))))

    ;; Gives each binding a variable for the value that is not in force.
    (define-syntax with-fluids
      (syntax-rules ()
        ((_ ((name value) others ...) (done ...) body ...)
         (with-fluids (others ...) (done ... (name other value)) body ...))
        ((_ () ((name other value) ...) body ...)
         (let ((other value) ...)
           (define (swap!) (let ((held name)) (set! name other) (set! other held)) ... #f)
           (dynamic-wind swap! (lambda () body ...) swap!)))))

    ;; (define-structure point x y) defines make-point, point?, point-x, set-point-x! and so on.
    (define-macro (define-structure name . fields)
      (define (join . parts)
        (string->symbol (apply string-append (map (lambda (part) (if (symbol? part) (symbol->string part) part)) parts))))
      (for-each (lambda (part)
                  (unless (symbol? part) (error "expected a name, since options are not supported, but found" part)))
                (cons name fields))
      `(define-record-type ,(join "<" name ">") (,(join "make-" name) ,@fields) ,(join name "?")
         ,@(map (lambda (field) (list field (join name "-" field) (join "set-" name "-" field "!"))) fields)))))
