;; Symbols, association lists and closures: an interpreter runs a program for the Collatz steps.
(define (evaluate form scope)
  (cond ((symbol? form) (cdr (assq form scope)))
        ((not (pair? form)) form)
        (else
         (case (car form)
           ((if) (evaluate (if (evaluate (cadr form) scope) (caddr form) (cadddr form)) scope))
           ((recursive)
            (letrec ((self (lambda arguments
                             (evaluate (cadddr form)
                                       (append (map cons (caddr form) arguments) (cons (cons (cadr form) self) scope))))))
              self))
           (else (apply (evaluate (car form) scope) (map (lambda (part) (evaluate part scope)) (cdr form))))))))

(define program
  '((recursive total (n sum)
      (if (= n 0)
          sum
          (total (- n 1)
                 ((recursive steps (n count)
                    (if (= n 1) count (steps (if (even? n) (quotient n 2) (+ (* 3 n) 1)) (+ count 1))))
                  n sum))))
    20000 0))

(display (evaluate program `((= . ,=) (+ . ,+) (- . ,-) (* . ,*) (even? . ,even?) (quotient . ,quotient))))
