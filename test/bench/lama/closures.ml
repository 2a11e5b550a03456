let rec map f = function
  | [] -> []
  | x :: rest ->
      let y = f x in
      y :: map f rest

let rec fold f sum = function [] -> sum | x :: rest -> fold f (f sum x) rest
let rec up_to n xs = if n = 0 then xs else up_to (n - 1) (n :: xs)

(* These return a closure, as in Lama, and are not functions of one more argument. *)
let compose f g = (); fun x -> f (g x)
let adder n = (); fun x -> x + n
let rec fib n k = if n < 2 then k n else fib (n - 1) (fun a -> fib (n - 2) (fun b -> k (a + b)))

let () =
  let numbers = up_to 1000 [] and total = ref 0 in
  for round = 0 to 19999 do
    let chain = fold (fun f n -> compose (adder n) f) (adder round) numbers in
    total := fold (fun sum x -> sum + x) (chain !total) (map (fun x -> x * round) numbers) mod 1000003
  done;
  Printf.printf "%d\n%d\n" !total (fib 36 (fun x -> x))
