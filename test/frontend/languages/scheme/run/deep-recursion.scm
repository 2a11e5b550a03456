;; RUN: %run --no-stress %s | %exactly %s
(define (show . all) (write all) (newline))

(define (depth n bottom) (if (= n 0) (bottom) (- (depth (- n 1) bottom) -1)))
(show (depth 2000000 (lambda () 0))) ; CHECK: (2000000)
(show (guard (e (#t e)) (depth 1000000 (lambda () (raise 'bottom))))) ; CHECK: (bottom)
(let* ((again #f) (turns 0) (result (depth 500000 (lambda () (call/cc (lambda (k) (set! again k) 0))))))
  (set! turns (+ turns 1))
  (if (< turns 4) (again turns) (show result))) ; CHECK: (500003)

;; A capture at each level must not copy the whole stack each time.
(define kept #f)
(define (capturing n) (if (= n 0) 0 (+ 1 (call/cc (lambda (k) (set! kept k) (capturing (- n 1)))))))
(show (capturing 200000)) ; CHECK: (200000)

(define (nest n) (do ((i 0 (+ i 1)) (x '() (list x))) ((= i n) x)))
(define text (let ((port (open-output-string))) (write (nest 200000) port) (get-output-string port)))
(show (string-length text) (equal? (read (open-input-string text)) (nest 200000))) ; CHECK: (400002 #t)
(show (apply + (map + (make-list 300000 1) (make-list 300000 2)))) ; CHECK: (900000)
(define (countdown n) (if (= n 0) (delay 'end) (delay-force (countdown (- n 1)))))
(show (force (countdown 1000000))) ; CHECK: (end)
