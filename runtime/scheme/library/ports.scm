;;; Input and output.

;; The flags of a port.
(define input %input-flag)
(define output %output-flag)
(define textual %textual-flag)
(define binary %binary-flag)
(define open %open-flag)

(define (port? x) (%port-has x 0))
(define (input-port? x) (%port-has x input))
(define (output-port? x) (%port-has x output))
(define (textual-port? x) (%port-has x textual))
(define (binary-port? x) (%port-has x binary))
(define (checked-input x) (require (input-port? x) "an input port" x) x)
(define (checked-output x) (require (output-port? x) "an output port" x) x)
(define (checked-port x) (require (port? x) "a port" x) x)
(define (input-port-open? port) (%port-has (checked-port port) (+ input open)))
(define (output-port-open? port) (%port-has (checked-port port) (+ output open)))

(define input-port (%standard-port 0))
(define output-port (%standard-port 1))
(define error-port (%standard-port 2))
(define current-input-port (parameter-for input-port checked-input))
(define current-output-port (parameter-for output-port checked-output))
(define current-error-port (parameter-for error-port checked-output))

;;; Opening and closing.

(define (open-input-file path) (%open-file path (+ input textual)))
(define (open-output-file path) (%open-file path (+ output textual)))
(define (open-binary-input-file path) (%open-file path (+ input binary)))
(define (open-binary-output-file path) (%open-file path (+ output binary)))
(define (open-input-string text) (%open-memory (string->utf8 text) (+ input textual)))
(define (open-output-string) (%open-memory (bytevector) (+ output textual)))
(define (open-input-bytevector bytes) (%open-memory (bytevector-copy bytes) (+ input binary)))
(define (open-output-bytevector) (%open-memory (bytevector) (+ output binary)))
(define (get-output-string port) (%port-contents port (+ output textual)))
(define (get-output-bytevector port) (%port-contents port (+ output binary)))
(define (close-port port) (%close-port (checked-port port)))
(define (close-input-port port) (%close-port (checked-input port)))
(define (close-output-port port) (%close-port (checked-output port)))
(define file-exists? %file-exists)
(define delete-file %delete-file)

(define (call-with-port port procedure)
  (let ((results (procedure (checked-port port))))
    (close-port port)
    results))

(define (call-with-input-file path procedure) (call-with-port (open-input-file path) procedure))
(define (call-with-output-file path procedure) (call-with-port (open-output-file path) procedure))

(define (with-input-from-file path thunk)
  (call-with-input-file path (lambda (port) (with-swapped input-port port thunk))))

(define (with-output-to-file path thunk)
  (call-with-output-file path (lambda (port) (with-swapped output-port port thunk))))

;;; Input.

(define (eof-object) %end-of-file)
(define (eof-object? x) (%eq? x %end-of-file))
(define read (lambda/optional () ((port input-port)) (%read port)))
(define read-char (lambda/optional () ((port input-port)) (%next-char port #t)))
(define peek-char (lambda/optional () ((port input-port)) (%next-char port #f)))
(define read-u8 (lambda/optional () ((port input-port)) (%next-byte port #t)))
(define peek-u8 (lambda/optional () ((port input-port)) (%next-byte port #f)))
(define read-line (lambda/optional () ((port input-port)) (%read-line port)))
(define char-ready? (lambda/optional () ((port input-port)) (%is-ready port)))
(define u8-ready? char-ready?)

;; Reads up to `count` elements into a sequence that grows as needed.
(define-syntax read-some
  (syntax-rules ()
    ((_ count next make length set! copy append)
     (let loop ((result (make (min (checked-count count) 4096))) (i 0))
       (cond ((= i count) result)
             ((= i (length result)) (loop (append result (make (min i (- count i)))) i))
             (else (let ((element next))
                     (cond ((not (eof-object? element)) (set! result i element) (loop result (+ i 1)))
                           ((= i 0) element)
                           (else (copy result 0 i))))))))))

(define read-string
  (lambda/optional (count) ((port input-port))
    (read-some count (read-char port) make-string string-length string-set! string-copy string-append)))

(define read-bytevector
  (lambda/optional (count) ((port input-port))
    (read-some count (read-u8 port)
               make-bytevector bytevector-length bytevector-u8-set! bytevector-copy bytevector-append)))

(define read-bytevector!
  (lambda/optional (target) ((port input-port) (start 0) (end (bytevector-length target)))
    (let ((bytes (read-bytevector (bytevector-length (bytevector-copy target start end)) port)))
      (if (eof-object? bytes)
          bytes
          (begin (bytevector-copy! target start bytes) (bytevector-length bytes))))))

;;; Output. The numbers are the styles of ports.h.

(define display (lambda/optional (x) ((port output-port)) (%write x port %display-style)))
(define write (lambda/optional (x) ((port output-port)) (%write x port %write-style)))
(define write-shared (lambda/optional (x) ((port output-port)) (%write x port %shared-style)))
(define write-simple (lambda/optional (x) ((port output-port)) (%write x port %simple-style)))
(define newline (lambda/optional () ((port output-port)) (%write-char #\newline port)))
(define write-char (lambda/optional (c) ((port output-port)) (%write-char c port)))
(define write-u8 (lambda/optional (byte) ((port output-port)) (%write-byte byte port)))
(define flush-output-port (lambda/optional () ((port output-port)) (%flush port)))

(define-syntax part-writer
  (syntax-rules ()
    ((_ length)
     (lambda/optional (sequence) ((port output-port) (start 0) (end (length sequence)))
       (begin (length sequence) (%write-part sequence port start end))))))

(define write-string (part-writer string-length))
(define write-bytevector (part-writer bytevector-length))
