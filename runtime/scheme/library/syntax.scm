;;; The standard forms that read best as macros. frontend/languages/scheme/standard.c explains the names with '%'.

(define-syntax when
  (syntax-rules () ((_ test expression more ...) (if test (begin expression more ...)))))

(define-syntax unless
  (syntax-rules () ((_ test expression more ...) (if (not test) (begin expression more ...)))))

(define-syntax do
  (syntax-rules ()
    ((_ ((name first step ...) ...) (test result ...) command ...)
     (let loop ((name first) ...)
       (if test
           (begin result ...)
           (begin command ... (loop (do-step name step ...) ...)))))))

(define-syntax do-step
  (syntax-rules ()
    ((_ name) name)
    ((_ name step) step)
    ((_ name step ...) (syntax-error "a variable of 'do' can have only one step:" name))))

;;; Several values.

;; Passes on the number of values that the formals need, whether they take more, and a
;; binding for each name. `index` is an expression that counts the names so far.
(define-syntax with-formals
  (syntax-rules ()
    ((_ results () index (binding ...) (next argument ...))
     (next (%check-values results index #f) (binding ...) argument ...))
    ((_ results (name . others) index (binding ...) next)
     (with-formals results others (%integer-add index 1) (binding ... (name (%values-ref results index))) next))
    ((_ results rest index (binding ...) (next argument ...))
     (next (%check-values results index #t) (binding ... (rest (%values-to-list results index))) argument ...))))

(define-syntax let*-values
  (syntax-rules ()
    ((_ () body more ...) (let () body more ...))
    ((_ ((formals value) others ...) body more ...)
     (let ((results value))
       (with-formals results formals 0 () (check-and-let (let*-values (others ...) body more ...)))))))

(define-syntax check-and-let
  (syntax-rules () ((_ check bindings body) (begin check (let bindings body)))))

(define-syntax let-values
  (syntax-rules () ((_ ((formals value) ...) body more ...) (hold-values ((formals value) ...) () body more ...))))

(define-syntax hold-values
  (syntax-rules ()
    ((_ () bindings body ...) (let*-values bindings body ...))
    ((_ ((formals value) others ...) (binding ...) body ...)
     (let ((held value)) (hold-values (others ...) (binding ... (formals held)) body ...)))))

(define-syntax define-values
  (syntax-rules ()
    ((_ formals value) (begin (define results value) (with-formals results formals 0 () (check-and-define))))))

(define-syntax check-and-define
  (syntax-rules () ((_ check ((name value) ...)) (begin check (define name value) ...))))

;;; These rest on control.scm.

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body more ...)
     (call-with-parameters (list parameter ...) (list value ...) (lambda () body more ...)))))

(define-syntax guard
  (syntax-rules ()
    ((_ (name clause ...) body more ...)
     (call-with-guard (lambda (name) (guard-choice clause ...)) (lambda () body more ...)))))

;; Gives a thunk for what the first clause that holds would do, or #f.
(define-syntax guard-choice
  (syntax-rules (else =>)
    ((_) #f)
    ((_ (else expression ...)) (lambda () (begin expression ...)))
    ((_ (test => receiver) others ...)
     (let ((outcome test)) (if outcome (lambda () (receiver outcome)) (guard-choice others ...))))
    ((_ (test) others ...) (guard-choice (test => values) others ...))
    ((_ (test expression ...) others ...) (if test (lambda () expression ...) (guard-choice others ...)))
    ((_ clause others ...) (syntax-error "a clause of 'guard' must be (test expression ...), but is" clause))))

(define-syntax delay-force
  (syntax-rules () ((_ expression) (new-promise (cons #f (lambda () expression))))))

(define-syntax delay
  (syntax-rules () ((_ expression) (delay-force (new-promise (cons #t expression))))))

;;; For the library's own use.

(define-syntax require
  (syntax-rules () ((_ test phrase found) (if (not test) (%expected phrase found)))))

;; A procedure whose last parameters may be left out. Each has a default, which may use those before it.
(define-syntax lambda/optional
  (syntax-rules ()
    ((_ required () body clause ...) (case-lambda clause ... (required body)))
    ((_ (required ...) ((name default) others ...) body clause ...)
     (lambda/optional (required ... name) (others ...) body
       clause ... ((required ...) (let* ((name default) others ...) body))))))

;; A comparison of any number of arguments, from one of two. It checks them all.
(define-syntax chain
  (syntax-rules ()
    ((_ (a b) test)
     (case-lambda
       ((a b) test)
       ((a) (let ((b a)) test #t))
       ((first . others)
        (let loop ((a first) (others others) (holds #t))
          (if (null? others)
              holds
              (let ((b (car others))) (loop b (cdr others) (and test holds))))))))))

;; Combines any number of arguments from the left.
(define-syntax combining
  (syntax-rules ()
    ((_ (a b) combination clause ...)
     (case-lambda
       ((a b) combination)
       clause ...
       ((first . others)
        (let loop ((a first) (others others))
          (if (null? others) a (let ((b (car others))) (loop combination (cdr others))))))))))
