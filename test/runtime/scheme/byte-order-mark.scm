;; RUN: %fresh && printf '\357\273\27712 \357\273\277\n' > marked && rhoc -i %s < marked | %exactly %s
(define (from-file reader) (call-with-input-file "marked" reader))
(write (list (from-file read) (from-file peek-char) (string-length (from-file read-line)) (peek-u8) (read)
             (read-u8 (open-binary-input-file "marked"))))
;; CHECK: (12 #\1 4 239 12 239)
