let random_text n seed =
  let seed = ref seed in
  String.init n (fun _ ->
      seed := ((!seed * 1103515245) + 12345) mod 2147483648;
      Char.chr (Char.code 'a' + (!seed / 65536 mod 4)))

let least (a : int) b = if a < b then a else b

let distance s t =
  let row = Array.init (String.length t + 1) (fun j -> j) in
  for i = 0 to String.length s - 1 do
    let diagonal = ref row.(0) in
    row.(0) <- i + 1;
    for j = 0 to String.length t - 1 do
      let best = least (least row.(j) row.(j + 1) + 1) (!diagonal + Bool.to_int (s.[i] <> t.[j])) in
      diagonal := row.(j + 1);
      row.(j + 1) <- best
    done
  done;
  row.(String.length t)

let count_sevens limit =
  let count = ref 0 in
  for i = 0 to limit - 1 do
    let line = (("item " ^ string_of_int i) ^ ": ") ^ string_of_int (i * i) in
    for j = 0 to String.length line - 1 do
      count := !count + Bool.to_int (line.[j] = '7')
    done
  done;
  !count

let () = Printf.printf "%d\n%d\n" (distance (random_text 10000 1) (random_text 10000 2)) (count_sevens 1500000)
