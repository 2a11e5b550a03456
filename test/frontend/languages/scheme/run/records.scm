;; RUN: %run %s | %exactly %s
(define (show . all) (write all) (newline))

(define-record-type point (make-point y x) point? (x point-x set-point-x!) (y point-y) (note note set-note!))
(define p (make-point 1 2))
(set-point-x! p 2.5)
(set-note! p 'seen)
(show (point-x p) (point-y p) (note p)) ; CHECK: (2.5 1 seen)
(show (map point? (list p 1 '(1) (vector 1) car)) (vector? p) (pair? p) (procedure? p))
;; CHECK: ((#t #f #f #f #f) #f #f #f)
(show (map point-y (map make-point '(1 2) '(3 4)))) ; CHECK: ((1 2))

(define-record-type nothing (make-nothing) nothing?)
(show (nothing? (make-nothing)) (nothing? p) (eq? (make-nothing) (make-nothing))) ; CHECK: (#t #f #f)
(show (guard (e (#t 'refused)) (point-x (make-nothing)))) ; CHECK: (refused)

;; Each evaluation of a definition makes a new type.
(define (new-type)
  (define-record-type box (wrap contents) box? (contents unwrap))
  (values wrap box? unwrap))
(define-values (wrap-a a? unwrap-a) (new-type))
(define-values (wrap-b b? unwrap-b) (new-type))
(show (a? (wrap-a 1)) (a? (wrap-b 1)) (unwrap-b (wrap-b 2)) (guard (e (#t 'refused)) (unwrap-a (wrap-b 1))))
;; CHECK: (#t #f 2 refused)

(define-syntax define-cell
  (syntax-rules () ((_ make get) (define-record-type cell (make value) cell? (value get)))))
(let ()
  (define-cell make-one one)
  (define-cell make-two two)
  (show (one (make-one 1)) (two (make-two 2)))) ; CHECK: (1 2)
