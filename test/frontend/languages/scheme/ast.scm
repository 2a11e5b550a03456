;; RUN: rhoc --emit=ast %s | %exactly %s
;; RUN: rhoc --emit=ast %s | rhoc -x scheme --emit=ast - | %exactly %s
(define (f . (x)) #;ignored `(,x ,@x)) ; CHECK: (define (f x) (quasiquote ((unquote x) (unquote-splicing x))))
'(#true #x10 #\a "a\n" |a b| #(1.5) #u8(1) . b) ; CHECK: (quote (#t 16 #\a "a\n" |a b| #(1.5) #u8(1) . b))
'#7=(a . #7#) ; CHECK: (quote #0=(a . #0#))
