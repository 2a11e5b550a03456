;; These depend on the implementation or on the process, so the right results are those of R7RS and docs/scheme.md.
;; RUN: env SETTING=a=b %run %s one | %exactly %s
;;--- main.scm
(define (show . all) (write all) (newline))
(define (raised thunk) (guard (error (else error)) (thunk)))

(show (cdr (command-line)) (get-environment-variable "SETTING") (get-environment-variable "NO SUCH"))
;; CHECK: (("one") "a=b" #f)
(show (assoc "SETTING" (get-environment-variables))) ; CHECK: (("SETTING" . "a=b"))
(let* ((before (current-jiffy)) (after (runtime)))
  (show (exact-integer? before) (<= before after) (jiffies-per-second) (< 1.7e9 (current-second) 1e11)))
;; CHECK: (#t #t 1000000 #t)
(let ((missing (raised (lambda () (open-input-file "missing")))) (unclosed (raised (lambda () (read (open-input-string "("))))))
  (show (file-error? missing) (read-error? missing) (file-error? unclosed) (read-error? unclosed)))
;; CHECK: (#t #f #f #t)
(show (include "part.scm") (include-ci "part.scm")) ; CHECK: (Part part)

(show (1+ 1) (1- 1) (add1 5) (sub1 5) true false nil (eq? (void 1) (if #f #f))) ; CHECK: (2 0 6 4 #t #f () #t)
(show (call-with-output-string (lambda (port) (write "a" port))) (with-output-to-string (lambda () (write 1))))
;; CHECK: ("\"a\"" "1")
(show (assert (+ 1 2)) (error-object-irritants (raised (lambda () (assert (= 1 2)))))) ; CHECK: (3 ((= 1 2)))
(show (filter odd? (iota 5 1)) (fold-left list 0 '(1 2)) (fold-right list 0 '(1 2)) (last-pair '(1 2)))
;; CHECK: ((1 3 5) ((0 1) 2) (1 (2 0)) (2))
(let ((stream (cons-stream 1 (cons-stream (random 1) the-empty-stream))))
  (show (stream-car stream) (stream-car (stream-cdr stream)) (stream-null? (stream-cdr (stream-cdr stream)))))
;; CHECK: (1 0 #t)

(dynamic-wind void (lambda () (exit 3)) (lambda () (show 'unwound)))
;; CHECK: (unwound)
;; CHECK: exit 3
;;--- +part.scm
'Part
;;--- evaluation.scm
(define x 6)
(write (list (eval '(* x 7) (interaction-environment)) (eval '(+ 1 2) (environment '(scheme base)))
             (eval '(car '(a)) (scheme-report-environment 5)) (eval '(if #f 1 2) (null-environment 5))))
(load "loaded.scm")
(newline) ; CHECK: (42 3 a 2)6
(dynamic-wind void (lambda () (emergency-exit 4)) (lambda () (display "unwound"))) ; CHECK: exit 4
;;--- +loaded.scm
(display x)
;;--- refusal.scm
(define-syntax pair-only (syntax-rules () ((_ other) (syntax-error "not a pair:" other))))
(pair-only 5)
;; CHECK: refusal.scm:[[#@LINE-1]]:1: error: not a pair: 5
;; CHECK: exit 1
