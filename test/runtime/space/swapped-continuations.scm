; A continuation does not keep the one that was dead in a register when it was captured.
; UNSUPPORTED: sanitized
; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
; RUN: rhoc -O2 %s -o %t && %t | %exactly %s
; CHECK: flat
(define (pages-in-use)
  (call-with-input-file "/proc/self/statm" (lambda (port) (read port) (read port))))
(define (partner other) (partner (call/cc other)))
(define (rally turns)
  (do ((left turns (- left 1))
       (other (call/cc partner) (call/cc other)))
      ((= left 0) (pages-in-use))))
(define short (rally 100000))
(display (if (< (rally 1000000) (+ short 5000)) "flat" "grows"))
(newline)
