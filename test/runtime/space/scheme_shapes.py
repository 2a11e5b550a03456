"""The parts of Scheme programs with a bounded live set; see shapes.py."""

from shapes import Language

# A producer's continuation holds the frames of its first caller. So that is the top level, which drops item 0.
SUPPLIES = {
    "counter": "(define made~ 0) (define (supply~) (set! made~ (+ made~ 1)) (new-item~ made~))",
    "closure": "(define supply~ (let ((i 0)) (lambda () (set! i (+ i 1)) (new-item~ i))))",
    "generator": """
(define return~ #f)
(define (resume~ ignored)
  (do ((i 0 (+ i 1))) (#f) (call/cc (lambda (k) (set! resume~ k) (return~ (new-item~ i))))))
(define (supply~) (call/cc (lambda (k) (set! return~ k) (resume~ #f))))
(supply~)""",
    "swapped continuations": """
(define (produce~ k)
  (let loop ((i 0) (k k)) (loop (+ i 1) (call/cc (lambda (me) (k (cons (new-item~ i) me)))))))
(define other~ produce~)
(define (supply~) (let ((message (call/cc other~))) (set! other~ (cdr message)) (car message)))
(supply~)""",
    "srfi 158": """
(define supply~ (gmap new-item~ (make-coroutine-generator (lambda (yield) (do ((i 0 (+ i 1))) (#f) (yield i))))))
(supply~)""",
    "cache": """
(define cache~ (make-hash-table))
(define made~ 0)
(define (supply~)
  (set! made~ (+ made~ 1))
  (hash-table-set! cache~ made~ (new-item~ made~))
  (hash-table-delete! cache~ (- made~ 20))
  (hash-table-ref cache~ made~))""",
}

CHAINS = {
    "queue": """
(define last~ #f)
(define (add~) (let ((node (list (supply~)))) (set-cdr! last~ node) (set! last~ node)))
(define (start~) (let ((node (list (supply~)))) (set! last~ node) (add~) (add~) node))
(define item~ car)
(define (next~ node) (add~) (cdr node))""",
    "records": """
(define-record-type node~ (new-node~ item link) node?~ (item item~) (link link~ set-link!~))
(define (start~) (new-node~ (supply~) #f))
(define (next~ node) (set-link!~ node (start~)) (link~ node))""",
    "promises": """
(define (start~) (let ((item (supply~))) (cons item (delay (start~)))))
(define (item~ s) (car s))
(define (next~ s) (force (cdr s)))""",
    "mapped promises": """
(define (items~) (let ((item (supply~))) (cons item (delay-force (make-promise (items~))))))
(define (map~ f s) (cons (f (car s)) (delay (map~ f (next~ s)))))
(define (start~) (map~ values (items~)))
(define (item~ s) (car s))
(define (next~ s) (force (cdr s)))""",
    "srfi 41": """
(define-stream (items~) (let ((item (supply~))) (stream-cons item (items~))))
(define (start~) (stream-filter vector? (stream-map values (items~))))
(define item~ stream-car)
(define (next~ s) (stream-cdr s))""",
}

WALKS = {
    "do": """
(define (walk~ s n) (do ((s s (next~ s)) (i 0 (+ i 1)) (sum 0 (+ sum (number~ s)))) ((= i n) sum)))""",
    "assignment": """
(define (walk~ s n)
  (let ((sum 0)) (do ((i 0 (+ i 1))) ((= i n) sum) (set! sum (+ sum (number~ s))) (set! s (next~ s)))))""",
    "tail calls": """
(define (ping~ s n sum) (if (= n 0) sum (let ((x (number~ s))) (pong~ n (+ sum x) 1 2 (next~ s)))))
(define (pong~ n sum a b s) (ping~ s (- n (- b a)) sum))
(define (walk~ s n) (ping~ s n 0))""",
    "closure": """
(define (walk~ s n)
  (let ((take! (lambda () (let ((x (number~ s))) (set! s (next~ s)) x))))
    (let loop ((i 0) (sum 0)) (if (= i n) sum (loop (+ i 1) (+ sum (car (map (lambda (f) (f)) (list take!)))))))))""",
    "trampoline": """
(define (step~ s n sum) (if (= n 0) sum (let ((x (number~ s))) (lambda () (step~ (next~ s) (- n 1) (+ sum x))))))
(define (walk~ s n) (let bounce ((r (step~ s n 0))) (if (procedure? r) (bounce (r)) r)))""",
    "delay-force": """
(define (step~ s n sum)
  (delay-force (if (= n 0) (delay sum) (let ((x (number~ s))) (step~ (next~ s) (- n 1) (+ sum x))))))
(define (walk~ s n) (force (step~ s n 0)))""",
    "values": """
(define (pop~ s) (let ((x (number~ s))) (values x (next~ s))))
(define (walk~ s n)
  (let loop ((s s) (n n) (sum 0)) (if (= n 0) sum (let-values (((x s) (pop~ s))) (loop s (- n 1) (+ sum x))))))""",
}

CALLS = {
    "nested": "(define (OUTER s n) (- (INNER s n) 0))",
    "used before": "(define (OUTER s n) (let* ((x (number~ s)) (sum (INNER s n))) (* x sum)))",
    "other branch": "(define (OUTER s n) (if (< n 0) (number~ s) (+ 0 (INNER s n))))",
    "unknown callee": "(define (OUTER s n) (+ 0 ((vector-ref (vector INNER #f) (quotient 1 n)) s n)))",
    "local function": "(define (OUTER s n) (define (go m) (+ 0 (INNER s m))) (if (< n 0) (go 0) (+ 0 (go n))))",
    "thunk": "(define (OUTER s n) (+ 0 ((vector-ref (vector (lambda () (+ 0 (INNER s n))) #f) (quotient 1 n)))))",
    "late capture": """
(define (OUTER s n)
  (+ 0 ((vector-ref (vector (lambda () (let ((sum (INNER s n))) (max sum n))) #f) (quotient 1 n)))))""",
    "apply": "(define (OUTER s n) (+ 0 (apply INNER (list s n))))",
    "rest list": "(define (OUTER . all) (+ 0 (INNER (car all) (cadr all))))",
    "values": "(define (OUTER s n) (+ 0 (call-with-values (lambda () (values s n)) INNER)))",
    "call/cc": "(define (OUTER s n) (+ 0 (call/cc (lambda (k) (k (INNER s n))))))",
    "dynamic-wind": "(define (OUTER s n) (dynamic-wind list (lambda () (INNER s n)) list))",
    "guard": "(define (OUTER s n) (guard (e ((number? e) e)) (raise (INNER s n))))",
    "parameterize": "(define (OUTER s n) (parameterize (((make-parameter 0) 1)) (INNER s n)))",
    "for-each": "(define (OUTER s n) (let ((sum 0)) (for-each (lambda (s) (set! sum (INNER s n))) (list s)) sum))",
    "map": "(define (OUTER s n) (cadr (map (lambda (s) (and s (INNER s n))) (list #f s #f))))",
}

LANGUAGE = Language(
    ".scm", SUPPLIES, CHAINS, WALKS, CALLS,
    opening="""(import (scheme base) (scheme lazy) (scheme read) (scheme write) (srfi 41) (srfi 69) (srfi 158))
(define seed (read))
(define count (read))
""",
    program="""
(define (new-item~ i) (make-vector BALLAST i))
(define (number~ node) (vector-ref (item~ node) 0))
DEFINITIONS
(when (= seed SEED) (display (OUTER (start~) count)) (newline))
""")
