;;; SRFI 125: hash tables. Its procedures also take the arguments of SRFI 69's, and of MIT Scheme's.
(define-library (srfi 125)
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? hash-table-contains? (rename hash-table-contains? hash-table-exists?) hash-table-empty?
          hash-table=? hash-table-mutable? hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-delete! hash-table-intern! hash-table-update! hash-table-update!/default
          hash-table-pop! hash-table-clear!
          hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find hash-table-count
          hash-table-map hash-table-for-each (rename hash-table-for-each hash-table-walk) hash-table-map!
          hash-table-map->list hash-table-fold hash-table-prune!
          hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! (rename hash-table-union! hash-table-merge!) hash-table-intersection!
          hash-table-difference! hash-table-xor!
          (rename default-hash hash) string-hash string-ci-hash hash-by-identity
          hash-table-equivalence-function hash-table-hash-function)
  (import (rho hashing) (rho table-core) (only (srfi 128) comparator-equality-predicate))
  (begin
    ;;; Constructors.

    (define make-hash-table (case-lambda (() (new-table %by-equal equal?)) (arguments (table-for arguments))))

    (define (hash-table comparator . keys-and-values)
      (let ((table (table-for (list comparator))))
        (set-all! table keys-and-values)
        (require (= (* 2 (%table-count table)) (length keys-and-values)) "keys that differ" keys-and-values)
        (copy-table table #f)))

    (define (hash-table-unfold stop? mapper successor seed . arguments)
      (for-each check-procedure (list stop? mapper successor))
      (do ((table (table-for arguments)) (seed seed (successor seed)))
          ((stop? seed) table)
        (let-values (((key value) (mapper seed))) (set-one! table key value))))

    (define (alist->hash-table alist . arguments)
      (require (list? alist) "a list" alist)
      (let ((table (table-for arguments)))
        (for-each (lambda (pair) (add-if-absent! table (car pair) (cdr pair))) alist)
        table))

    (define hash-table-copy
      (lambda/optional (table) ((mutable? #f)) (begin (check-table table) (copy-table table (and mutable? #t)))))

    (define (hash-table-empty-copy table) (check-table table) (table-like table))

    ;;; Properties.

    (define (hash-table-size table) (check-table table) (%table-count table))
    (define (hash-table-empty? table) (eq? (hash-table-size table) 0))
    (define (hash-table-mutable? table) (check-table table) (table-mutable? table))
    (define (hash-table-equivalence-function table) (check-table table) (table-equality table))
    (define (hash-table-hash-function table) (check-table table) (table-hash-function table))

    (define (hash-table=? comparator a b)
      (let ((same? (if (procedure? comparator) comparator (comparator-equality-predicate comparator))))
        (and (= (hash-table-size a) (hash-table-size b))
             (fold-entries (key value a) (alike? #t)
               (lookup (b key) (other) (and (same? value other) #t) #f)
               (not alike?)))))

    ;;; One key.

    (define (missing key) (%complain "the hash table has no such key:" (list key)))

    (define (hash-table-contains? table key) (lookup (table key) (value) #t #f))
    (define (hash-table-ref/default table key default) (lookup (table key) (value) value default))

    ;; As in MIT Scheme, a `failure` of #f is as good as none.
    (define (fail-on key failure) (if failure (failure) (missing key)))
    (define (check-failure failure) (when failure (check-procedure failure)))

    (define hash-table-ref
      (case-lambda
        ((table key) (lookup (table key) (value) value (missing key)))
        ((table key failure) (check-failure failure) (lookup (table key) (value) value (fail-on key failure)))
        ((table key failure success)
         (check-failure failure)
         (check-procedure success)
         (lookup (table key) (value) (success value) (fail-on key failure)))))

    (define (set-one! table key value) (store! (table key) value))
    (define (delete-one! table key) (if (remove! (table key)) 1 0))
    (define (add-if-absent! table key value) (update! (table key) (old) old value))

    (define (set-all! table keys-and-values)
      (check-table table)
      (require (even? (length keys-and-values)) "a value for each key" keys-and-values)
      (do ((rest keys-and-values (cddr rest))) ((null? rest))
        (set-one! table (car rest) (cadr rest))))

    (define hash-table-set!
      (case-lambda
        ((table key value) (set-one! table key value))
        ((table . keys-and-values) (set-all! table keys-and-values))))

    (define hash-table-delete!
      (case-lambda
        ((table key) (delete-one! table key))
        ((table . keys)
         (check-table table)
         (do ((rest keys (cdr rest)) (count 0 (+ count (delete-one! table (car rest))))) ((null? rest) count)))))

    (define (hash-table-intern! table key failure)
      (check-procedure failure)
      (lookup (table key) (value) value (let ((value (failure))) (set-one! table key value) value)))

    (define hash-table-update!
      (case-lambda
        ((table key updater) (check-procedure updater) (update! (table key) (old) (updater old) (missing key)))
        ((table key updater failure)
         (check-procedure updater)
         (check-failure failure)
         (update! (table key) (old) (updater old) (updater (fail-on key failure))))
        ((table key updater failure success)
         (check-procedure updater)
         (set-one! table key (updater (hash-table-ref table key failure success))))))

    (define (hash-table-update!/default table key updater default)
      (check-procedure updater)
      (update! (table key) (old) (updater old) (updater default)))

    (define (hash-table-pop! table)
      (require (not (hash-table-empty? table)) "a hash table that is not empty" table)
      (let* ((entries (%table-entries table))
             (position (%table-start table))
             (key (%entry-key entries position))
             (value (%entry-value entries position)))
        (%table-remove table position)
        (values key value)))

    ;;; All keys. The SRFIs and MIT Scheme disagree on whether the table or the procedure comes first, so either may.

    (define (hash-table-clear! table) (check-table table) (%table-clear table))

    (define-syntax collect
      (syntax-rules () ((_ entry element) (reverse (fold-entries entry (found '()) (cons element found))))))

    (define (hash-table-keys table) (collect (key value table) key))
    (define (hash-table-values table) (collect (key value table) value))
    (define (hash-table->alist table) (collect (key value table) (cons key value)))
    (define (hash-table-entries table) (values (hash-table-keys table) (hash-table-values table)))

    (define-syntax in-either-order
      (syntax-rules ()
        ((_ (procedure table) body)
         (lambda (first second)
           (let* ((table-first? (or (hash-table? first) (procedure? second)))
                  (table (if table-first? first second))
                  (procedure (if table-first? second first)))
             (check-procedure procedure)
             body)))))

    (define hash-table-for-each (in-either-order (visit table) (for-each-entry (key value table) (visit key value))))
    (define hash-table-map->list (in-either-order (convert table) (collect (key value table) (convert key value))))

    (define hash-table-map!
      (in-either-order (convert table) (for-each-entry (key value table) (set-one! table key (convert key value)))))

    (define hash-table-prune!
      (in-either-order (unwanted? table)
        (for-each-entry (key value table) (when (unwanted? key value) (delete-one! table key)))))

    (define count-entries
      (in-either-order (counts? table)
        (fold-entries (key value table) (count 0) (if (counts? key value) (+ count 1) count))))

    (define hash-table-count
      (case-lambda ((table) (hash-table-size table)) ((counts? table) (count-entries counts? table))))

    (define (hash-table-find test table failure)
      (check-procedure test)
      (check-procedure failure)
      (or (fold-entries (key value table) (found #f) (test key value) found) (failure)))

    (define (fold-table combine seed table)
      (check-procedure combine)
      (fold-entries (key value table) (result seed) (combine key value result)))

    (define (hash-table-fold first second third)
      (if (procedure? first)
          (fold-table first second third)
          (begin (check-table first) (fold-table second third first))))

    (define (map-into! result convert table)
      (check-procedure convert)
      (for-each-entry (key value table) (set-one! result key (convert value)))
      result)

    (define hash-table-map
      (case-lambda
        ((convert table) (map-into! (hash-table-empty-copy table) convert table))
        ((convert comparator table) (map-into! (table-for (list comparator)) convert table))))

    ;;; Tables as sets.

    (define-syntax set-operation
      (syntax-rules () ((_ (a b) command) (lambda (a b) (check-table a) (check-table b) command a))))

    (define hash-table-union! (set-operation (a b) (for-each-entry (key value b) (add-if-absent! a key value))))

    (define hash-table-intersection!
      (set-operation (a b) (hash-table-prune! (lambda (key value) (not (hash-table-contains? b key))) a)))

    ;; It walks the smaller table.
    (define hash-table-difference!
      (set-operation (a b)
        (if (< (hash-table-size b) (hash-table-size a))
            (for-each-entry (key value b) (delete-one! a key))
            (hash-table-prune! (lambda (key value) (hash-table-contains? b key)) a))))

    (define hash-table-xor!
      (set-operation (a b) (for-each-entry (key value b) (unless (remove! (a key)) (set-one! a key value)))))))
