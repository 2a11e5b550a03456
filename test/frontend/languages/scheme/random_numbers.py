"""Random arithmetic, which one Scheme program reads and works out. Python says what each answer must be."""

import argparse
import cmath
import math
import operator
import random
import struct
import sys
from fractions import Fraction
from typing import NamedTuple

from run import run_text

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
COMPARISONS = {"=": operator.eq, "<": operator.lt, ">=": operator.ge}
ROUNDINGS = {"floor": math.floor, "ceiling": math.ceil, "truncate": math.trunc, "round": round}
FUNCTIONS = "sqrt exp log sin cos tan asin acos atan".split()
OTHERS = """floor/ truncate/ gcd lcm exact-integer-sqrt sqrt expt number->string string->number exact inexact
            values eqv? make-rectangular magnitude parts-of""".split()

PROGRAM = """
(define (parts-of name . operands)
  (let ((z (apply (cdr (assq name operations)) operands))) (values (real-part z) (imag-part z))))
(define operations (list %s))
(do ((question (read) (read))) ((eof-object? question))
  (write (call-with-values (lambda () (apply (cdr (assq (car question) operations)) (cdr question))) list))
  (newline))
""" % " ".join(f"(cons '{name} {name})" for name in [*ARITHMETIC, *COMPARISONS, *ROUNDINGS, *FUNCTIONS, *OTHERS])


def integer(rng):
    """Digits that are nearly empty, half full or full bring out the carries, and long division's corrections."""
    roll = rng.randrange(4)
    if roll == 0:
        size = rng.getrandbits(rng.choice([2, 8, 31, 62, 64, 130, 700]))
    elif roll == 1:
        size = 2 ** rng.choice([31, 32, 53, 61, 62, 63, 64, 128]) + rng.randint(-2, 2)
    else:
        width = rng.choice([32, 64])
        edges = [0, 1, 2 ** (width - 1) - 1, 2 ** (width - 1), 2 ** width - 2, 2 ** width - 1]
        size = sum(rng.choice(edges) << width * place for place in range(rng.randint(1, 6)))
    return rng.choice([size, -size])


def rational(rng):
    return Fraction(integer(rng), rng.choice([1, 2, integer(rng) or 1]))


def double(rng):
    roll = rng.randrange(4)
    if roll == 0:
        return float(f"{rng.randint(-9999, 9999)}e{rng.randint(-25, 25)}")
    if roll == 1:
        power = math.ldexp(1, rng.randint(-1074, 1023))
        return rng.choice([power, math.nextafter(power, 0), math.nextafter(power, math.inf)])
    number = struct.unpack("d", rng.randbytes(8))[0]
    return number if math.isfinite(number) else sys.float_info.max


def in_radix(number, radix):
    if number.denominator != 1:
        return in_radix(number.numerator, radix) + "/" + in_radix(number.denominator, radix)
    text, rest = "", abs(number.numerator)
    while rest:
        rest, digit = divmod(rest, radix)
        text = DIGITS[digit] + text
    return "-" * (number < 0) + (text or "0")


def divide(rng):
    b = integer(rng) or 1
    a = rng.choice([integer(rng), b * integer(rng) + rng.choice([0, 1, -1, b - 1])])
    whole = math.trunc(Fraction(a, b))
    yield ("floor/", a, b), divmod(a, b)
    yield ("truncate/", a, b), (whole, a - whole * b)
    common = integer(rng)
    yield ("gcd", a * common, b * common), [math.gcd(a * common, b * common)]
    yield ("lcm", a, b), [math.lcm(a, b)]


def calculate(rng):
    a, b = rational(rng), rational(rng) or 1
    for name, operation in ARITHMETIC.items():
        yield (name, a, b), [operation(a, b)]
    for name, operation in ROUNDINGS.items():
        yield (name, a), [operation(a)]
    power = rng.randint(-4 if a else 0, 7)
    yield ("expt", a, power), [a ** power]
    yield ("sqrt", a * a), [abs(a)]
    n = abs(integer(rng) ** 2 + rng.choice([-1, 0, 1, integer(rng)]))
    yield ("exact-integer-sqrt", n), (math.isqrt(n), n - math.isqrt(n) ** 2)
    radix = rng.choice([2, 8, 10, 16, rng.randint(2, 16)])
    yield ("number->string", a, radix), [in_radix(a, radix)]
    yield ("string->number", in_radix(a, radix), radix), [a]


def convert(rng):
    x, a = double(rng), rational(rng)
    yield ("values", x), [x]
    yield ("exact", x), [Fraction(x)]
    yield ("inexact", a), [float(a)]
    # Halfway between two doubles, and just to either side.
    near = (Fraction(x) + Fraction(math.nextafter(x, 0))) / 2 * (1 + Fraction(rng.randint(-1, 1), 10 ** 40))
    yield ("inexact", near), [float(near)]
    text = f"{rng.getrandbits(70)}.{rng.getrandbits(30)}e{rng.randint(-345, 280)}"
    yield ("string->number", text), [float(text)]
    yield ("string->number", "#e" + text), [Fraction(text)]
    for name, operation in COMPARISONS.items():
        for left, right in (near, x), (float(a), a), (a, rational(rng)):
            yield (name, left, right), [operation(left, right)]
    yield ("eqv?", a, float(a)), [False]


class Exact(NamedTuple):
    """An exact complex number."""
    real: Fraction
    imag: Fraction

    def times(self, other):
        return Exact(self.real * other.real - self.imag * other.imag, self.real * other.imag + self.imag * other.real)

    def __str__(self):
        if self.imag == 0:
            return str(self.real)
        sign = "-" if self.imag < 0 else "+"
        size = "" if abs(self.imag) == 1 else abs(self.imag)
        return f"{self.real or ''}{sign}{size}i"


class Name(NamedTuple):
    text: str

    def __str__(self):
        return self.text


class Near(NamedTuple):
    """A part of a result whose last digits depend on the method."""
    part: float
    whole: complex


def exact_complex(rng):
    real, imag = (rng.choice([rational(rng), Fraction(rng.randint(-2, 2))]) for _ in range(2))
    return Exact(real, imag)


def calculate_exact_complex(rng):
    a, b = exact_complex(rng), exact_complex(rng)
    yield ("make-rectangular", a.real, a.imag), [a]
    yield ("+", a, b), [Exact(a.real + b.real, a.imag + b.imag)]
    yield ("-", a, b), [Exact(a.real - b.real, a.imag - b.imag)]
    yield ("*", a, b), [a.times(b)]
    if any(b):
        yield ("/", a.times(b), b), [a]
    yield ("expt", a, 3), [a.times(a).times(a)]
    yield ("sqrt", a.times(a)), [max(a, Exact(-a.real, -a.imag))]
    yield ("magnitude", a.times(a)), [a.real ** 2 + a.imag ** 2]
    yield ("=", a, b), [a == b]
    yield ("eqv?", a, a), [True]


def calculate_inexact_complex(rng):
    def near(z):
        return [Near(z.real, z), Near(z.imag, z)]

    a, b = (complex(rng.uniform(-4, 4), rng.uniform(-4, 4)) for _ in range(2))
    yield ("parts-of", Name("values"), a), [a.real, a.imag]
    for name, operation in {**ARITHMETIC, "expt": operator.pow}.items():
        for left, right in (a, b), (a.real, b), (a, b.real):
            yield ("parts-of", Name(name), left, right), near(operation(left, right))
    for name in FUNCTIONS:
        yield ("parts-of", Name(name), a), near(getattr(cmath, name)(a))
    yield ("parts-of", Name("string->number"), f"{a.real}@{a.imag}"), near(cmath.rect(a.real, a.imag))


def spell(value):
    if isinstance(value, complex):
        return f"{value.real}{value.imag:+}i"
    if isinstance(value, bool):
        return "#t" if value else "#f"
    return f'"{value}"' if isinstance(value, str) else str(value)


def is_right(printed, value):
    """A double must have Python's digits, which are the fewest, wherever its point is put."""
    if isinstance(value, Near):
        return abs(float(printed) - value.part) <= 1e-12 * abs(value.whole)
    if isinstance(value, float):
        return bool(set(printed) & set(".e")) and Fraction(printed) == Fraction(repr(value))
    return printed == spell(value)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int)
    options = parser.parse_args()
    cases = [(seed, f"({name} {' '.join(map(spell, operands))})", answers)
             for seed in range(options.first, options.first + options.count)
             for kind in (divide, calculate, convert, calculate_exact_complex, calculate_inexact_complex)
             for (name, *operands), answers in kind(random.Random(seed))]
    lines = run_text("numbers.scm", PROGRAM, stdin="\n".join(case[1] for case in cases)).splitlines()
    for (seed, question, answers), line in zip(cases, lines + ["nothing"]):
        printed = line[1:-1].split()
        if line[0] != "(" or len(printed) != len(answers) or not all(map(is_right, printed, answers)):
            sys.exit(f"seed {seed}: {question} gives\n{line}\nand not\n({' '.join(map(spell, answers))})")
    print(f"{len(cases)} answers agree")


main()
