"""Random bit operations, which one Scheme program reads and works out. Python's integers give the answers."""

import argparse
import random
import sys

from run import run_text


def mask(start, end):
    return (1 << end) - (1 << start)


def field(i, start, end):
    return (i & mask(start, end)) >> start


def replace(to, source, start, end):
    return to & ~mask(start, end) | source << start & mask(start, end)


def rearrange(i, start, end, place_of):
    moved = sum((i >> start + bit & 1) << place_of(bit) for bit in range(end - start))
    return replace(i, moved, start, end)


def unsigned(i):
    return max(i, ~i)


def integer(rng):
    """Many lie at the edge of a small integer, of a word or of a big integer's digit, or end in a run of zeros."""
    roll = rng.randrange(3)
    size = rng.getrandbits(rng.choice([1, 8, 32, 61, 62, 64, 130, 400]))
    if roll == 0:
        size = 2 ** rng.choice([0, 32, 60, 61, 62, 63, 64, 120, 128, 180]) + rng.randint(-1, 1)
    elif roll == 1:
        size <<= rng.choice([0, 0, 1, 59, 60, 120])
    return rng.choice([size, -size])


def index(rng):
    return rng.choice([0, 1, 2, 30, 59, 60, 61, 62, 63, 64, 65, 120, 128, rng.randrange(450)])


def cases(rng):
    """Each is a procedure's name, its arguments and its result."""
    a, b, c = integer(rng), integer(rng), integer(rng)
    start, end = sorted([index(rng), index(rng)])
    turn = rng.randint(-200, 200)
    return [
        ("bitwise-not", a, ~a),
        ("bitwise-and", a, b, a & b),
        ("bitwise-ior", a, b, a | b),
        ("bitwise-xor", a, b, a ^ b),
        ("bitwise-eqv", a, b, c, a ^ b ^ c),
        ("bitwise-if", a, b, c, a & b | ~a & c),
        ("arithmetic-shift", a, start, a << start),
        ("arithmetic-shift", a, -start, a >> start),
        ("arithmetic-shift", b, -end, b >> end),
        ("integer-length", a, unsigned(a).bit_length()),
        ("bit-count", a, bin(unsigned(a)).count("1")),
        ("first-set-bit", a, next((bit for bit in range(600) if a >> bit & 1), -1)),
        ("bit-set?", start, a, a >> start & 1 == 1),
        ("bit-set?", end, b, b >> end & 1 == 1),
        ("copy-bit", end, a, True, a | 1 << end),
        ("copy-bit", end, a, False, a & ~(1 << end)),
        ("bit-field", a, start, end, field(a, start, end)),
        ("bit-field-every?", a, start, end, a & mask(start, end) == mask(start, end)),
        ("bit-field-replace", a, b, start, end, replace(a, b, start, end)),
        ("bit-field-rotate", a, turn, start, end, rearrange(a, start, end, lambda bit: (bit + turn) % (end - start))),
        ("bit-field-reverse", a, start, end, rearrange(a, start, end, lambda bit: end - start - 1 - bit)),
    ]


# With eqv?, a result that should be small and is big is wrong too.
PROGRAM = """
(import (scheme base) (scheme read) (scheme write) (srfi 151))
(define operations (list %s))
(do ((question (read) (read))) ((eof-object? question))
  (let ((result (apply (cdr (assq (car question) operations)) (cdr question))))
    (write (or (eqv? result (read)) (list result)))
    (newline)))
""" % " ".join(f"(cons '{name} {name})" for name in sorted({case[0] for case in cases(random.Random(0))}))


def spell(value):
    if isinstance(value, bool):
        return "#t" if value else "#f"
    return str(value)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int)
    options = parser.parse_args()
    questions = [(seed, f"({' '.join(map(spell, call))}) {spell(answer)}")
                 for seed in range(options.first, options.first + options.count)
                 for *call, answer in cases(random.Random(seed))]
    lines = run_text("bits.scm", PROGRAM, stdin="\n".join(question for _, question in questions)).splitlines()
    for (seed, question), line in zip(questions, lines + ["nothing"]):
        if line != "#t":
            sys.exit(f"seed {seed}: expected {question}, but the result is {line}")
    print(f"{len(questions)} answers agree")


main()
