;;; Evaluation. An environment has a list of import sets, or #f if it is the interaction environment.

(define-record-type environment-specifier (specify imports) environment? (imports environment-imports))

(define (checked-imports specifier)
  (require (environment? specifier) "an environment" specifier)
  (environment-imports specifier))

(define the-interaction-environment (specify #f))
(define (interaction-environment) the-interaction-environment)

(define eval
  (lambda/optional (form) ((specifier the-interaction-environment))
    ((%compile (list form) (checked-imports specifier)))))

;; The libraries are found and run at once, so a mistake shows here.
(define (environment . imports)
  ((%compile '() imports))
  (specify imports))

(define (report-environment version imports)
  (require (eqv? version 5) "the version 5" version)
  (environment imports))

(define (scheme-report-environment version) (report-environment version '(scheme r5rs)))

(define (null-environment version)
  (report-environment version
                      '(only (scheme r5rs) ... => _ and begin case cond define define-syntax delay do else if lambda let
                             let* let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules unquote
                             unquote-splicing)))

;; A name that is not in the current folder is looked for beside this file.
(define loading-path (%program-path))

;; A file is compiled in parts. Each ends with a `load` at its top level, which may define macros for the next.
(define (run-file path imports)
  (let next ((first 0) (results (if #f #f)))
    (let ((part (%compile-part path first imports)))
      (if part (next (cdr part) ((car part))) results))))

(define load
  (lambda/optional (name) ((specifier (interaction-environment)))
    (let ((path (%find-loaded name loading-path)) (imports (checked-imports specifier)))
      (with-swapped loading-path path (lambda () (run-file path imports))))))

;; Through these, an imported macro that evaluated code uses gets at a variable of its library.
(define-syntax variable-reader (syntax-rules () ((_ variable) (lambda () variable))))

(define-syntax variable-accessor
  (syntax-rules () ((_ variable) (case-lambda (() variable) ((value) (set! variable value))))))
