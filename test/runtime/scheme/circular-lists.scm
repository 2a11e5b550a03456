;; A circular list where a finite one is needed is an error. Some procedures look only after a million elements.
;; RUN: %fresh && rhoc -O0 %s -o program && ./program | %exactly %s
(define (ring . elements) (set-cdr! (last-pair elements) elements) elements)
(define pairs (cons '(0) (ring '(1) '(2))))
(define-syntax try
  (syntax-rules ()
    ((_ form ...) (begin (write (list (guard (raised ((error-object? raised) 'error)) form) ...)) (newline)))))

(try (length pairs) (reverse pairs) (append pairs '()) (list-copy pairs)) ; CHECK: (error error error error)
(try (memq 3 pairs) (memv 3 pairs) (member 3 pairs)) ; CHECK: (error error error)
(try (assq 3 pairs) (assv 3 pairs) (assoc 3 pairs)) ; CHECK: (error error error)
(try (map car pairs) (map eq? pairs pairs) (map void pairs pairs pairs)) ; CHECK: (error error error)
(try (for-each car pairs) (for-each eq? pairs pairs)) ; CHECK: (error error)
(try (apply list pairs) (list->vector pairs) (list->string (ring #\a))) ; CHECK: (error error error)

(define long (make-list 1000002 1))
(try (assq 2 pairs) (list-ref pairs 5) (length (map + (ring 1) long)) (length (map + (ring 1) (ring 1) long))
     (last-pair (list-copy (append long 'end)))) ; CHECK: ((2) (1) 1000002 1000002 (1 . end))
