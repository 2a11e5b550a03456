;; RUN: rhoc -i %s | %exactly %s
;; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (srfi 27) (only (srfi 1) xcons))
(define (show . parts) (write parts) (newline))

;; Libraries that the program does not import.
(show (eval '(and-let* ((n (bit-count 7))) ((cut * n <>) 2)) (environment '(scheme base) '(srfi 2) '(srfi 26) '(srfi 151))))
;; CHECK: (6)

;; One that it does is the same instance, whatever names the program took.
(show (eval '(fold cons* '() '(a b) '(1 2)) (environment '(scheme base) '(scheme list)))
      (eq? xcons (eval 'xcons (environment '(srfi 1))))
      (random-source? (eval '(make-random-source) (environment '(srfi 27)))))
;; CHECK: ((b 2 a 1) #t #t)

(eval '(import (srfi 8) (srfi 1)) (interaction-environment))
(show (eval '(receive (front back) (split-at '(1 2 3) 1) (xcons front back)) (interaction-environment)))
;; CHECK: (((2 3) 1))

;; An import that came to nothing can be made again.
(show (guard (e (else 'refused)) (environment '(srfi 28) '(no such library)))
      (eval '(format "~a" 1) (environment '(srfi 28))))
;; CHECK: (refused "1")

(show (guard (e (else (error-object-message e))) (eval '(take 5 1) (environment '(srfi 1)))))
;; CHECK: ("take: the list is too short for the index:")
