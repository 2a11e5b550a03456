;;; (rho ffi): calling C.

(define-record-type pointer (make-pointer address) foreign-pointer? (address pointer-address))

;; The runtime learns from an example what a pointer looks like.
(define-syntax with-pointers
  (syntax-rules () ((_ operation) (begin (%foreign-start (make-pointer 0)) operation))))

(define (foreign-procedure library prototype) (with-pointers (%foreign-function library prototype)))
(define (foreign-callback prototype procedure) (with-pointers (%foreign-callback prototype procedure)))
(define foreign-ref (lambda/optional (memory type) ((index 0)) (with-pointers (%foreign-get memory type index))))
(define (foreign-set! memory type index value) (with-pointers (%foreign-set memory type index value)))
(define foreign-string (lambda/optional (memory) ((size #f)) (with-pointers (%foreign-string memory size))))
(define (foreign-sizeof type) (%foreign-size-of type))
(define (foreign-errno) (%foreign-errno))
