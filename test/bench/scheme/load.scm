;; A program in two files, joined by `load`.
(load "parts/queens.scm")
(display (count-placings 12 12 (list)))
(newline)
