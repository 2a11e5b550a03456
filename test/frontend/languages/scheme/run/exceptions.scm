;; RUN: %run %s | %exactly %s
(define (show . all) (write all) (newline))
(define trail '())
(define (note x) (set! trail (cons x trail)))
(define (show-trail) (apply show (reverse trail)) (set! trail '()))
(define (within name thunk) (dynamic-wind (lambda () (note `(in ,name))) thunk (lambda () (note `(out ,name)))))

(show (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e)))) (error "bad" 1 "a")))
;; CHECK: (("bad" 1 "a"))
(show (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((b . 1))))) ; CHECK: ((b . 1))
(show (guard (e ((string? e) 'outer)) (guard (e ((number? e) 'inner)) (raise "text")))) ; CHECK: (outer)
(show (with-exception-handler (lambda (e) (* e 2)) (lambda () (+ 1 (raise-continuable 20))))) ; CHECK: (41)

;; A handler runs with the outer handler installed, and must not return from `raise`.
(show (with-exception-handler
       (lambda (e) (list 'outer e))
       (lambda () (with-exception-handler (lambda (e) (raise-continuable (+ e 1))) (lambda () (raise-continuable 1))))))
;; CHECK: ((outer 2))
(show (guard (e (#t (eq? e 'first))) (with-exception-handler list (lambda () (raise 'first))))) ; CHECK: (#f)

;; A guard with no clause for it raises again where the first raise was.
(note (with-exception-handler
       (lambda (e) 10)
       (lambda () (guard (e ((begin (note 'test) #f) 0)) (within 'a (lambda () (+ 1 (raise-continuable 0))))))))
(show-trail) ; CHECK: ((in a) (out a) test (in a) (out a) 11)
(guard (e (#t (note e))) (within 'a (lambda () (within 'b (lambda () (raise 'up))))))
(show-trail) ; CHECK: ((in a) (in b) (out b) (out a) up)
(show (guard (e (#t e)) (dynamic-wind list (lambda () (raise 'body)) (lambda () (raise 'after))))) ; CHECK: (after)

(define (fails? thunk) (guard (e (#t (error-object? e))) (thunk) 'returned))
(define (hide x) (car (list x)))
(show (fails? (lambda () (car (hide 1)))) (fails? (lambda () (vector-ref (vector) 0))) (fails? (lambda () (/ 1 0)))
      (fails? (lambda () ((hide 1)))) (fails? (lambda () ((hide car)))) (fails? (lambda () (+ 'a 1))))
;; CHECK: (#t #t #t #t #t #t)
(show (guard (e (#t (list (file-error? e) (read-error? e)))) (open-input-file "absent"))
      (guard (e (#t (list (file-error? e) (read-error? e)))) (read (open-input-string "(1"))))
;; CHECK: ((#t #f) (#f #t))

(dynamic-wind list (lambda () (exit 3)) (lambda () (show 'leaving))) ; CHECK: (leaving)
;; CHECK: exit 3
