let rec up_to from last = if from <= last then from :: up_to (from + 1) last else []
let rec cross p = function [] -> [] | x :: rest -> if x / p * p = x then cross p rest else x :: cross p rest
let rec sieve = function [] -> [] | p :: rest -> p :: sieve (cross p rest)
let rec append xs ys = match xs with [] -> ys | x :: rest -> x :: append rest ys
let rec reverse = function [] -> [] | x :: rest -> append (reverse rest) [ x ]

let () =
  let total = ref 0 in
  for round = 1 to 300 do
    total := !total + List.hd (reverse (sieve (up_to 2 (3000 + round))))
  done;
  Printf.printf "%d\n" !total
