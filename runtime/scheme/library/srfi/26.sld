;;; SRFI 26: procedures made by leaving slots in a call.

(define-library (srfi 26)
  (export cut cute)
  (begin
    (define-syntax cut (syntax-rules () ((_ operator operand ...) (fill-slots late () () () operator operand ...))))
    (define-syntax cute (syntax-rules () ((_ operator operand ...) (fill-slots early () () () operator operand ...))))

    ;; Goes through the parts, and gathers what is evaluated beforehand, the parameters and the call.
    (define-syntax fill-slots
      (syntax-rules (<> <...> early)
        ((_ time bindings parameters call) (let bindings (lambda parameters call)))
        ((_ time bindings (parameter ...) (call ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply call ... rest))))
        ((_ time bindings parameters call <...> part ...) (syntax-error "<...> must come last"))
        ((_ time bindings (parameter ...) (call ...) <> part ...)
         (fill-slots time bindings (parameter ... slot) (call ... slot) part ...))
        ((_ early (binding ...) parameters (call ...) value part ...)
         (fill-slots early (binding ... (held value)) parameters (call ... held) part ...))
        ((_ time bindings parameters (call ...) value part ...)
         (fill-slots time bindings parameters (call ... value) part ...))))))
