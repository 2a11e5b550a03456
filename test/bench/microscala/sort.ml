let rec randoms n seed = if n > 0 then seed :: randoms (n - 1) (((seed * 75) + 74) mod 65537) else []
let rec alternate = function x :: _ :: rest -> x :: alternate rest | short -> short

let rec merge (xs : int list) ys =
  match (xs, ys) with
  | [], other | other, [] -> other
  | x :: xt, y :: yt -> if x <= y then x :: merge xt ys else y :: merge xs yt

let rec sort = function
  | _ :: (_ :: _ as rest) as xs -> merge (sort (alternate xs)) (sort (alternate rest))
  | short -> short

let () =
  let total = ref 0 in
  for round = 1 to 1500 do
    total := !total + List.hd (List.tl (sort (randoms 2000 round)))
  done;
  Printf.printf "%d\n" !total
