let rec randoms n seed =
  if n = 0 then [] else (seed mod 10007) :: randoms (n - 1) (((seed * 1103515245) + 12345) mod 2147483648)

let rec evens = function [] -> [] | x :: rest -> if x mod 2 = 0 then x :: evens rest else evens rest
let rec reverse xs finished = match xs with [] -> finished | x :: rest -> reverse rest (x :: finished)
let rec alternate xs = match xs with x :: _ :: rest -> x :: alternate rest | _ -> xs

let rec merge (xs : int list) ys =
  match (xs, ys) with
  | [], _ -> ys
  | _, [] -> xs
  | x :: xt, y :: yt -> if x <= y then x :: merge xt ys else y :: merge xs yt

let rec sort xs =
  match xs with _ :: (_ :: _ as rest) -> merge (sort (alternate xs)) (sort (alternate rest)) | _ -> xs

let rec digest xs sum = match xs with [] -> sum | x :: rest -> digest rest (((sum * 31) + x) mod 1000003)

let () =
  let total = ref 0 in
  for round = 1 to 1500 do
    let xs = randoms 2000 round in
    total := digest (reverse (evens xs) (sort xs)) !total
  done;
  Printf.printf "%d\n" !total
