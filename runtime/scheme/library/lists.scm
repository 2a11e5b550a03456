;;; Pairs, lists and symbols. A procedure that returns a pair whose tail is its own
;;; recursive call is compiled to a loop.

(define pair? %is-pair)
(define cons %pair)
(define (car x) (%check-pair x) (%pair-head x))
(define (cdr x) (%check-pair x) (%pair-tail x))
(define (set-car! x value) (%check-pair x) (%set-head x value))
(define (set-cdr! x value) (%check-pair x) (%pair-set-tail x value))
(define (null? x) (%eq? x '()))
(define (list? x) (and (%list-length x) #t))
(define (list . elements) elements)

(define (caar x) (car (car x)))
(define (cadr x) (car (cdr x)))
(define (cdar x) (cdr (car x)))
(define (cddr x) (cdr (cdr x)))
(define (caaar x) (car (caar x)))
(define (caadr x) (car (cadr x)))
(define (cadar x) (car (cdar x)))
(define (caddr x) (car (cddr x)))
(define (cdaar x) (cdr (caar x)))
(define (cdadr x) (cdr (cadr x)))
(define (cddar x) (cdr (cdar x)))
(define (cdddr x) (cdr (cddr x)))
(define (caaaar x) (car (caaar x)))
(define (caaadr x) (car (caadr x)))
(define (caadar x) (car (cadar x)))
(define (caaddr x) (car (caddr x)))
(define (cadaar x) (car (cdaar x)))
(define (cadadr x) (car (cdadr x)))
(define (caddar x) (car (cddar x)))
(define (cadddr x) (car (cdddr x)))
(define (cdaaar x) (cdr (caaar x)))
(define (cdaadr x) (cdr (caadr x)))
(define (cdadar x) (cdr (cadar x)))
(define (cdaddr x) (cdr (caddr x)))
(define (cddaar x) (cdr (cdaar x)))
(define (cddadr x) (cdr (cdadr x)))
(define (cdddar x) (cdr (cddar x)))
(define (cddddr x) (cdr (cdddr x)))

;; Takes a list apart. `whole` is what an error shows.
(define-syntax list-case
  (syntax-rules ()
    ((_ rest whole if-empty (head tail) if-pair)
     (cond ((pair? rest) (let ((head (%pair-head rest)) (tail (%pair-tail rest))) if-pair))
           ((null? rest) if-empty)
           (else (%expected "a list" whole))))))

(define (length elements) (or (%list-length elements) (%expected "a list" elements)))

;; A loop over a list that must be finite. In `if-pair`, (next value ...) goes on with new values of the variables.
;; Only a walk that has gone on for long looks for a cycle, so most pay for no more than counting.
(define-syntax walk-list
  (syntax-rules ()
    ((_ (next (variable first) ...) (rest elements) if-empty (head) if-pair)
     (let ((whole elements))
       (let loop ((rest whole) (steps 0) (variable first) ...)
         (when (long-walk? steps) (require (%list-length rest) "a list" whole))
         (list-case rest whole if-empty (head tail)
           (let-syntax ((next (syntax-rules () ((_ . values) (loop tail (%integer-add steps 1) . values)))))
             if-pair)))))))

;; The same for a loop that calls the program's procedures. It lets go of what it has passed, so an error can show
;; only the rest.
(define-syntax consume-list
  (syntax-rules ()
    ((_ (next) elements if-empty (head) if-pair)
     (let loop ((rest elements) (steps 0))
       (when (long-walk? steps) (require (%list-length rest) "a list" rest))
       (cond ((pair? rest)
              (let ((head (%pair-head rest)) (tail (%pair-tail rest)))
                (let-syntax ((next (syntax-rules () ((_) (loop tail (%integer-add steps 1))))))
                  if-pair)))
             ((null? rest) if-empty)
             ((eq? steps 0) (%expected "a list" rest))
             (else (%expected "() at the end of a list" rest)))))))

(define-syntax long-walk? (syntax-rules () ((_ steps) (eq? steps 1000000))))

(define make-list
  (lambda/optional (count) ((element (if #f #f)))
    (do ((left (checked-count count) (- left 1)) (result '() (cons element result)))
        ((= left 0) result))))

(define (checked-count count) (require (and (%is-integer count) (>= count 0)) "a count" count) count)

(define (append-two front back)
  (walk-list (next) (rest front) back (head) (cons head (next))))

(define append
  (case-lambda
    ((front back) (append-two front back))
    ((front middle back) (append-two front (append-two middle back)))
    (lists (let join ((lists lists))
             (cond ((null? lists) '())
                   ((null? (cdr lists)) (car lists))
                   (else (append-two (car lists) (join (cdr lists)))))))))

(define (reverse elements)
  (walk-list (next (result '())) (rest elements) result (head) (next (cons head result))))

;; The list may be dotted, so it is last-pair that looks for a cycle.
(define (list-copy x)
  (let copy ((rest x) (steps 0))
    (when (long-walk? steps) (last-pair x))
    (if (pair? rest) (let ((head (car rest))) (cons head (copy (cdr rest) (%integer-add steps 1)))) rest)))

(define (drop-pairs elements index must-be-pair)
  (let loop ((rest elements) (left (checked-count index)))
    (cond ((and (eq? left 0) (or (not must-be-pair) (pair? rest))) rest)
          ((pair? rest) (loop (cdr rest) (%integer-subtract left 1)))
          (else (%complain "the list is too short for the index:" (list elements index))))))

(define (list-tail elements index) (drop-pairs elements index #f))
(define (list-ref elements index) (car (drop-pairs elements index #t)))
(define (list-set! elements index value) (set-car! (drop-pairs elements index #t) value))

;;; Searching.

(define-syntax find-member
  (syntax-rules ()
    ((_ same? key elements)
     (walk-list (next) (rest elements) #f (head) (if (same? key head) rest (next))))))

(define-syntax find-association
  (syntax-rules ()
    ((_ same? key pairs)
     (walk-list (next) (rest pairs) #f (head) (if (same? key (car head)) head (next))))))

(define (memq key elements) (find-member eq? key elements))
(define (memv key elements) (find-member eqv? key elements))
(define member (lambda/optional (key elements) ((same? equal?)) (find-member same? key elements)))
(define (assq key pairs) (find-association eq? key pairs))
(define (assv key pairs) (find-association eqv? key pairs))
(define assoc (lambda/optional (key pairs) ((same? equal?)) (find-association same? key pairs)))

;;; Mapping. With several lists, the shortest decides, and all but one may be circular.

(define (map-one procedure elements)
  (consume-list (next) elements '() (head) (let ((result (procedure head))) (cons result (next)))))

(define (require-one-finite lists)
  (walk-list (next) (rest lists) (%expected "a list" (car lists)) (head) (unless (list? head) (next))))

(define (all-pairs? lists)
  (or (null? lists) (list-case (car lists) (car lists) #f (head tail) (all-pairs? (cdr lists)))))

(define map
  (case-lambda
    ((procedure elements) (map-one procedure elements))
    ((procedure left right)
     (let loop ((as left) (bs right) (steps 0))
       (when (long-walk? steps) (require (or (list? as) (list? bs)) "a list" left))
       (list-case as left '() (a as)
         (list-case bs right '() (b bs)
           (let ((result (procedure a b))) (cons result (loop as bs (%integer-add steps 1))))))))
    ((procedure first . others)
     (let loop ((lists (cons first others)) (steps 0))
       (when (long-walk? steps) (require-one-finite lists))
       (if (all-pairs? lists)
           (let ((result (apply procedure (map-one car lists))))
             (cons result (loop (map-one cdr lists) (%integer-add steps 1))))
           '())))))

(define for-each
  (case-lambda
    ((procedure elements)
     (consume-list (next) elements (if #f #f) (head) (begin (procedure head) (next))))
    ((procedure first . others)
     (do ((lists (cons first others) (map-one cdr lists))
          (steps 0 (%integer-add steps 1)))
         ((not (all-pairs? lists)))
       (when (long-walk? steps) (require-one-finite lists))
       (apply procedure (map-one car lists))))))

;;; Symbols.

(define (symbol? x) (%has-shape x %symbol))
(define (checked-symbol x) (require (symbol? x) "a symbol" x) x)
(define symbol=? (chain (a b) (%eq? (checked-symbol a) (checked-symbol b))))
(define symbol->string %symbol-to-string)
(define string->symbol %string-to-symbol)
