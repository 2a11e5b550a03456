; RUN: %run %s | %exactly %s
(import (scheme base) (scheme write) (rho ffi))
(define (c prototype) (foreign-procedure "c" prototype))
(define (show . values) (write values) (newline))
(define-syntax fails
  (syntax-rules () ((_ e) (guard (x ((error-object? x) (display (error-object-message x)) (newline))) e))))

(show ((foreign-procedure "m" "double pow(double, double)") 2 1/2)) ; CHECK: (1.4142135623730951)
(show ((c "size_t strlen(const char *)") "λx") ((c "char *getenv(const char *)") "NO SUCH NAME")) ; CHECK: (3 #f)
(show ((c "unsigned long strtoul(const char *, char **, int)") "ffffffffffffffff" #f 16)) ; CHECK: (18446744073709551615)
(show ((c "long labs(long)") -9223372036854775807)) ; CHECK: (9223372036854775807)

(define text (make-bytevector 32 0))
((c "int snprintf(char *, size_t, const char *, ...)") text 32 "%ld %s %.1f" 7 "up" 0.5)
(show (foreign-string text) (foreign-string text 1)) ; CHECK: ("7 up 0.5" "7")
((c "int puts(const char *)") "from C") ; CHECK: from C

(define numbers (make-bytevector (* 100 (foreign-sizeof "short"))))
(do ((i 0 (+ i 1))) ((= i 100)) (foreign-set! numbers "short" i (- (modulo (* i 37) 100) 50)))
(define qsort (c "void qsort(void *, size_t, size_t, int (*)(const void *, const void *))"))
;; A continuation that is captured in the callback has C's frames in it.
(qsort numbers 100 2 (lambda (a b)
                       (make-vector 1000 a)
                       (call/cc (lambda (k) (k (- (foreign-ref a "short") (foreign-ref b "short")))))))
(show (foreign-ref numbers "short") (foreign-ref numbers "short" 99)) ; CHECK: (-50 49)
(show (call/cc (lambda (k) (qsort numbers 100 2 (lambda (a b) (k (foreign-pointer? a))))))) ; CHECK: (#t)
(qsort numbers 100 2 (foreign-callback "int (const void *, const void *)"
                                       (lambda (a b) (- (foreign-ref b "short") (foreign-ref a "short")))))
(show (foreign-ref numbers "short")) ; CHECK: (49)
(show ((c "int close(int)") -1) (foreign-errno)) ; CHECK: (-1 9)

(fails (qsort numbers 100 2 (lambda (a b) (error "stop")))) ; CHECK: stop
(fails (foreign-procedure "no-such-library" "int f(void)")) ; CHECK: cannot load the library 'no-such-library': {{.*}}
(fails (c "int no_such_function(void)")) ; CHECK: there is no function 'no_such_function' in the library 'c'
(fails (c "int (int)")) ; CHECK: bad C prototype "int (int)": it needs the function's name
(fails ((c "uint16_t htons(uint16_t)") -1)) ; CHECK: argument 1 of 'htons' must be an unsigned integer of 16 bits, but is -1
(fails (foreign-set! numbers "double" 25 1.0)) ; CHECK: index 25 is out of range: the buffer holds 25 of this type
