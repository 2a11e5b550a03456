; RUN: %fresh && rhoc -g %s -o program
; RUN: %gdb -ex 'break sum-list' -ex run -ex continue -ex backtrace -ex 'print data' -ex delete \
; RUN:   -ex 'break scheme.scm:11' -ex continue -ex 'print rest' program | FileCheck %s
; RUN: not ./program 2>&1 | FileCheck %s --check-prefix=ERROR
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define data (vector 'name "text" #\a 1/2 1.5 1/2-3i (expt 2 70) (make-point 1 '(2 . 3))))
(define (sum-list items)
  (if (null? items)
      0
      (let ((rest (sum-list (cdr items))))
        (+ (car items) rest))))
(display (sum-list '(x 1 2)))
(display (list data (sum-list '(1 2 x))))
; CHECK: Breakpoint 1, sum-list (items=(x 1 2)) at {{.*}}scheme.scm:8
; CHECK: #0 sum-list (items=(1 2))
; CHECK: #1 {{.*}} in sum-list (items=(x 1 2)) at {{.*}}scheme.scm:10
; CHECK: #2 {{.*}} in main () at {{.*}}scheme.scm:12
; CHECK: $1 = #(name "text" #\a 1/2 1.5 1/2-3i 1180591620717411303424 #<point x: 1 y: (2 . 3)>)
; CHECK: $2 = 0
; ERROR: scheme.scm:11: error: in sum-list: +: expected a number, found x
; ERROR-NEXT: called from main at {{.*}}scheme.scm:12
