;;; Guile's and MIT Scheme's procedures on association lists, and MIT's tables that are made of them.

(define-library (rho associations)
  (export 1d-table/alist 1d-table/get 1d-table/lookup 1d-table/put! 1d-table/remove! 1d-table? make-1d-table
          2d-get 2d-get-alist-x 2d-get-alist-y 2d-put! 2d-remove!
          acons assoc-ref assq-ref assv-ref assoc-set! assq-set! assv-set!
          assoc-remove! assq-remove! assv-remove! del-assoc del-assq del-assv
          (rename del-assoc del-assoc!) (rename del-assq del-assq!) (rename del-assv del-assv!))
  (begin
    (define (acons key value pairs) (cons (cons key value) pairs))

    (define (value-of pair) (and pair (cdr pair)))
    (define (assq-ref pairs key) (value-of (assq key pairs)))
    (define (assv-ref pairs key) (value-of (assv key pairs)))
    (define (assoc-ref pairs key) (value-of (assoc key pairs)))

    (define (with-value find pairs key value)
      (let ((pair (find key pairs)))
        (if pair (begin (set-cdr! pair value) pairs) (acons key value pairs))))

    (define (assq-set! pairs key value) (with-value assq pairs key value))
    (define (assv-set! pairs key value) (with-value assv pairs key value))
    (define (assoc-set! pairs key value) (with-value assoc pairs key value))

    (define (without-pair unwanted pairs) (filter (lambda (pair) (not (eq? pair unwanted))) pairs))
    (define (assq-remove! pairs key) (without-pair (assq key pairs) pairs))
    (define (assv-remove! pairs key) (without-pair (assv key pairs) pairs))
    (define (assoc-remove! pairs key) (without-pair (assoc key pairs) pairs))

    (define (without-key same? key pairs) (filter (lambda (pair) (not (same? key (car pair)))) pairs))
    (define (del-assq key pairs) (without-key eq? key pairs))
    (define (del-assv key pairs) (without-key eqv? key pairs))
    (define (del-assoc key pairs) (without-key equal? key pairs))

    ;;; Tables of one key.

    (define-record-type 1d-table (new-table pairs) 1d-table? (pairs table-pairs set-table-pairs!))

    (define (make-1d-table) (new-table '()))
    (define (1d-table/put! table key value) (set-table-pairs! table (assv-set! (table-pairs table) key value)))
    (define (1d-table/remove! table key) (set-table-pairs! table (del-assv key (table-pairs table))))
    (define (1d-table/alist table) (map (lambda (pair) (cons (car pair) (cdr pair))) (table-pairs table)))

    (define (1d-table/lookup table key if-found if-missing)
      (let ((pair (assv key (table-pairs table)))) (if pair (if-found (cdr pair)) (if-missing))))

    (define (1d-table/get table key default) (1d-table/lookup table key values (lambda () default)))

    ;;; The one table of two keys. It has a table for each first key.

    (define rows (make-1d-table))
    (define (row-of x) (1d-table/lookup rows x values make-1d-table))
    (define (2d-put! x y value) (let ((row (row-of x))) (1d-table/put! row y value) (1d-table/put! rows x row)))
    (define (2d-get x y) (1d-table/get (row-of x) y #f))
    (define (2d-remove! x y) (1d-table/remove! (row-of x) y))
    (define (2d-get-alist-x x) (1d-table/alist (row-of x)))

    (define (2d-get-alist-y y)
      (fold-right (lambda (row found)
                    (1d-table/lookup (cdr row) y (lambda (value) (acons (car row) value found)) (lambda () found)))
                  '()
                  (table-pairs rows)))))
