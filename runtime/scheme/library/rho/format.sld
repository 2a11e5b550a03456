;;; Formatted output as Chez, Guile and MIT Scheme have it, and a pretty-printer.

(define-library (rho format)
  (export errorf format fprintf pp (rename pp pretty-print) printf (rename format simple-format))
  (begin
    (define (printf template . arguments) (print-formatted (current-output-port) template arguments))
    (define (fprintf port template . arguments) (print-formatted (checked-output port) template arguments))
    (define (errorf who template . arguments) (error who (formatted template arguments)))

    (define (format destination . rest)
      (cond ((string? destination) (formatted destination rest))
            ((null? rest) (%expected "a format string" destination))
            ((not destination) (formatted (car rest) (cdr rest)))
            ((eq? destination #t) (print-formatted (current-output-port) (car rest) (cdr rest)))
            (else (print-formatted (checked-output destination) (car rest) (cdr rest)))))

    ;; A mistake in the template prints nothing.
    (define (print-formatted port template arguments) (write-string (formatted template arguments) port))

    (define (formatted template arguments)
      (let* ((port (open-output-string))
             (unused (fill-in port (string->list (checked-string template)) arguments)))
        (unless (null? unused) (%complain "too many arguments for the format:" (list template)))
        (get-output-string port)))

    ;;; Directives. One is a tilde, parameters between commas, perhaps an @, and a letter: ~8,2f or ~10@a.

    (define-record-type directive (new-directive parameters at? letter rest) directive?
      (parameters directive-parameters) ; each a count, a character or #f
      (at? directive-at?)
      (letter directive-letter)
      (rest directive-rest))            ; the characters after it

    (define (read-directive characters)
      (let loop ((rest characters) (parameter #f) (earlier '()) (at? #f))
        (when (null? rest) (%complain "the format ends within a directive" '()))
        (let ((c (car rest)) (rest (cdr rest)))
          (cond ((and (char<=? #\0 c #\9) (not (char? parameter)))
                 (loop rest (+ (* 10 (or parameter 0)) (digit-value c)) earlier at?))
                ((and (char=? c #\') (pair? rest)) (loop (cdr rest) (car rest) earlier at?))
                ((char=? c #\,) (loop rest #f (cons parameter earlier) at?))
                ((char=? c #\@) (loop rest parameter earlier #t))
                (else (new-directive (reverse (cons parameter earlier)) at? (char-downcase c) rest))))))

    (define (parameter-of directive index default)
      (let ((parameters (directive-parameters directive)))
        (or (and (< index (length parameters)) (list-ref parameters index)) default)))

    (define (next-argument arguments)
      (when (null? arguments) (%complain "too few arguments for the format" '()))
      (car arguments))

    ;; Returns the arguments that are left.
    (define (fill-in port characters arguments)
      (cond ((null? characters) arguments)
            ((char=? (car characters) #\~) (obey port (read-directive (cdr characters)) arguments))
            (else (write-char (car characters) port) (fill-in port (cdr characters) arguments))))

    (define (obey port directive arguments)
      (define rest (directive-rest directive))
      (define (repeat c)
        (write-string (make-string (parameter-of directive 0 1) c) port)
        (fill-in port rest arguments))
      (case (directive-letter directive)
        ((#\% #\n) (repeat #\newline))
        ((#\~) (repeat #\~))
        ((#\newline) (fill-in port (without-indentation rest) arguments))
        ((#\^) (if (null? arguments) arguments (fill-in port rest arguments)))
        ((#\{) (let-values (((body after) (split-at-closing-brace rest)))
                 (fill-in-each port body (next-argument arguments))
                 (fill-in port after (cdr arguments))))
        (else (write-string (field directive arguments) port)
              (fill-in port rest (cdr arguments)))))

    (define (without-indentation characters)
      (if (and (pair? characters) (memv (car characters) '(#\space #\tab)))
          (without-indentation (cdr characters))
          characters))

    (define (split-at-closing-brace characters)
      (let loop ((rest characters) (body '()) (depth 0))
        (cond ((or (null? rest) (null? (cdr rest))) (%complain "the format has a ~{ without its ~}" '()))
              ((not (char=? (car rest) #\~)) (loop (cdr rest) (cons (car rest) body) depth))
              ((and (char=? (cadr rest) #\}) (= depth 0)) (values (reverse body) (cddr rest)))
              (else (loop (cddr rest)
                          (cons (cadr rest) (cons #\~ body))
                          (case (cadr rest) ((#\{) (+ depth 1)) ((#\}) (- depth 1)) (else depth)))))))

    (define (fill-in-each port body elements)
      (require (list? elements) "a list" elements)
      (let loop ((rest elements))
        (unless (null? rest)
          (let ((left (fill-in port body rest)))
            (when (eq? left rest) (%complain "the format takes no argument between ~{ and ~}" '()))
            (loop left)))))

    ;;; Fields.

    (define (field directive arguments)
      (define (padding text filler)
        (make-string (max 0 (- (parameter-of directive 0 0) (string-length text))) filler))
      (define (flush-right text filler) (string-append (padding text filler) text))
      (define (datum print)
        (let ((text (printed print (next-argument arguments))))
          (if (directive-at? directive) (flush-right text #\space) (string-append text (padding text #\space)))))
      (define (numeral radix)
        (flush-right (number->string (next-argument arguments) radix) (parameter-of directive 1 #\space)))
      (case (directive-letter directive)
        ((#\a) (datum display))
        ((#\s #\w) (datum write))
        ((#\c) (string (next-argument arguments)))
        ((#\b) (numeral 2))
        ((#\o) (numeral 8))
        ((#\d) (numeral 10))
        ((#\x) (numeral 16))
        ((#\f) (flush-right (fixed-point (next-argument arguments) (parameter-of directive 1 #f)) #\space))
        (else (%complain "the format has an unknown directive:" (list (string #\~ (directive-letter directive)))))))

    (define (printed print x) (call-with-output-string (lambda (port) (print x port))))

    (define (fixed-point x places)
      (if (and places (finite? x))
          (let* ((digits (number->string (floor (+ (* (abs (exact x)) (expt 10 (checked-count places))) 1/2))))
                 (digits (string-append (make-string (max 0 (- (+ places 1) (string-length digits))) #\0) digits))
                 (point (- (string-length digits) places)))
            (string-append (if (negative? x) "-" "") (string-copy digits 0 point) "." (string-copy digits point)))
          (number->string (inexact x))))

    ;;; Pretty-printing. A list that does not fit on its line gets a line for each element, but
    ;;; the first operand stays beside a leading symbol.

    (define line-width 79)

    (define pp
      (lambda/optional (x) ((port (current-output-port)))
        (begin (lay-out x 0 (checked-output port) (has-cycle? x)) (newline port))))

    ;; `write` marks a cycle with a label, and the first is #0=.
    (define (has-cycle? x)
      (let ((text (printed write x)))
        (let search ((i 0))
          (and (<= (+ i 3) (string-length text))
               (or (string=? (string-copy text i (+ i 3)) "#0=") (search (+ i 1)))))))

    (define (lay-out x column port on-one-line?)
      (define (lay-out-lines elements column)
        (for-each (lambda (element)
                    (newline port)
                    (write-string (make-string column #\space) port)
                    (lay-out element column port #f))
                  elements))
      (let ((text (printed write x)))
        (cond ((or on-one-line? (not (pair? x)) (not (list? x)) (>= column line-width)
                   (<= (+ column (string-length text)) line-width))
               (write-string text port))
              (else
               (write-char #\( port)
               (lay-out (car x) (+ column 1) port #f)
               (if (and (symbol? (car x)) (pair? (cdr x)))
                   (let ((operand-column (+ column 2 (string-length (printed write (car x))))))
                     (write-char #\space port)
                     (lay-out (cadr x) operand-column port #f)
                     (lay-out-lines (cddr x) (if (has-body? (car x)) (+ column 2) operand-column)))
                   (lay-out-lines (cdr x) (+ column 1)))
               (write-char #\) port)))))

    (define (has-body? keyword) (memq keyword '(define lambda let let* letrec when unless do case)))))
