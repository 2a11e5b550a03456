type tree = Empty | Node of tree * int * tree * int

let height = function Empty -> 0 | Node (_, _, _, h) -> h

let node left key right =
  let a = height left and b = height right in
  Node (left, key, right, 1 + if a > b then a else b)

let rotate_right left key right =
  match left with Node (a, low, b, _) -> node a low (node b key right) | Empty -> assert false

let rotate_left left key right =
  match right with Node (b, high, c, _) -> node (node left key b) high c | Empty -> assert false

let balance left key right =
  if height left > height right + 1 then
    match left with
    | Node (a, k, b, _) -> rotate_right (if height a < height b then rotate_left a k b else left) key right
    | Empty -> assert false
  else if height right > height left + 1 then
    match right with
    | Node (a, k, b, _) -> rotate_left left key (if height b < height a then rotate_right a k b else right)
    | Empty -> assert false
  else node left key right

let rec add tree key =
  match tree with
  | Empty -> Node (Empty, key, Empty, 1)
  | Node (left, k, right, _) ->
      if key < k then balance (add left key) k right else if key > k then balance left k (add right key) else tree

let rec has tree key =
  match tree with
  | Empty -> false
  | Node (left, k, right, _) -> if key < k then has left key else if key > k then has right key else true

let () =
  let tree = ref Empty and seed = ref 1 and found = ref 0 in
  for _ = 1 to 700000 do
    seed := ((!seed * 1103515245) + 12345) mod 2147483648;
    tree := add !tree (!seed mod 1000003)
  done;
  for i = 0 to 1000002 do
    if has !tree i then incr found
  done;
  Printf.printf "%d\n%d\n" (height !tree) !found
