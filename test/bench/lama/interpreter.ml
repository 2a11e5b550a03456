type term =
  | Const of int
  | Var of int
  | Add of term * term
  | Sub of term * term
  | IfLess of term * term * term * term
  | Rec of term
  | Apply of term * term

type value = Int of int | Closure of term * value list

let rec look_up env depth =
  match env with value :: rest -> if depth = 0 then value else look_up rest (depth - 1) | [] -> assert false

let rec evaluate term env =
  match term with
  | Const n -> Int n
  | Var depth -> look_up env depth
  | Add (a, b) -> Int (number a env + number b env)
  | Sub (a, b) -> Int (number a env - number b env)
  | IfLess (a, b, yes, no) -> evaluate (if number a env < number b env then yes else no) env
  | Rec body -> Closure (body, env)
  | Apply (f, argument) -> (
      match evaluate f env with
      | Closure (body, saved) as self -> evaluate body (evaluate argument env :: self :: saved)
      | Int _ -> assert false)

and number term env = match evaluate term env with Int n -> n | Closure _ -> assert false

let recur less = Apply (Var 1, Sub (Var 0, Const less))

let () =
  Printf.printf "%d\n" (number (Apply (Rec (IfLess (Var 0, Const 2, Var 0, Add (recur 1, recur 2))), Const 35)) [])
