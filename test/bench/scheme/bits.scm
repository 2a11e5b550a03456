;; Bit operations on small integers: CRC-32, xorshift, FNV-1a, and the queens on a board of bits.
(import (scheme base) (scheme write) (srfi 60))

(define (xorshift x)
  (let* ((x (logxor x (logand (ash x 13) #xffffffff)))
         (x (logxor x (ash x -17))))
    (logxor x (logand (ash x 5) #xffffffff))))

(define (random-bytes count seed)
  (do ((bytes (make-bytevector count)) (i 0 (+ i 1)) (x seed (xorshift x)))
      ((= i count) bytes)
    (bytevector-u8-set! bytes i (logand x 255))))

(define crc-table
  (do ((table (make-vector 256)) (byte 0 (+ byte 1)))
      ((= byte 256) table)
    (do ((bit 0 (+ bit 1)) (crc byte (if (logbit? 0 crc) (logxor (ash crc -1) #xedb88320) (ash crc -1))))
        ((= bit 8) (vector-set! table byte crc)))))

(define (crc-32 bytes)
  (do ((i 0 (+ i 1))
       (crc #xffffffff (logxor (vector-ref crc-table (logand (logxor crc (bytevector-u8-ref bytes i)) 255))
                               (ash crc -8))))
      ((= i (bytevector-length bytes)) (logxor crc #xffffffff))))

(define (fnv-1a bytes)
  (do ((i 0 (+ i 1))
       (hash 2166136261 (logand (* (logxor hash (bytevector-u8-ref bytes i)) 16777619) #xffffffff)))
      ((= i (bytevector-length bytes)) hash)))

(define (queens all columns left right)
  (if (= columns all)
      1
      (let try ((free (logand all (lognot (logior columns left right)))) (count 0))
        (if (= free 0)
            count
            (let ((bit (logand free (- free))))
              (try (logxor free bit)
                   (+ count (queens all (logior columns bit)
                                    (ash (logior left bit) 1) (ash (logior right bit) -1)))))))))

(display (do ((seed 1 (+ seed 1))
              (sum 0 (let ((bytes (random-bytes 100000 seed))) (+ sum (crc-32 bytes) (fnv-1a bytes)))))
             ((> seed 400) sum)))
(newline)
(display (queens (- (ash 1 13) 1) 0 0 0))
(newline)
