;; A file port that nothing can reach is closed, at the latest when descriptors run out.
;; RUN: %fresh && rhoc -O0 %s -o program && (ulimit -n 40 && ./program) | %exactly %s
;; RUN: %fresh && (ulimit -n 40 && rhoc -i %s) | %exactly %s
(define kept (open-output-file "kept"))
(do ((i 0 (+ i 1))) ((= i 500))
  (write i (open-output-file (number->string i)))
  (open-input-file "kept"))
(write 'still-open kept)
(close-port kept)
(write (map (lambda (name) (call-with-input-file name read)) '("kept" "250"))) ; CHECK: (still-open 250)
