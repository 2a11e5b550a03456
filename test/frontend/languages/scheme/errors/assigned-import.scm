;; RUN: %run %s | %exactly %s
(define-library (counter) (export count bump!) (import (scheme base))
  (begin (define count 0)
         (define-syntax bump! (syntax-rules () ((_) (set! count (+ count 1)))))))
(import (scheme base) (scheme write) (counter))
(set! count 5) ; CHECK: {{.*}}:[[@LINE]]:7: warning: 'count' is imported, so R7RS does not allow assigning it; define a variable of your own
(set! abs -) ; CHECK: {{.*}}:[[@LINE]]:7: warning: 'abs' is imported, {{.*}}
(bump!)
(let ((count 1)) (set! count 2))
(define max 1)
(set! max 2)
(write (abs count)) ; CHECK: -6
