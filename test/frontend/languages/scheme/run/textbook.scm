;; RUN: %run %s | %exactly %s
(define (show . all) (write all) (newline))

(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(show (factorial 25)) ; CHECK: (15511210043330985984000000)

(define (queens n)
  (let place ((row 0) (placed '()))
    (define (safe? column)
      (let check ((rest placed) (distance 1))
        (or (null? rest)
            (and (not (memv (- (car rest) column) (list 0 distance (- distance))))
                 (check (cdr rest) (+ distance 1))))))
    (if (= row n)
        1
        (do ((column 0 (+ column 1))
             (sum 0 (if (safe? column) (+ sum (place (+ row 1) (cons column placed))) sum)))
            ((= column n) sum)))))
(show (queens 6)) ; CHECK: (4)

(define (make-account balance)
  (lambda (message amount)
    (case message
      ((deposit) (set! balance (+ balance amount)) balance)
      ((withdraw) (if (> amount balance) "too little" (begin (set! balance (- balance amount)) balance)))
      (else => list))))
(define account (make-account 100))
(show (account 'deposit 1/2)) ; CHECK: (201/2)
(show (account 'withdraw 200) (account 'rob 1)) ; CHECK: ("too little" (rob))

(define (fix f) ((lambda (x) (x x)) (lambda (x) (f (lambda (n) ((x x) n))))))
(show ((fix (lambda (fib) (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))) 15)) ; CHECK: (610)

(define (evaluate term scope)
  (cond ((symbol? term) (cdr (assq term scope)))
        ((not (pair? term)) term)
        ((eq? (car term) 'lambda)
         (lambda arguments (evaluate (caddr term) (append (map cons (cadr term) arguments) scope))))
        (else (apply (evaluate (car term) scope) (map (lambda (part) (evaluate part scope)) (cdr term))))))
(show (evaluate '(((lambda (x) (lambda (y) (minus x y))) 50) 8) `((minus . ,-)))) ; CHECK: (42)

(define (square-root x) (do ((guess 1.0 (/ (+ guess (/ x guess)) 2)) (i 0 (+ i 1))) ((= i 10) guess)))
(show (square-root 144)) ; CHECK: (12.0)

;; Each turn of a loop has variables of its own.
(show (map (lambda (f) (f)) (do ((i 0 (+ i 1)) (all '() (cons (lambda () (set! i (* i 2)) i) all))) ((= i 3) all))))
;; CHECK: ((4 2 0))
(show (letrec ((even (lambda (n) (or (= n 0) (odd (- n 1))))) (odd (lambda (n) (and (> n 0) (even (- n 1))))))
        (even 11))
      (letrec* ((a 1) (b (+ a 1))) b) (let* ((x 1) (x (+ x 1))) x) (let - ((n (- 1))) n))
;; CHECK: (#f 2 2 -1)
(show (cond ((assv 2 '((2 . b))) => cdr)) (cond (#f) (3)) (and) (or) (case 2.0 ((2) 'exact) ((2.0) 'inexact)))
;; CHECK: (b 3 #t #f inexact)
(define count (case-lambda (() 0) ((a) 1) ((a b c d e f) (list a f)) ((a . more) more)))
(show (count) (count 1) (count 1 2) (count 1 2 3 4 5 6) (apply count 1 2 '(3 4 5 6 7)))
;; CHECK: (0 1 (2) (1 6) (2 3 4 5 6 7))
(show `(1 ,@(list 2 3) #(a ,@'(b c) ,(+ 2 2)) . ,(+ 2 3)) (equal? `(a `(b ,(c ,(+ 1 2)))) '(a `(b ,(c 3)))))
;; CHECK: ((1 2 3 #(a b c 4) . 5) #t)
(show `(a b c d e f g h i j k l m n o p q ,(+ 1 2) r ,@'(s) #(a b c d e f g h i j k l m n o p q ,1) . t))
;; CHECK: ((a b c d e f g h i j k l m n o p q 3 r s #(a b c d e f g h i j k l m n o p q 1) . t))

;; A second definition at the top level assigns.
(define (version) 1)
(define (ask) (version))
(show (ask)) ; CHECK: (1)
(define (version) 2)
(show (ask)) ; CHECK: (2)

;; The standard procedures do not see a program's own.
(define (reverse x) 'mine)
(show (reverse 1) (list->string (map char-upcase (string->list "ab")))) ; CHECK: (mine "AB")
