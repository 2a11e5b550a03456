"""The parts of Lama programs with a bounded live set; see shapes.py."""

from shapes import Language

SUPPLIES = {
    "counter": "var made~ = 0;\nfun supply~ () { made~ := made~ + 1; newItem~ (made~) }",
    "generator": """
fun from~ (i) { fun () { [newItem~ (i), from~ (i + 1)] } }
var rest~ = from~ (1);
fun supply~ () { case rest~ () of [item, rest] -> rest~ := rest; item esac }""",
    "map": """
var made~ = 0, cache~ = emptyMap (compare);
fun supply~ () {
  made~ := made~ + 1;
  cache~ := removeMap (addMap (cache~, made~, newItem~ (made~)), made~ - 3);
  case findMap (cache~, made~) of Some (item) -> item esac
}""",
    "hash table": """
var made~ = 0, cache~ = emptyHashTab (7, hash, compare);
fun supply~ () {
  made~ := made~ + 1;
  cache~ := removeHashTab (addHashTab (cache~, made~, newItem~ (made~)), made~ - 3);
  case findHashTab (cache~, made~) of Some (item) -> item esac
}""",
}

CHAINS = {
    "queue": """
var last~;
fun add~ () { var node = [supply~ (), 0]; last~[1] := node; last~ := node }
fun start~ () { var node = [supply~ (), 0]; last~ := node; add~ (); add~ (); node }
fun item~ (node) { node[0] }
fun next~ (node) { add~ (); node[1] }""",
    "list": """
fun start~ () { supply~ () : {} }
fun item~ (item : _) { item }
fun next~ (node) { node[1] := start~ () }""",
    "lazy": """
fun start~ () { Node (supply~ (), makeLazy (start~)) }
fun item~ (Node (item, _)) { item }
fun next~ (Node (_, rest)) { force (rest) }""",
    "mapped lazy": """
fun items~ () { [supply~ (), makeLazy (items~)] }
fun map~ (f, s) { [f (s[0]), makeLazy (fun () { map~ (f, next~ (s)) })] }
fun start~ () { map~ (id, items~ ()) }
fun item~ (s) { s[0] }
fun next~ (s) { force (s[1]) }""",
}

WALKS = {
    "while": """
fun walk~ (s, n) { var sum = 0; while n > 0 do sum := sum + number~ (s); s := next~ (s); n := n - 1 od; sum }""",
    "tail calls": """
fun ping~ (s, n, sum) { if n == 0 then sum else pong~ (n, sum + number~ (s), 1, 2, next~ (s)) fi }
fun pong~ (n, sum, a, b, s) { ping~ (s, n - (b - a), sum) }
fun walk~ (s, n) { ping~ (s, n, 0) }""",
    "reference": """
fun take~ (at) { var x = number~ (deref (at)); at ::= next~ (deref (at)); x }
fun walk~ (s, n) { var at = ref (s), sum = 0, i; for i := 0, i < n, i := i + 1 do sum := sum + take~ (at) od; sum }""",
    "trampoline": """
fun step~ (s, n, sum) {
  if n == 0 then sum else let x = number~ (s) in fun () { step~ (next~ (s), n - 1, sum + x) } fi
}
fun bounce~ (r) { case r of #fun -> bounce~ (r ()) | _ -> r esac }
fun walk~ (s, n) { bounce~ (step~ (s, n, 0)) }""",
}

CALLS = {
    "nested": "fun OUTER (s, n) { 0 + INNER (s, n) }",
    "used before": "fun OUTER (s, n) { number~ (s) * INNER (s, n) }",
    "other branch": "fun OUTER (s, n) { if n < 0 then number~ (s) else 0 + INNER (s, n) fi }",
    "unknown callee": "fun OUTER (s, n) { 0 + [INNER][1 / n] (s, n) }",
    "local function": "fun OUTER (s, n) { fun go (m) { 0 + INNER (s, m) } if n < 0 then go (0) else 0 + go (n) fi }",
    "thunk": "fun OUTER (s, n) { 0 + [fun () { 0 + INNER (s, n) }][1 / n] () }",
    "late capture": "fun OUTER (s, n) { 0 + [fun () { INNER (s, n) + n }][1 / n] () - n }",
    "pattern": "fun OUTER (s, n) { case Job (s, n) of Job (node, count) -> 0 + INNER (node, count) esac }",
    "foldl": "fun OUTER (s, n) { 0 + foldl (INNER, s, {n}) }",
}

LANGUAGE = Language(
    ".lama", SUPPLIES, CHAINS, WALKS, CALLS,
    opening="""import Collection; import Fun; import Lazy; import List; import Ref;
var seed = stringInt (readLine ()), count = stringInt (readLine ());
""",
    program="""
fun newItem~ (i) { [i, makeString (8 * BALLAST)] }
fun number~ (node) { item~ (node)[0] }
DEFINITIONS
""",
    choice='if seed == SEED then printf ("%d\\n", OUTER (start~ (), count)) fi;\n',
    ending="skip\n")
