;;; SRFI 1: filtering, deleting and searching.

(define (remove drop? elements)
  (walk-list (next) (rest elements) '() (head) (if (drop? head) (next) (cons head (next)))))

(define (partition chosen? elements)
  (walk-list (next (chosen '()) (others '())) (rest elements)
             (values (reverse chosen) (reverse others))
             (head)
             (if (chosen? head) (next (cons head chosen) others) (next chosen (cons head others)))))

(define (filter! keep? elements)
  (let ((anchor (cons #f elements)))
    (walk-list (next (kept anchor)) (rest elements) (cdr anchor) (head)
               (cond ((keep? head) (next rest))
                     (else (set-cdr! kept (cdr rest))
                           (next kept))))))

(define (remove! drop? elements) (filter! (lambda (element) (not (drop? element))) elements))
(define partition! partition)

;;; Deleting.

(define delete
  (lambda/optional (key elements) ((same? equal?)) (remove (lambda (element) (same? key element)) elements)))

(define delete!
  (lambda/optional (key elements) ((same? equal?)) (remove! (lambda (element) (same? key element)) elements)))

;; Puts the element before the others, unless one of them is the same.
(define (adjoin same? element others)
  (if (any (lambda (other) (same? other element)) others) others (cons element others)))

(define (first-occurrences-by-search elements same?)
  (reverse (fold (lambda (element kept) (adjoin same? element kept)) '() elements)))

(define (first-occurrences-by-hash elements equivalence)
  (let ((seen (%new-table equivalence #f)))
    (filter (lambda (element)
              (let* ((hash (%hash equivalence element))
                     (new? (not (%table-find seen equivalence element hash))))
                (when new? (%table-add seen element hash #t))
                new?))
            elements)))

;; A search takes quadratic time, but is the quicker for a short list.
(define delete-duplicates
  (lambda/optional (elements) ((same? equal?))
    (cond ((< (length elements) 16) (first-occurrences-by-search elements same?))
          ((eq? same? equal?) (first-occurrences-by-hash elements %by-equal))
          ((eq? same? eqv?) (first-occurrences-by-hash elements %by-eqv))
          ((eq? same? eq?) (first-occurrences-by-hash elements %by-eq))
          (else (first-occurrences-by-search elements same?)))))

(define delete-duplicates! delete-duplicates)

;;; Association lists.

(define (alist-cons key value pairs) (cons (cons key value) pairs))
(define (alist-copy pairs) (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) pairs))

(define alist-delete
  (lambda/optional (key pairs) ((same? equal?)) (remove (lambda (entry) (same? key (car entry))) pairs)))

(define alist-delete!
  (lambda/optional (key pairs) ((same? equal?)) (remove! (lambda (entry) (same? key (car entry))) pairs)))

;;; Searching. The SRFI lets these go round a circular list until they succeed.

(define (find-tail found? elements)
  (let loop ((rest elements))
    (list-case rest elements #f (head tail) (if (found? head) rest (loop tail)))))

(define (find found? elements)
  (let loop ((rest elements))
    (list-case rest elements #f (head tail) (if (found? head) head (loop tail)))))

;; Joins the results of the test with `and` or `or`. The last call of it is a tail call.
(define-syntax quantifier
  (syntax-rules ()
    ((_ join)
     (case-lambda
       ((test elements)
        (let loop ((rest elements))
          (list-case rest elements (join) (head tail) (if (null? tail) (test head) (join (test head) (loop tail))))))
       ((test left right)
        (let loop ((as left) (bs right))
          (list-case as left (join) (a as)
            (list-case bs right (join) (b bs)
              (if (or (null? as) (null? bs)) (test a b) (join (test a b) (loop as bs)))))))
       ((test elements . others)
        (let loop ((lists (cons elements others)))
          (if (all-pairs? lists)
              (let ((heads (map car lists)) (tails (map cdr lists)))
                (if (memq '() tails) (apply test heads) (join (apply test heads) (loop tails))))
              (join))))))))

(define any (quantifier or))
(define every (quantifier and))

(define list-index
  (case-lambda
    ((found? elements)
     (let loop ((rest elements) (index 0))
       (list-case rest elements #f (head tail) (if (found? head) index (loop tail (+ index 1))))))
    ((found? elements . others)
     (let loop ((lists (cons elements others)) (index 0))
       (cond ((not (all-pairs? lists)) #f)
             ((apply found? (map car lists)) index)
             (else (loop (map cdr lists) (+ index 1))))))))

(define (take-while keep? elements)
  (let loop ((rest elements))
    (list-case rest elements '() (head tail) (if (keep? head) (cons head (loop tail)) '()))))

(define (drop-while drop? elements)
  (let loop ((rest elements))
    (list-case rest elements '() (head tail) (if (drop? head) (loop tail) rest))))

(define (prefix-length keep? elements)
  (let loop ((rest elements) (size 0))
    (list-case rest elements size (head tail) (if (keep? head) (loop tail (+ size 1)) size))))

(define (take-while! keep? elements) (take! elements (prefix-length keep? elements)))
(define (span keep? elements) (split-at elements (prefix-length keep? elements)))
(define (span! keep? elements) (split-at! elements (prefix-length keep? elements)))
(define (break stop? elements) (span (lambda (element) (not (stop? element))) elements))
(define (break! stop? elements) (span! (lambda (element) (not (stop? element))) elements))
