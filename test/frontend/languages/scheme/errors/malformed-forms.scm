;; RUN: %run %s | %exactly %s
(if) ; CHECK: {{.*}}:[[@LINE]]:1: error: this 'if' is malformed; write (if test then) or (if test then else)
(lambda (x)) ; CHECK: {{.*}}:[[@LINE]]:1: error: this 'lambda' is malformed; write (lambda (parameter ...) body ...)
(lambda (x x) x) ; CHECK: {{.*}}:[[@LINE]]:12: error: 'x' is already defined in this scope
(lambda (1) 1) ; CHECK: {{.*}}:[[@LINE]]:10: error: expected the name of a parameter, found 1
(let ((x)) x) ; CHECK: {{.*}}:[[@LINE]]:7: error: this 'let' is malformed; write (let ((name value) ...) body ...)
(set! 1 2) ; CHECK: {{.*}}:[[@LINE]]:7: error: this 'set!' is malformed; write (set! name value)
(set! if 2) ; CHECK: {{.*}}:[[@LINE]]:7: error: 'if' is syntax, not a variable; it must come first in parentheses
(list (define x 1)) ; CHECK: {{.*}}:[[@LINE]]:7: error: 'define' cannot stand where an expression is expected
(list else) ; CHECK: {{.*}}:[[@LINE]]:7: error: 'else' cannot stand here
(list . 1) ; CHECK: {{.*}}:[[@LINE]]:1: error: a call cannot have a '.' among its arguments
() ; CHECK: {{.*}}:[[@LINE]]:1: error: () is a call of nothing; write '() for the empty list
(cond (else 1) (#t 2)) ; CHECK: {{.*}}:[[@LINE]]:7: error: the 'else' clause must be the last
(case 1 (1 2))
;; CHECK: {{.*}}:[[@LINE-1]]:10: error: this 'case' is malformed; write (case key ((datum ...) expression ...) ... (else expression ...))
(do ((i 0 1 2)) (#t)) ; CHECK: {{.*}}:[[@LINE]]:1: error: a variable of 'do' can have only one step: i
(guard (e 5) 1) ; CHECK: {{.*}}:[[@LINE]]:1: error: a clause of 'guard' must be (test expression ...), but is 5
`,@'(1) ; CHECK: {{.*}}:[[@LINE]]:2: error: ,@ must be an element of a list or a vector
(let () (define a 1) (define a 2) a) ; CHECK: {{.*}}:[[@LINE]]:30: error: 'a' is already defined in this scope
(let () (define-record-type t (make b) t? (a get)) 1)
;; CHECK: {{.*}}:[[@LINE-1]]:37: error: 'b' is not a field of this record type, or is given twice
(let () (import (scheme base)) 1) ; CHECK: {{.*}}:[[@LINE]]:9: error: 'import' belongs at the top level
;; CHECK: exit 1
