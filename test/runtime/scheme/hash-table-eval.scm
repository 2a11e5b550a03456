;; RUN: rhoc -i %s | %exactly %s
;; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
;; Evaluated code shares tables with the program, and its `eq?` is known for what it is.
(import (scheme base) (scheme write) (scheme eval) (srfi 69))
(define there (environment '(scheme base) '(scheme char) '(rho hash-tables)))

(define by-identity (eval '(make-hash-table eq?) there))
(define key (list 1))
(hash-table-set! by-identity key 'found)
(set-car! key 2)
(write (list ((eval 'hashtable-ref there) by-identity key #f)
             (hash-table-ref (eval '(alist->hash-table '(("Oak" . 1)) string-ci=?) there) "OAK")))
;; CHECK: (found 1)
