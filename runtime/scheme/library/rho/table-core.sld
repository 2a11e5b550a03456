;;; What the libraries of hash tables share: making a table, finding a key, and walking. runtime/scheme/tables.h
;;; describes the table. This part calls the program's procedures, any of which may change it.
(define-library (rho table-core)
  (export hash-table? check-table check-procedure new-table make-table table-for table-like copy-table
          table-equality table-hash-function table-mutable?
          lookup store! remove! update! fold-entries for-each-entry)
  (import (rho hashing) (only (srfi 128) comparator? comparator-hashable? comparator-equality-predicate
                              comparator-hash-function))
  (begin
    (define (hash-table? x) (%has-shape x %hash-table))
    (define (check-table x) (require (hash-table? x) "a hash table" x))
    (define (check-procedure x) (require (procedure? x) "a procedure" x))

    ;; `hash` is as the program gave it, or #f. `hasher` takes one argument; only a table %by-procedures uses it.
    (define-record-type rules (make-rules equality hash hasher mutable?) rules?
      (equality rules-equality)
      (hash rules-hash)
      (hasher rules-hasher)
      (mutable? rules-mutable?))

    (define (rules-of table) (%field table 0))
    (define (table-equality table) (rules-equality (rules-of table)))
    (define (given-hash table) (rules-hash (rules-of table)))
    (define (table-hasher table) (rules-hasher (rules-of table)))
    (define (table-mutable? table) (rules-mutable? (rules-of table)))
    (define (table-hash-function table) (or (given-hash table) (usual-hash (table-equality table))))

    ;;; Making tables.

    ;; For an equivalence that the runtime knows.
    (define (new-table equivalence equality) (%new-table equivalence (make-rules equality #f #f #t)))

    (define (rules-like table mutable?)
      (make-rules (table-equality table) (given-hash table) (table-hasher table) mutable?))

    (define (table-like table) (%new-table (%table-equivalence table) (rules-like table #t)))
    (define (copy-table table mutable?) (%table-copy table (rules-like table mutable?)))

    (define (usual-hash equality)
      (cond ((eq? equality eq?) hash-by-identity)
            ((eq? equality eqv?) eqv-hash)
            ((eq? equality string=?) string-hash)
            ((eq? equality string-ci=?) string-ci-hash)
            ((eq? equality char-ci=?) char-ci-hash)
            (else default-hash)))

    ;; A program's own hash for `equal?` is kept: it may ignore a part of the key that changes.
    (define (equivalence-of equality hash)
      (cond ((eq? equality eq?) %by-eq)
            ((eq? equality eqv?) %by-eqv)
            ((eq? equality string=?) %by-string)
            ((and (eq? equality equal?) (or (not hash) (eq? hash default-hash))) %by-equal)
            (else %by-procedures)))

    (define (make-table equality hash hasher)
      (%new-table (equivalence-of equality hash) (make-rules equality hash hasher #t)))

    ;; Gives (hash key bound), or #f if that very call is refused for its number of arguments.
    (define (try-with-bound hash key)
      (let ((this-line (%field (%make-error "" '()) %error-line)))
        (guard (raised ((and (eq? (%error-kind raised) %count-error) (eq? (%field raised %error-line) this-line)) #f))
          (hash key %hash-bound))))

    ;; SRFI 69 passes a bound to a hash function, but many take only the key. The first call tells which kind this is.
    (define (hasher-of hash)
      (let ((style 'unknown))
        (lambda (key)
          (case style
            ((key-only) (hash key))
            ((with-bound) (hash key %hash-bound))
            (else (let ((result (try-with-bound hash key)))
                    (set! style (if result 'with-bound 'key-only))
                    (or result (hash key))))))))

    ;; Takes the arguments of make-hash-table as a list. Capacities and options for weakness are ignored.
    (define (table-for arguments)
      (let ((first (if (null? arguments) equal? (car arguments))))
        (cond ((comparator? first)
               (require (comparator-hashable? first) "a comparator with a hash function" first)
               (let ((hash (comparator-hash-function first)))
                 (make-table (comparator-equality-predicate first) hash hash)))
              ((exact-integer? first) (checked-count first) (new-table %by-equal equal?))
              ((not (procedure? first)) (%expected "a comparator or an equivalence procedure" first))
              ((and (pair? arguments) (pair? (cdr arguments)) (procedure? (cadr arguments)))
               (make-table first (cadr arguments) (hasher-of (cadr arguments))))
              (else (make-table first #f (usual-hash first))))))

    ;;; Finding a key. These are macros, so that each operation has the quick path in line.

    (define (hash-by-procedure table key) (checked-hash ((table-hasher table) key)))

    (define (locate-by-procedure table key hash)
      (let ((entries (%table-entries table)) (same? (table-equality table)))
        (let search ((position (%table-candidate table hash #f)))
          (and position
               (let ((found? (same? key (%entry-key entries position))))
                 (unless (still-at? table entries position)
                   (%complain "a hash table was changed by its own equivalence procedure" '()))
                 (if found? position (search (%table-candidate table hash position))))))))

    (define (still-at? table entries position) (and (eq? entries (%table-entries table)) (%is-entry entries position)))

    (define-syntax key-hash
      (syntax-rules ()
        ((_ table by key) (if (eq? by %by-procedures) (hash-by-procedure table key) (%hash by key)))))

    ;; The key's position, or #f.
    (define-syntax locate
      (syntax-rules ()
        ((_ table by key hash)
         (if (eq? by %by-procedures) (locate-by-procedure table key hash) (%table-find table by key hash)))))

    (define (value-at table position) (%entry-value (%table-entries table) position))

    ;; Checks the table, and binds the equivalence, the key's hash and its position. The equivalence is the table's
    ;; own where `wanted` is #f; Guile's procedures name another.
    (define-syntax with-position
      (syntax-rules ()
        ((_ (table key wanted) (by hash position) body)
         (begin
           (require (hash-table? table) "a hash table" table)
           (let* ((by (or wanted (%table-equivalence table)))
                  (hash (key-hash table by key))
                  (position (locate table by key hash)))
             body)))))

    (define-syntax lookup
      (syntax-rules ()
        ((_ (table key) more ...) (lookup (table key #f) more ...))
        ((_ (table key wanted) (value) if-present if-absent)
         (with-position (table key wanted) (by hash position)
           (if position (let ((value (value-at table position))) if-present) if-absent)))))

    (define-syntax store-at!
      (syntax-rules ()
        ((_ table position key hash value)
         (if position (%entry-set (%table-entries table) position value) (%table-add table key hash value)))))

    (define-syntax store!
      (syntax-rules ()
        ((_ (table key) value) (store! (table key #f) value))
        ((_ (table key wanted) value)
         (with-position (table key wanted) (by hash position) (store-at! table position key hash value)))))

    ;; Gives whether the key was there.
    (define-syntax remove!
      (syntax-rules ()
        ((_ (table key)) (remove! (table key #f)))
        ((_ (table key wanted))
         (with-position (table key wanted) (by hash position)
           (and position (begin (%table-remove table position) #t))))))

    (define (store-with-hash! table by key hash value)
      (let ((position (locate table by key hash))) (store-at! table position key hash value)))

    ;; Stores the value of one of the two expressions.
    (define-syntax update!
      (syntax-rules ()
        ((_ (table key) (old) if-present if-absent)
         (with-position (table key #f) (by hash position)
           (if position
               (let* ((entries (%table-entries table)) (old (%entry-value entries position)) (new if-present))
                 (if (still-at? table entries position)
                     (%entry-set entries position new)
                     (store-with-hash! table by key hash new)))
               (store-with-hash! table by key hash if-absent))))))

    ;;; Walking. A walk visits the keys that the table had at its start, unless they are removed before their turn.

    ;; Where the table now has the key of an entry of an array that it has left, or #f.
    (define (moved-position table entries position)
      (%table-find table %by-eq (%entry-key entries position) (%entry-hash entries position)))

    ;; `step` gives the next result. The walk ends early when `done?` holds.
    (define-syntax fold-entries
      (syntax-rules ()
        ((_ (key value table) (result first) step) (fold-entries (key value table) (result first) step #f))
        ((_ (key value table) (result first) step done?)
         (begin
           (check-table table)
           (let ((entries (%table-entries table)) (end (%table-end table)))
             (let loop ((position (%table-start table)) (result first))
               (if (or (eq? position end) done?)
                   result
                   (let ((now (cond ((not (%is-entry entries position)) #f)
                                    ((eq? entries (%table-entries table)) position)
                                    (else (moved-position table entries position)))))
                     (loop (%integer-add position 1)
                           (if now
                               (let ((key (%entry-key entries position)) (value (value-at table now))) step)
                               result))))))))))

    (define-syntax for-each-entry
      (syntax-rules ()
        ((_ (key value table) command) (fold-entries (key value table) (result (if #f #f)) (begin command result)))))))
