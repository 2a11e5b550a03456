;;; SRFI 1: lists as sets. `same?` is always given the element of the earlier list first.

(define (checked-sets sets) (for-each length sets) sets)
(define (flipped same?) (lambda (a b) (same? b a)))
(define (subset? same? small large) (every (lambda (element) (and (member element large same?) #t)) small))

(define (lset<= same? . sets) (holds-in-turn? (lambda (left right) (subset? same? left right)) sets))

(define (lset= same? . sets)
  (holds-in-turn? (lambda (left right) (and (subset? same? left right) (subset? (flipped same?) right left))) sets))

(define (adjoin-all same? set elements) (fold (lambda (element set) (adjoin same? element set)) set elements))

(define (lset-adjoin same? set . elements)
  (require (list? set) "a list" set)
  (adjoin-all same? set elements))

(define (lset-union same? . sets)
  (reduce (lambda (set union) (if (null? union) set (adjoin-all same? union set))) '() (checked-sets sets)))

(define (lset-intersection same? set . others)
  (checked-sets others)
  (filter (lambda (element) (every (lambda (other) (member element other same?)) others)) set))

;; A test of whether an element is in none of the sets.
(define (absent-from same? sets)
  (checked-sets sets)
  (lambda (element) (not (any (lambda (set) (member element set same?)) sets))))

(define (lset-difference same? set . others) (filter (absent-from same? others) set))
(define (lset-diff+intersection same? set . others) (partition (absent-from same? others) set))

(define (lset-xor same? . sets)
  (reduce (lambda (right left)
            (append-reverse (lset-difference same? left right) (lset-difference (flipped same?) right left)))
          '()
          (checked-sets sets)))

(define lset-union! lset-union)
(define lset-intersection! lset-intersection)
(define lset-difference! lset-difference)
(define lset-diff+intersection! lset-diff+intersection)
(define lset-xor! lset-xor)
