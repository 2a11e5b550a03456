"""usage: random_patterns.py FIRST-SEED COUNT"""

import random
import sys

from run import run_text

KINDS = {"#val": ["int"], "#str": ["str"], "#array": ["array"], "#sexp": ["A", "B", "cons"],
         "#box": ["str", "array", "A", "B", "cons"]}


def value(rng, depth, part):
    kind = rng.choice(["int", "str"] + ["array", "A", "B", "cons"] * (depth > 0))
    if kind in ("int", "str"):
        return kind, rng.randrange(2)
    return kind, [part(rng, depth - 1) for _ in range(2 if kind == "cons" else rng.randrange(3))]


def any_value(rng, depth):
    return value(rng, depth, any_value)


def pattern(rng, depth):
    roll = rng.random()
    if roll < 0.3 and depth < 2:
        return "_", None
    if roll < 0.4 and depth < 2:
        return rng.choice(list(KINDS)), None
    if roll < 0.55:
        return "@", (f"v{rng.getrandbits(40)}", pattern(rng, depth))
    return value(rng, depth, pattern)


def spell(term):
    kind, body = term
    if body is None:
        return kind
    if kind == "@":
        return f"({body[0]}@{spell(body[1])})"
    if kind in ("int", "str"):
        return str(body) if kind == "int" else f'"s{body}"'
    parts = [spell(part) for part in body]
    if kind == "cons":
        return f"({parts[0]} : {parts[1]})"
    return f"[{', '.join(parts)}]" if kind == "array" else f"{kind} ({', '.join(parts)})" if parts else kind


def names(term):
    kind, body = term
    if kind == "@":
        return [body[0]] + names(body[1])
    return [name for part in body for name in names(part)] if isinstance(body, list) else []


def match(term, subject, bound):
    kind, body = term
    if body is None:
        return kind == "_" or subject[0] in KINDS[kind]
    if kind == "@":
        bound.append(subject)
        return match(body[1], subject, bound)
    if kind != subject[0] or not isinstance(body, list):
        return term == subject
    return len(body) == len(subject[1]) and all(match(*pair, bound) for pair in zip(body, subject[1]))


def check(seed):
    rng = random.Random(seed)
    # Wide rows with many wildcards exhaust the compiler's budget for copying rows.
    width, count = rng.choice([(1, 12), (2, 30), (12, 60)])
    cells = [lambda: pattern(rng, 2), lambda: ("_", None) if rng.random() < 0.8 else pattern(rng, 1)][width > 2]
    patterns = [("array", [cells() for _ in range(width)]) for _ in range(count)] + [("_", None)]
    branches = [f"{spell(term)} -> [{', '.join([str(number)] + names(term))}]" for number, term in enumerate(patterns)]
    lines = ["fun f (x) { case x of " + "\n| ".join(branches) + " esac }"]
    for _ in range(60):
        subject = "array", [any_value(rng, 2 if width <= 2 else 1) for _ in range(width)]
        for number, term in enumerate(patterns):
            bound = [("int", number)]
            if match(term, subject, bound):
                lines.append(f"write (f ({spell(subject)}) = {spell(('array', bound))});")
                break
    if run_text("patterns.lama", "\n".join(lines) + " skip") != "1\n" * 60:
        sys.exit(f"seed {seed} disagrees")


for each in range(int(sys.argv[1]), int(sys.argv[1]) + int(sys.argv[2])):
    check(each)
print(sys.argv[2], "programs agree")
