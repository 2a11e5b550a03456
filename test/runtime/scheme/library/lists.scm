;; RUN: %like-guile %s
(import (scheme base) (scheme write) (scheme cxr))
(define-syntax show (syntax-rules () ((_ part ...) (begin (begin (write part) (display " ")) ... (newline)))))

(show (cons 1 2) (car '(1 2)) (cdr '(1 2)) (pair? '(1)) (pair? '()) (null? '()) (null? 0) (list) (list 1 2))
(show (list? '(1)) (list? '(1 . 2)) (make-list 2 'a) (length '(1 2 3)) (reverse '(1 (2 3) 4)))
(show (append) (append '(1) 2) (append '(1) '() '(2 3) '(4)) (list-tail '(1 2 3) 2) (list-ref '(a b c) 1))
(let* ((original (list 1 2 3)) (copy (list-copy original)))
  (set-car! copy 'first)
  (list-set! copy 1 'second)
  (set-cdr! (cddr copy) 'end)
  (show original copy))
(show (memq 'c '(a c d)) (memq 'z '(a)) (memv 1.5 '(1 1.5 2)) (member '(1) '(a (1) b)) (member 2.0 '(1 2 3) =))
(show (assq 'b '((a 1) (b 2))) (assv 5 '((2 3))) (assoc "b" '(("b" . 1))) (assoc 2.0 '((1 a) (2 b)) =))
(show (map - '(1 2)) (map + '(1 2 3) '(10 20)) (map list '(1) '(2) '(3)) (apply + 1 2 '(3 4)))
(for-each (lambda (a b) (show a b)) '(1 2) '(x y))

;; Each leaf of this tree is another number.
(define (tree depth first)
  (if (= depth 0) first (cons (tree (- depth 1) (* 2 first)) (tree (- depth 1) (+ (* 2 first) 1)))))
(let ((t (tree 2 0))) (show (caar t) (cadr t) (cdar t) (cddr t)))
(let ((t (tree 3 0))) (show (caaar t) (caadr t) (cadar t) (caddr t) (cdaar t) (cdadr t) (cddar t) (cdddr t)))
(let ((t (tree 4 0)))
  (show (caaaar t) (caaadr t) (caadar t) (caaddr t) (cadaar t) (cadadr t) (caddar t) (cadddr t))
  (show (cdaaar t) (cdaadr t) (cdadar t) (cdaddr t) (cddaar t) (cddadr t) (cdddar t) (cddddr t)))

(show (eq? 'a 'a) (eq? (list 1) (list 1)) (eqv? 2.0 2.0) (eqv? 2 2.0) (equal? '#(1 "a") (vector 1 "a")) (equal? 1 2))
(show (not #f) (not 0) (boolean? #f) (boolean? '()) (boolean=? #t #t #t) (boolean=? #t #f))
(show (symbol? 'a) (symbol? "a") (symbol=? 'a 'a 'b) (symbol=? 'a 'a) (symbol->string 'ab) (string->symbol "cd"))
