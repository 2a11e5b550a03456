;;; MIT Scheme's names for the top level's environment.

(define-library (rho environments)
  (export environment? (rename interaction-environment nearest-repl/environment) system-global-environment
          (rename system-global-environment user-initial-environment))
  (begin
    (define system-global-environment (interaction-environment))))
