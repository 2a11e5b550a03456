let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

let rec tak (x : int) y z =
  if y < x then tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y) else z

let rec ack m n =
  if m = 0 then n + 1 else if n = 0 then ack (m - 1) 1 else ack (m - 1) (ack m (n - 1))

let () = Printf.printf "%d\n%d\n%d\n" (fib 39) (tak 33 22 11) (ack 3 10)
