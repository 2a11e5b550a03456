;; With a frame left behind at each turn, this would need more memory than it is given.
;; UNSUPPORTED: sanitized
;; RUN: rhoc -O0 %s -o %t && (ulimit -v 300000 && %t) | %exactly %s
;; RUN: rhoc -O2 %s -o %t && (ulimit -v 300000 && %t) | %exactly %s
(define (next n) (if (= n 0) 'done ((vector-ref steps (remainder n 4)) (- n 1))))
(define steps
  (vector (lambda (n) (apply many n 1 2 '(3 4 5)))
          (lambda (n) (call-with-values (lambda () (values n 1)) (case-lambda ((n) 0) ((n . rest) (next n)))))
          (lambda (n) (when #t (and n (or #f (case n ((-1) 0) (else => next))))))
          (lambda (n) (let-values (((n) (values n))) (do () (#t (cond (n => next))))))))
(define (many n a b c d e) (next n))
(display (next 40000000)) ; CHECK: done
