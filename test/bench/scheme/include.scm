;; A program in two files, joined by `include`.
(include "parts/queens.scm")
(display (count-placings 12 12 (list)))
(newline)
