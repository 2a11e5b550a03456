;; Continuations: the leaves of a tree are handed out one by one, and a search leaves early.
(define (tree depth) (if (= depth 0) 1 (cons (tree (- depth 1)) (tree (- depth 1)))))

(define (leaves tree)
  (define caller #f)
  (define (walk node)
    (if (pair? node)
        (begin (walk (car node)) (walk (cdr node)))
        (call/cc (lambda (here) (set! resume here) (caller node)))))
  (define resume (lambda (ignored) (walk tree) (caller #f)))
  (lambda () (call/cc (lambda (back) (set! caller back) (resume #f)))))

(define (first-above limit elements)
  (call/cc (lambda (return) (for-each (lambda (x) (if (> x limit) (return x))) elements) 0)))

(define next (leaves (tree 22)))
(display (do ((leaf (next) (next)) (sum 0 (+ sum (first-above leaf '(0 1 2 3))))) ((not leaf) sum)))
