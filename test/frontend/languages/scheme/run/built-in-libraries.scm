;; RUN: %run %s --flag=-Ielsewhere | %exactly %s
;;--- own-copies.scm
;; A user's library wins, wherever it is. The built-in one keeps its other name.
(define-library (srfi 2) (import (scheme base)) (export two) (begin (define two 'defined)))
(import (scheme base) (scheme write) (srfi 2) (srfi 8) (srfi 1) (prefix (scheme list) list:))
(write (list two eight fold (list:fold + 0 '(1 2))))
(newline)
;; CHECK: (defined beside far 3)
;;--- +srfi/8.sld
(define-library (srfi 8) (import (scheme base)) (export eight) (begin (define eight 'beside)))
;;--- +elsewhere/srfi/1.sld
(define-library (srfi 1) (import (scheme base)) (export fold) (begin (define fold 'far)))
;;--- own-names.scm
;; So does a user's name, in any order, and the library goes on with its own.
(define-library (before) (import (scheme base)) (export any) (begin (define any 'before)))
(define-library (after) (import (scheme base)) (export cut) (begin (define cut 'after)))
(import (scheme base) (scheme write) (before) (scheme list) (srfi :1 lists) (srfi srfi-26) (after))
(define (fold . ignored) 'defined)
(define (walk-list) 'unseen)
(write (list any cut (fold) (walk-list) (reduce + 0 '(1 2)) (delete-duplicates '(1 1)) ((cute - <>) 1)))
(newline)
;; CHECK: (before after defined unseen 3 (1) -1)
;;--- features.scm
(import (scheme base) (scheme write) (srfi 26) (only (scheme list) fold))
(write (list (cond-expand ((and (library (srfi 28)) (library (scheme list))) 'there) (else 'absent))
             (cond-expand ((library (srfi 9999)) 'there) (else 'absent))
             (cond-expand (srfi-26 'imported) (else 'no))
             (cond-expand ((or srfi-1 srfi-28 srfi-) 'imported) (else 'no))))
(newline)
;; CHECK: (there absent imported no)
;;--- error.scm
;; An error names the program's line and the procedure that it called, however deep in the library it arises.
(import (scheme base) (scheme list))
(define (common sets)
  (list (lset-xor eq? '(1) sets)))
(common '(1))
(common 'set)
;; CHECK: error.scm:[[@LINE-3]]: error: in common: lset-xor eq?: expected a list, found set
;; CHECK: exit 1
