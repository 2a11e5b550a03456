;; RUN: rhoc -i %s | %exactly %s
(import (scheme base) (scheme write) (srfi 64))
(write (map (lambda (text) (guard (raised (#t 'refused)) (test-read-eval-string text)))
            '("(+ 3 4)" "(+ 3" "(+ 3 4) " "")))
;; CHECK: (7 refused refused refused)
