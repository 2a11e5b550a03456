;; RUN: guile-3.0 --use-srfi=1 --no-auto-compile %s > %t.expected 2> %t.warnings
;; RUN: rhoc -i %s 2>&1 | diff %t.expected -
;; RUN: rhoc -O0 %s -o %t && %t | diff %t.expected -
(define (show . parts) (write parts) (newline))

(define-macro (swap! a b) (let ((held (gensym))) `(let ((,held ,a)) (set! ,a ,b) (set! ,b ,held))))
(define held 1)
(define other 2)
(swap! held other)
(show held other)

;; It is not hygienic.
(define-macro aif (lambda (test then else) `(let ((it ,test)) (if it ,then ,else))))
(show (aif (assv 2 '((1 . a) (2 . b))) (cdr it) 'none))

;; A transformer may use the definitions above it, the standard library and SRFI 1.
(define prefix "get-")
(define (getter name) (string->symbol (string-append prefix (symbol->string name))))
(define-macro (define-getters . names)
  (cons 'begin (map (lambda (name i) `(define (,(getter name) row) (list-ref row ,i))) names (iota (length names)))))
(define-getters x y z)
(show (get-z '(1 2 3)) (getter 'w))

(define-macro (my-let* bindings . body)
  (fold-right (lambda (binding inner) `((lambda (,(first binding)) ,inner) ,(second binding))) `(begin ,@body) bindings))
(show (my-let* ((a 1) (b (+ a 1))) (* a b)))

(define-macro (facts n)
  (define (factorial n) (if (zero? n) 1 (* n (factorial (- n 1)))))
  (do ((i n (- i 1)) (all '() (cons (factorial i) all)))
      ((< i 1) `',(list all (filter even? all) (apply max all) (reverse all) (modulo -7 2) (quotient -7 2) (abs -3)))))
(show (facts 5))

(defmacro kind (x)
  (cond ((integer? x) ''integer) ((string? x) ''string) ((vector? x) `'#(,@(vector->list x) end))
        ((member x '((a "b"))) ''listed)
        (else (case x ((a b) ''letter) (else ''other)))))
(show (kind 1) (kind "s") (kind #(1)) (kind (a "b")) (kind b) (kind c))

(define-macro (my-or . tests) (if (null? tests) #f `(let ((v ,(car tests))) (if v v (my-or ,@(cdr tests))))))
(define (local) (define-macro (twice form) `(begin ,form ,form)) (twice (show (my-or #f 3))))
(local)

(define-macro (without-ends name)
  (let ((text (symbol->string name))) (list 'quote (string->symbol (substring text 1 (- (string-length text) 1))))))
(show (without-ends <point>))
