;;; Numbers.

(define number? %is-number)
(define complex? number?)
(define (real? x) (and (number? x) (not (%is-complex x))))
(define (exact-integer? x) (or (%is-integer x) (%has-shape x %big)))
(define (ratio? x) (%has-shape x %ratio))
(define (rational? x) (and (real? x) (finite? x)))
(define (integer? x) (or (exact-integer? x) (and (%is-double x) (finite-part? x) (= x (%double-floor x)))))

(define (checked-number x) (require (number? x) "a number" x) x)
(define (checked-real x) (require (not (%is-complex x)) "a real number" x) (checked-number x))
(define (checked-integer x) (require (integer? x) "an integer" x) x)

(define (inexact? x) (%is-double (real-part x)))
(define (exact? x) (not (inexact? x)))
(define (nan? x) (not (= x x)))
(define (infinite-part? x) (and (%is-double x) (= (%double-abs x) +inf.0)))
(define (finite-part? x) (or (not (%is-double x)) (< (%double-abs x) +inf.0)))
(define (infinite? x) (or (infinite-part? (real-part x)) (infinite-part? (imag-part x))))
(define (finite? x) (and (finite-part? (real-part x)) (finite-part? (imag-part x))))
(define exact %exact)
(define inexact %inexact)
(define inexact->exact exact)
(define exact->inexact inexact)

(define = (chain (a b) (%same a b)))
(define < (chain (a b) (%less a b)))
(define > (chain (a b) (%less b a)))
(define <= (chain (a b) (%at-most a b)))
(define >= (chain (a b) (%at-most b a)))
(define (zero? x) (%same x 0))
(define (positive? x) (%less 0 x))
(define (negative? x) (%less x 0))
(define (even? n) (%same (%remainder n 2) 0))
(define (odd? n) (not (even? n)))

(define + (combining (a b) (%add a b) (() 0) ((a) (checked-number a))))
(define * (combining (a b) (%multiply a b) (() 1) ((a) (checked-number a))))
(define - (combining (a b) (%subtract a b) ((a) (%multiply a -1))))
(define / (combining (a b) (%divide a b) ((a) (%divide 1 a))))

(define (like a b result) (if (or (%is-double a) (%is-double b)) (%to-double result) result))
(define max (combining (a b) (like a b (if (or (< a b) (nan? b)) b a)) ((a) (checked-real a))))
(define min (combining (a b) (like a b (if (or (< b a) (nan? b)) b a)) ((a) (checked-real a))))
(define (abs x) (cond ((%is-double x) (%double-abs x)) ((< x 0) (- x)) (else x)))
(define (square x) (%multiply x x))

;;; Integers and ratios.

(define quotient %quotient)
(define remainder %remainder)
(define modulo %modulo)
(define truncate-quotient quotient)
(define truncate-remainder remainder)
(define floor-remainder modulo)
(define (truncate/ a b) (values (quotient a b) (remainder a b)))
(define (floor/ a b) (values (floor-quotient a b) (modulo a b)))

(define (floor-quotient a b)
  (if (= (remainder a b) (modulo a b)) (quotient a b) (- (quotient a b) 1)))

(define gcd
  (combining (a b) (like a b (%integer-gcd (exact (checked-integer a)) (exact (checked-integer b))))
    (() 0)
    ((a) (abs (checked-integer a)))))

(define lcm
  (combining (a b) (let ((common (gcd a b))) (if (zero? common) common (abs (* a (quotient b common)))))
    (() 1)
    ((a) (abs (checked-integer a)))))

(define (numerator x)
  (cond ((ratio? x) (%field x %numerator)) ((exact? (checked-real x)) x) (else (inexact (numerator (exact x))))))

(define (denominator x)
  (cond ((ratio? x) (%field x %denominator))
        ((exact? (checked-real x)) 1)
        (else (inexact (denominator (exact x))))))

(define-syntax rounding
  (syntax-rules ()
    ((_ on-double (above below) on-ratio)
     (lambda (x)
       (cond ((%is-double x) (on-double x))
             ((ratio? x) (let ((above (%field x %numerator)) (below (%field x %denominator))) on-ratio))
             (else (checked-real x)))))))

(define floor (rounding %double-floor (a b) (floor-quotient a b)))
(define ceiling (rounding %double-ceiling (a b) (+ (floor-quotient a b) 1)))
(define truncate (rounding %double-truncate (a b) (quotient a b)))

(define round
  (rounding %double-round (a b)
    (let ((nearest (floor-quotient (+ a a b) (+ b b))))
      (if (and (= b 2) (odd? nearest)) (- nearest 1) nearest))))

;; Of all ratios between two, the one with the least denominator: follow their continued
;; fractions until they part.
(define (simplest-between low high)
  (cond ((<= low 0 high) 0)
        ((< high 0) (- (simplest-between (- high) (- low))))
        ((<= (ceiling low) high) (ceiling low))
        (else (let ((whole (floor low)))
                (+ whole (/ (simplest-between (/ (- high whole)) (/ (- low whole)))))))))

(define (rationalize x tolerance)
  (cond ((or (nan? (checked-real x)) (nan? (checked-real tolerance))) +nan.0)
        ((infinite? tolerance) (if (infinite? x) +nan.0 0.0))
        ((infinite? x) x)
        (else (let ((middle (exact x)) (reach (abs (exact tolerance))))
                (like x tolerance (simplest-between (- middle reach) (+ middle reach)))))))

;;; Roots, powers and angles.

(define sqrt %sqrt)

(define (exact-integer-sqrt n)
  (require (and (exact-integer? n) (>= n 0)) "an exact integer that is not negative" n)
  (let ((root (%integer-root n))) (values root (- n (* root root)))))

(define (power-by-squaring base power)
  (let loop ((base base) (power power) (result 1))
    (cond ((= power 1) (* result base))
          ((even? power) (loop (square base) (quotient power 2) result))
          (else (loop (square base) (quotient power 2) (* result base))))))

;; The base or the power is complex, and the power is not an exact zero.
(define (complex-expt base power)
  (cond ((exact-integer? power)
         (if (< power 0) (/ (power-by-squaring base (- power))) (power-by-squaring base power)))
        ((not (zero? base)) (%complex-power base power))
        ((zero? power) 1.0)
        (else (require (positive? (real-part power)) "a power of zero with a positive real part" power)
              (if (and (exact? base) (exact? power)) 0 0.0))))

(define (expt base power)
  (cond ((eq? power 0) (if (inexact? base) 1.0 1))
        ((or (%is-complex base) (%is-complex power)) (complex-expt base power))
        ((or (inexact? base) (not (exact-integer? power)))
         (if (and (not (%is-integer power)) (< -inf.0 base 0) (finite? power) (not (integer? power)))
             (%complex-power base power)
             (%double-power base power)))
        ((< power 0) (/ (expt base (- power))))
        ((ratio? base) (/ (expt (numerator base) power) (expt (denominator base) power)))
        ((<= -1 base 1) (if (even? power) (abs base) base))
        (else (%integer-power base power))))

;; A function that has an exact result at one exact argument.
(define-syntax exact-at
  (syntax-rules ()
    ((_ argument result (x) otherwise)
     (lambda (x) (if (and (%is-integer x) (%eq? x argument)) result otherwise)))))

(define (beyond-one? x) (or (%is-complex x) (> (%double-abs x) 1.0)))

(define exp %exp)
(define sin %sin)
(define cos %cos)
(define tan %tan)
(define asin (exact-at 0 0 (x) (if (beyond-one? x) (%complex-asin x) (%double-asin x))))
(define acos (exact-at 1 0 (x) (if (beyond-one? x) (%complex-acos x) (%double-acos x))))

(define atan
  (case-lambda
    ((x) (%atan x))
    ((y x) (if (and (%is-integer y) (%eq? y 0) (exact? x) (> x 0)) 0 (%double-angle y x)))))

;; An exact number may be too large or too small to become a double.
(define (real-logarithm x)
  (cond ((%is-double x) (%double-log x))
        ((or (<= 1e-300 x 1e300) (zero? x)) (if (eq? x 1) 0 (%double-log x)))
        (else (let ((bits (- (%bit-count (numerator x)) (%bit-count (denominator x)))))
                (+ (%double-log (/ x (expt 2 bits))) (* bits (%double-log 2.0)))))))

(define (logarithm x)
  (cond ((%is-complex x) (%complex-log x))
        ((< x 0) (%inexact-complex (real-logarithm (- x)) (%double-acos -1.0)))
        ((%is-double x) (%double-log x))
        (else (real-logarithm x))))

(define log (case-lambda ((x) (logarithm x)) ((x base) (/ (logarithm x) (inexact (logarithm base))))))

(define number->string (lambda/optional (x) ((radix 10)) (%number-to-string x radix)))
(define string->number (lambda/optional (text) ((radix 10)) (%string-to-number text radix)))

;;; Complex numbers.

(define make-rectangular %make-rectangular)
(define make-polar %make-polar)
(define (real-part z) (if (%is-complex z) (%field z %real-part) (checked-number z)))
(define (imag-part z) (if (%is-complex z) (%field z %imaginary-part) (begin (checked-number z) 0)))

(define (magnitude z)
  (cond ((not (%is-complex z)) (abs z))
        ((inexact? z) (%double-hypotenuse (real-part z) (imag-part z)))
        (else (sqrt (+ (square (real-part z)) (square (imag-part z)))))))

(define (angle z)
  (cond ((%is-complex z) (%double-angle (imag-part z) (real-part z)))
        ((< z 0) (%double-acos -1.0))
        ((exact? z) 0)
        (else 0.0)))
