let count_primes limit =
  let crossed = Array.make limit 0 and count = ref 0 in
  for i = 2 to limit - 1 do
    if crossed.(i) = 0 then begin
      incr count;
      let j = ref (i + i) in
      while !j < limit do
        crossed.(!j) <- 1;
        j := !j + i
      done
    end
  done;
  !count

let matrix n step = Array.init n (fun i -> Array.init n (fun j -> ((i * step) + j) mod 17))

let multiply a b =
  let n = Array.length a in
  let c = matrix n 0 in
  for i = 0 to n - 1 do
    for j = 0 to n - 1 do
      let sum = ref 0 in
      for k = 0 to n - 1 do
        sum := !sum + (a.(i).(k) * b.(k).(j))
      done;
      c.(i).(j) <- !sum
    done
  done;
  c

let rec sort (a : int array) low high =
  if low < high then begin
    let pivot = a.((low + high) / 2) and i = ref low and j = ref high in
    while !i <= !j do
      while a.(!i) < pivot do incr i done;
      while a.(!j) > pivot do decr j done;
      if !i <= !j then begin
        let swapped = a.(!i) in
        a.(!i) <- a.(!j);
        a.(!j) <- swapped;
        incr i;
        decr j
      end
    done;
    sort a low !j;
    sort a !i high
  end

let () =
  let numbers = Array.make 1000000 0 and seed = ref 1 and primes = ref 0 in
  for i = 0 to 19 do
    primes := !primes + count_primes (1000000 + i)
  done;
  Printf.printf "%d\n%d\n" !primes (multiply (matrix 500 3) (matrix 500 5)).(123).(321);
  for i = 0 to Array.length numbers - 1 do
    seed := ((!seed * 1103515245) + 12345) mod 2147483648;
    numbers.(i) <- !seed
  done;
  sort numbers 0 (Array.length numbers - 1);
  Printf.printf "%d\n" numbers.(500000)
