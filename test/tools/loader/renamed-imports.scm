;; RUN: %run %s | %exactly %s
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (prefix (scheme char) c:))
(write (eval '(c:char-upcase #\a) (interaction-environment))) ; CHECK: #\A
(newline)
