;; RUN: %run %s | %exactly %s
(define (show . all) (write all) (newline))

(define-syntax swap! (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))
(show (let ((held 1) (let 2)) (swap! held let) (list held let))) ; CHECK: ((2 1))

(define-syntax either (syntax-rules () ((_) #f) ((_ a b ...) (let ((t a)) (if t t (either b ...))))))
(show (let ((t 5) (if list)) (either #f t))) ; CHECK: (5)
(show (let ((else #f)) (cond (else 'wrong) (#t 'right))) (let ((=> 1)) (cond (#t => 2)))) ; CHECK: (right 2)
(show (let ((unquote 1)) `(,x))) ; CHECK: (((unquote x)))
(show (let ((loop 7) (append 0) (cons 0)) (do ((i 0 (+ i 1))) ((= i 1) `(,@(list loop) ,i))))) ; CHECK: ((7 1))

(define-syntax arrow? (syntax-rules (to) ((_ to) #t) ((_ other) #f)))
(show (arrow? to) (let ((to 1)) (arrow? to)) (arrow? "to")) ; CHECK: (#t #f #f)

(show (let ((x 'outer)) (let-syntax ((get (syntax-rules () ((_) x)))) (let ((x 'inner)) (get))))) ; CHECK: (outer)
(define-syntax which (syntax-rules () ((_) 'global)))
(show (let-syntax ((which (syntax-rules () ((_) 'local))) (ask (syntax-rules () ((_) (which))))) (ask))
      (letrec-syntax ((which (syntax-rules () ((_) 'local))) (ask (syntax-rules () ((_) (which))))) (ask))
      (let ((which (lambda () 'variable))) (which)))
;; CHECK: (global local variable)

;; Each use brings in names of its own.
(define-syntax gather
  (syntax-rules ()
    ((_ () (name value) ...) ((lambda (name ...) (list name ...)) value ...))
    ((_ (first more ...) done ...) (gather (more ...) done ... (t first)))))
(show (gather (1 2 3))) ; CHECK: ((1 2 3))
(define-syntax define-counter
  (syntax-rules () ((_ next) (begin (define state 0) (define (next) (set! state (+ state 1)) state)))))
(let ((state 'mine))
  (define-counter a)
  (define-counter b)
  (a)
  (show (a) (b) state)) ; CHECK: (2 1 mine)

(define-syntax define-lister
  (syntax-rules () ((_ name tag) (define-syntax name (syntax-rules () ((_ x (... ...)) '(tag x (... ...))))))))
(define-lister labelled label)
(show (labelled 1 2)) ; CHECK: ((label 1 2))

(define-syntax shapes
  (syntax-rules ()
    ((_ #(a b ...)) '(b ... a))
    ((_ (a b ...) ...) '((a ...) (b ... ...) (b ... a) ...))
    ((_ _ middle ... last . tail) '(last tail middle ...))))
(show (shapes #(1 2 3)) (shapes (a 1 2) (b) (c 3)) (shapes 1 2 3 4 . 5))
;; CHECK: ((2 3 1) ((a b c) (1 2 3) (1 2 a) (b) (3 c)) (4 5 2 3))
(define-syntax dots (syntax-rules etc () ((_ ... x etc) '(x etc ...))))
(show (dots 1 2 3)) ; CHECK: ((2 3 1))

;; Constants in patterns match by value.
(define-syntax kind
  (syntax-rules ()
    ((_ 1.5) 'double) ((_ 1/2) 'ratio) ((_ 2) 'two) ((_ "a") 'text) ((_ #\a) 'letter) ((_ 18446744073709551616) 'big)
    ((_ x) 'other)))
(show (kind 1.50) (kind 1/2) (kind #x2) (kind "a") (kind #\a) (kind 18446744073709551616) (kind 2.0) (kind 0.5))
;; CHECK: (double ratio two text letter big other other)

(define-syntax quoted (syntax-rules () ((_ x) (case x ((name) '(name #(name))) (else #f)))))
(show (equal? (quoted 'name) '(name #(name)))) ; CHECK: (#t)
(define (later)
  (define-syntax call-helper (syntax-rules () ((_) (helper))))
  (define (first) (call-helper))
  (define (helper) 'found)
  (first))
(show (later)) ; CHECK: (found)
