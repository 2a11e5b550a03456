;; RUN: rhoc -i %s | %exactly %s
;; RUN: rhoc -O0 %s -o %t && %t | %exactly %s
;; Bad arguments are refused, and long lists take linear time.
(import (scheme base) (scheme write) (srfi 1))
(define-syntax refused
  (syntax-rules () ((_ call) (guard (e (else (display (error-object-message e)) (newline))) call))))
(define ring (circular-list 1 2 3))

(refused (fold + 0 '(1 . 2))) ; CHECK: fold +: expected a list, found
(refused (fold + 0 ring)) ; CHECK: fold +: expected a list, found
(refused (fold + 0 ring ring)) ; CHECK: fold +: expected a finite list, found
(refused (count = '(1 2) 5)) ; CHECK: count =: expected a list, found
(refused (remove odd? ring)) ; CHECK: remove odd?: expected a list, found
(refused (filter (lambda (x) #f) ring)) ; CHECK: filter: expected a list, found
(refused (last ring)) ; CHECK: last: expected a finite list, found
(refused (last '())) ; CHECK: last: expected a pair, found
(refused (take-right ring 1)) ; CHECK: take-right: expected a finite list, found
(refused (take '(1) 2)) ; CHECK: take: the list is too short for the index:
(refused (drop-right '(1) 2)) ; CHECK: drop-right: the list is too short for the index:
(refused (split-at '(1) -1)) ; CHECK: split-at: expected a count, found
(refused (third '(1 2))) ; CHECK: third: the list is too short for the index:
(refused (append! ring '(1))) ; CHECK: append!: expected a list, found
(refused (length+ '(1 . 2))) ; CHECK: length+: expected a list, found
(refused (null-list? 5)) ; CHECK: null-list?: expected a list, found
(refused (lset-union = '() 5)) ; CHECK: lset-union =: expected a list, found
(refused (delete-duplicates ring)) ; CHECK: delete-duplicates: expected a list, found
(refused (alist-delete 1 '(1))) ; CHECK: alist-delete: expected a pair, found

(define long (iota 200000))
(write (map length
            (list (append-map list long) (concatenate (map list long)) (concatenate! (map list long))
                  (fold-right cons '() long) (drop-right long 1) (unfold null? car cdr long)
                  (delete-duplicates (append long long)))))
(newline)
;; CHECK: (200000 200000 200000 200000 199999 200000 200000)

;; With lists of different lengths, a right fold starts from their heads too.
(write (fold-right cons* '() '(a b) '(1 2 3)))
(newline)
;; CHECK: (a 1 b 2)
