;; Each program has one way to come by a complex number, and adds a double to it where the compiler cannot see which it is.
;; RUN: %run %s | %exactly %s
;;--- literal.scm
(display (+ 1.0 (vector-ref '#(+2i) 0))) (newline)
;; CHECK: 1.0+2.0i
;;--- text.scm
(display (+ 1.0 (string->number "+2i"))) (newline)
;; CHECK: 1.0+2.0i
;;--- read.scm
(display (+ 1.0 (read (open-input-string "+2i")))) (newline)
;; CHECK: 1.0+2.0i
;;--- log.scm
(display (+ 1.0 (car (map log '(-1))))) (newline)
;; CHECK: 1.0+3.141592653589793i
;;--- power.scm
(display (round (imag-part (+ 1.0 (car (map expt '(-4) '(0.5))))))) (newline)
;; CHECK: 2.0
