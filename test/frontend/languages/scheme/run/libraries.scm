;; RUN: %run %s --flag=-Ielsewhere | %exactly %s
;;--- main.scm
(import (except (scheme base) car) (rename (only (scheme base) car cdr) (car cdr*) (cdr car)) (scheme write)
        (prefix (tools counter) counter:) (rename (prefix (tools ticket) t-) (t-ticket ticket)) (only (far 1) loud))
(define (show . all) (write all) (newline))
;; A library runs once, before all that import it.
;; CHECK: counter
;; CHECK: ticket
(show (car '(1 2)) (cdr* '(1 2))) ; CHECK: ((2) 1)
(ticket)
(show (counter:next!)) ; CHECK: (2)
;; A macro reaches what its library does not export, whatever the names mean here.
(define count 'mine)
(define (step!) 'mine)
(counter:twice!)
(show counter:total count) ; CHECK: (4 mine)
(show (t-stub? (ticket)) (t-stub-number (ticket)) loud) ; CHECK: (#t 6 (folded "Kept"))
(show (let ((x 2)) (include "parts/body.scm"))) ; CHECK: (6)
(show (cond-expand ((or unheard-of (library (no such))) 1) ((and r7rs (library (far 1)) (not (or))) 2) (else 3)))
;; CHECK: (2)
;;--- +tools/counter.sld
(define-library (tools counter)
  (export next! twice! (rename count total))
  (import (scheme base) (scheme write))
  (include "counter-body.scm")
  (begin (define-syntax twice! (syntax-rules () ((_) (begin (step!) (step!)))))))
;;--- +tools/counter-body.scm
(define count 0)
(define (step!) (set! count (+ count 1)))
(define (next!) (step!) count)
(display "counter\n")
;;--- +tools/ticket.sld
(define-library (tools ticket)
  (include-library-declarations "ticket-exports.scm")
  (cond-expand (unheard-of (import (no such))) (else (import (scheme base) (scheme write) (tools counter))))
  (begin
    (define-record-type stub (make-stub number) stub? (number stub-number))
    (define (ticket) (make-stub (next!)))
    (display "ticket\n")))
;;--- +tools/ticket-exports.scm
(export ticket stub? stub-number)
;;--- +elsewhere/far/1.sld
(define-library (far 1) (export loud) (import (scheme base)) (include-ci "loud.scm"))
;;--- +elsewhere/far/loud.scm
(DEFINE Loud '(FOLDED "Kept"))
;;--- +parts/body.scm
(define y 3)
(include "product.scm")
;;--- +parts/product.scm
(* x y)
