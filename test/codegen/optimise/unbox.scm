;; RUN: rhoc --verify --emit=ir %s | FileCheck %s

;; A global, a parameter and a result that are always doubles are machine numbers.
;; CHECK: global ^step: f64
(define step (/ (read-u8) 100.0))

;; CHECK-LABEL: function @area({{.*}}: f64): f64
;; CHECK-NOT: box_double
;; CHECK: {{^}$}}
(define (area from to)
  (if (< (- to from) step)
      (* from from (- to from))
      (let ((middle (/ (+ from to) 2.0))) (+ (area from middle) (area middle to)))))

(display (area 0.0 1.0))
