type tree = Leaf | Node of tree * int * tree

let rec make depth = if depth = 0 then Leaf else Node (make (depth - 1), depth, make (depth - 1))
let rec weigh = function Leaf -> 0 | Node (left, n, right) -> weigh left + n + weigh right

let () =
  let kept = make 22 in
  let depth = ref 4 and count = ref 1048576 in
  while !depth <= 20 do
    let sum = ref 0 in
    for _ = 1 to !count do
      sum := !sum + weigh (make !depth)
    done;
    Printf.printf "%d\n" !sum;
    depth := !depth + 4;
    count := !count / 16
  done;
  Printf.printf "%d\n" (weigh kept)
