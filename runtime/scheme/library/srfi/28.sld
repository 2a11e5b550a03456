;;; SRFI 28: basic format strings.

(define-library (srfi 28)
  (export format)
  (begin
    (define (format template . objects)
      (define port (open-output-string))
      (define size (string-length template))

      ;; Gives the objects that are left.
      (define (print-next print objects)
        (when (null? objects) (%complain "there are too few values for" (list template)))
        (print (car objects) port)
        (cdr objects))

      (define (obey directive objects)
        (case directive
          ((#\a #\A) (print-next display objects))
          ((#\s #\S) (print-next write objects))
          ((#\%) (newline port) objects)
          ((#\~) (write-char #\~ port) objects)
          (else (%expected "~a, ~s, ~% or ~~" (string #\~ directive)))))

      (let loop ((i 0) (objects objects))
        (cond ((= i size) (get-output-string port))
              ((not (char=? (string-ref template i) #\~))
               (write-char (string-ref template i) port)
               (loop (+ i 1) objects))
              ((= (+ i 1) size) (%complain "a directive is missing after the last ~ of" (list template)))
              (else (loop (+ i 2) (obey (string-ref template (+ i 1)) objects))))))))
