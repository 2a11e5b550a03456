let longest_chain limit =
  let best = ref 0 in
  for i = 1 to limit - 1 do
    let n = ref i and steps = ref 0 in
    while !n <> 1 do
      n := if !n mod 2 = 0 then !n / 2 else (3 * !n) + 1;
      incr steps
    done;
    if !steps > !best then best := !steps
  done;
  !best

let sum_of_divisors limit =
  let sum = ref 0 in
  for i = 1 to limit - 1 do
    for j = 1 to limit - 1 do
      let a = ref i and b = ref j in
      while !b <> 0 do
        let rest = !a mod !b in
        a := !b;
        b := rest
      done;
      sum := !sum + !a
    done
  done;
  !sum

let () = Printf.printf "%d\n%d\n" (longest_chain 1000000) (sum_of_divisors 2500)
