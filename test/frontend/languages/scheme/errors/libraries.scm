;; RUN: %run %s | %exactly %s
;;--- absent.scm
(import (no such))
;; CHECK: absent.scm:[[@LINE-1]]:9: error: there is no library (no such); it would be in 'no/such.sld', beside the program or in a folder given with -I
(include "absent")
;; CHECK: absent.scm:[[@LINE-1]]:10: error: there is no file 'absent' beside this one or in a folder given with -I
;; CHECK: exit 1
;;--- sets.scm
(import (only (scheme base) bogus)) ; CHECK: sets.scm:[[@LINE]]:29: error: bogus is not among what is imported here
(import (rename (scheme base) (car 1))) ; CHECK: sets.scm:[[@LINE]]:36: error: expected a new name for 'car', found 1
(import (prefix (scheme base)))
;; CHECK: sets.scm:[[@LINE-1]]:9: error: this 'import' is malformed; write (import (library name) ...)
(import scheme)
;; CHECK: sets.scm:[[@LINE-1]]:9: error: expected the name of a library, such as (scheme base), found scheme
;; CHECK: exit 1
;;--- cycle.scm
(import (hen))
;;--- +hen.sld
(define-library (hen) (import (egg)))
;;--- +egg.sld
(define-library (egg) (import (hen)))
;; CHECK: egg.sld:[[@LINE-1]]:31: error: the library (hen) imports itself, through this import
;; CHECK: exit 1
;;--- itself.scm
(include "itself.scm")
;; CHECK: itself.scm:[[@LINE-1]]:10: error: files are included more than 100 deep; does one include itself?
;; CHECK: exit 1
;;--- misnamed.scm
(import (label)) ; CHECK: misnamed.scm:[[@LINE]]:9: error: 'label.sld' does not define the library (label)
;; CHECK: exit 1
;;--- +label.sld
(define-library (other))
;;--- declarations.scm
(define-library (a) (export x))
;; CHECK: declarations.scm:[[@LINE-1]]:29: error: x is exported, but the library does not define it
(define-library (b) (define x 1))
;; CHECK: declarations.scm:[[@LINE-1]]:21: error: expected export, import, begin, include or cond-expand; a library's definitions go inside (begin ...)
;; CHECK: exit 1
;;--- clash.scm
(define-library (a) (export x) (import (scheme base)) (begin (define x 1)))
(define-library (b) (export x) (import (scheme base)) (begin (define x 2)))
(import (a) (b))
;; CHECK: clash.scm:[[@LINE-1]]:13: error: 'x' is imported twice, with different meanings; use except or rename
;; CHECK: exit 1
;;--- unimported.scm
(import (scheme base))
(display 1)
;; CHECK: unimported.scm:[[@LINE-1]]:2: warning: 'display' is not defined; import (scheme write) for it
;; CHECK: unimported.scm:[[@LINE-2]]: error: 'display' is not defined
;; CHECK: exit 1
