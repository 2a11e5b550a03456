;;; The hash tables of MIT Scheme, Guile and Chez Scheme. They are all SRFI 125's, under other names.
(define-library (rho hash-tables)
  (export
   ;; What MIT Scheme shares with SRFI 125.
   make-hash-table hash-table hash-table-unfold alist->hash-table hash-table? hash-table-contains? hash-table-exists?
   hash-table-empty? hash-table=? hash-table-mutable? hash-table-ref hash-table-ref/default hash-table-set!
   hash-table-delete! hash-table-intern! hash-table-update! hash-table-update!/default hash-table-pop!
   hash-table-clear! hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find
   hash-table-count hash-table-map hash-table-for-each hash-table-walk hash-table-map! hash-table-map->list
   hash-table-fold hash-table-prune! hash-table-copy hash-table-empty-copy hash-table->alist hash-table-union!
   hash-table-merge! hash-table-intersection! hash-table-difference! hash-table-xor!
   hash-table-equivalence-function hash-table-hash-function
   hash string-hash string-ci-hash symbol-hash char-hash hash-by-identity
   ;; MIT Scheme's own.
   make-equal-hash-table make-string-hash-table make-strong-eqv-hash-table make-strong-eq-hash-table
   (rename make-strong-eqv-hash-table make-eqv-hash-table)
   (rename make-strong-eqv-hash-table make-key-weak-eqv-hash-table)
   (rename make-strong-eq-hash-table make-eq-hash-table)
   (rename make-strong-eq-hash-table make-key-weak-eq-hash-table)
   (rename make-strong-eq-hash-table make-symbol-hash-table)
   hash-table-constructor hash-table/lookup hash-table/clean! (rename hash-table/clean! hash-table-clean!)
   (rename hash-table-ref/default hash-table/get) (rename hash-table-set! hash-table/put!)
   (rename hash-table-delete! hash-table/remove!) (rename hash-table-size hash-table/count)
   (rename hash-table-keys hash-table/key-list) (rename hash-table-values hash-table/datum-list)
   (rename hash-table-clear! hash-table/clear!) (rename hash-table-for-each hash-table/for-each)
   (rename hash-table-intern! hash-table/intern!)
   (rename hash equal-hash) (rename hash equal-hash-mod) (rename hash-by-identity eq-hash)
   (rename hash-by-identity eq-hash-mod) eqv-hash (rename eqv-hash eqv-hash-mod) (rename string-hash string-hash-mod)
   ;; Guile's.
   hash-ref hash-set! hash-remove! hashq-ref hashq-set! hashq-remove! hashv-ref hashv-set! hashv-remove!
   (rename hash-table-clear! hash-clear!) (rename hash-table-count hash-count) (rename hash-table-fold hash-fold)
   (rename hash-table-for-each hash-for-each) (rename hash-table-map->list hash-map->list)
   ;; Chez Scheme's, which are those of R6RS.
   make-hashtable (rename make-strong-eq-hash-table make-eq-hashtable)
   (rename make-strong-eqv-hash-table make-eqv-hashtable) (rename make-strong-eq-hash-table make-weak-eq-hashtable)
   (rename hash-table? hashtable?) (rename hash-table-size hashtable-size) (rename hash-table-ref/default hashtable-ref)
   (rename hash-table-set! hashtable-set!) (rename hash-table-delete! hashtable-delete!)
   (rename hash-table-contains? hashtable-contains?) (rename hash-table-update!/default hashtable-update!)
   (rename hash-table-copy hashtable-copy) (rename hash-table-mutable? hashtable-mutable?)
   (rename hash-table-equivalence-function hashtable-equivalence-function)
   (rename hash-table-hash-function hashtable-hash-function)
   hashtable-clear! hashtable-keys hashtable-values hashtable-entries)
  (import (srfi 125) (only (rho hashing) symbol-hash char-hash eqv-hash) (rho table-core))
  (begin
    ;;; MIT Scheme.

    ;; A table grows as it needs, so a capacity is only checked.
    (define (check-capacity capacity) (when capacity (checked-count capacity)))

    (define-syntax constructor
      (syntax-rules () ((_ table) (lambda/optional () ((capacity #f)) (begin (check-capacity capacity) table)))))

    (define make-equal-hash-table (constructor (new-table %by-equal equal?)))
    (define make-strong-eqv-hash-table (constructor (new-table %by-eqv eqv?)))
    (define make-strong-eq-hash-table (constructor (new-table %by-eq eq?)))
    (define make-string-hash-table (constructor (new-table %by-string string=?)))

    (define (hash-table-constructor . arguments)
      (let ((model (table-for arguments))) (constructor (table-like model))))

    (define (hash-table/lookup table key if-found if-not-found) (hash-table-ref table key if-not-found if-found))

    ;; No table is weak, so none has dead entries to drop.
    (define (hash-table/clean! table) (check-table table))

    ;;; Guile, where the procedure, and not the table, says how keys are compared.

    (define-syntax getter
      (syntax-rules ()
        ((_ by) (lambda/optional (table key) ((default #f)) (lookup (table key by) (value) value default)))))

    (define-syntax setter (syntax-rules () ((_ by) (lambda (table key value) (store! (table key by) value) value))))

    ;; It gives the pair of the key and its value, or #f.
    (define-syntax remover
      (syntax-rules ()
        ((_ by)
         (lambda (table key) (lookup (table key by) (value) (and (remove! (table key by)) (cons key value)) #f)))))

    (define hash-ref (getter #f))
    (define hash-set! (setter #f))
    (define hash-remove! (remover #f))
    (define hashq-ref (getter %by-eq))
    (define hashq-set! (setter %by-eq))
    (define hashq-remove! (remover %by-eq))
    (define hashv-ref (getter %by-eqv))
    (define hashv-set! (setter %by-eqv))
    (define hashv-remove! (remover %by-eqv))

    ;;; Chez Scheme.

    (define make-hashtable
      (lambda/optional (hash same?) ((capacity #f))
        (begin (check-procedure hash) (check-procedure same?) (check-capacity capacity) (make-table same? hash hash))))

    (define hashtable-clear!
      (lambda/optional (table) ((capacity #f)) (begin (check-capacity capacity) (hash-table-clear! table))))

    (define (hashtable-keys table) (list->vector (hash-table-keys table)))
    (define (hashtable-values table) (list->vector (hash-table-values table)))
    (define (hashtable-entries table) (values (hashtable-keys table) (hashtable-values table)))))
