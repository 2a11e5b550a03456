"""Random Lama programs, heavy on closures. With --oracle, a model of docs/lama.md says what each must print.

A piece of program is a pair: its text, and a Python function that runs it on the frame of its Lama function.
"""

from collections import namedtuple

from generate import main

CONSTANTS = [0, 1, 2, 3, 7, -1, -5, 100, 2 ** 31, 2 ** 62 - 1]
FUEL = 25
OUTPUTS = {}

# A variable's `kind` is "number", "array" or "closure"; a named function has the kind "function".
Name = namedtuple("Name", "spelling kind number is_global")
Frame = namedtuple("Frame", "own captured")


class Failure(Exception):
    pass


def wrap(number):
    return (number + 2 ** 62) % 2 ** 63 - 2 ** 62


def quotient(a, b):
    if b == 0:
        raise Failure
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


OPERATORS = {"+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b, "/": quotient,
             "%": lambda a, b: a - quotient(a, b) * b, "<": lambda a, b: a < b, ">=": lambda a, b: a >= b,
             "==": lambda a, b: a == b, "&&": lambda a, b: bool(a and b), "!!": lambda a, b: bool(a or b)}


def checked(array, index):
    if not 0 <= index < len(array):
        raise Failure
    return index


class Program:
    """Every expression gives a number, and every function takes one. `scope` maps spellings to names."""

    def __init__(self, rng):
        self.rng, self.count = rng, 0
        self.globals, self.output, self.fuel = {}, [], 0
        self.forms = [self.arithmetic] * 3 + [self.assignment] * 3 + [self.call] * 4 + [
            self.block, self.block, self.named, self.choice, self.loop, self.match, self.element, self.store,
            self.shown, self.new_closure]

    def declare(self, scope, kind, is_global=False):
        """Few spellings are in use, so most names shadow another."""
        self.count += 1
        spelling = kind[0] + (f"g{self.count}" if is_global else str(self.rng.randrange(3)))
        name = Name(spelling, kind, self.count, is_global)
        return name, {**scope, spelling: name}

    def pick(self, scope, *kinds):
        names = [name for name in scope.values() if name.kind in kinds]
        near = [name for name in names if not name.is_global]
        return self.rng.choice(near if near and self.rng.random() < 0.7 else names)

    def home(self, name, frame):
        return self.globals if name.is_global else frame.own if name in frame.own else frame.captured

    def mention(self, name):
        if name.kind == "function":
            return name.spelling, lambda frame: self.home(name, frame)[name](frame)
        return name.spelling, lambda frame: self.home(name, frame)[name]

    def atom(self, scope):
        if self.rng.random() < 0.7:
            return self.mention(self.pick(scope, "number"))
        value = self.rng.choice(CONSTANTS)
        return f"({value})", lambda frame: value

    def expression(self, scope, depth):
        if depth <= 0 or self.rng.random() < 0.08:
            return self.atom(scope)
        return self.rng.choice(self.forms)(scope, depth - 1)

    def function(self, scope, depth, form=None):
        """What follows `fun` or the name, and a way to make a closure, which copies the locals in sight."""
        parameter, inner = self.declare(scope, "number")
        text, body = (form or self.expression)(inner, depth)

        def make(frame):
            captured = {**frame.captured, **frame.own}

            def call(argument):
                self.fuel -= 1
                return body(Frame({parameter: argument}, captured)) if self.fuel > 0 else argument
            return call
        x = parameter.spelling
        return f"({x}) {{ if (fuel := fuel - 1) > 0 then {text} else {x} fi }}", make

    def value(self, kind, scope, depth):
        if kind == "number":
            return self.expression(scope, depth)
        if kind == "array":
            parts = [self.expression(scope, depth - 1) for _ in range(3)]
            return f"[{', '.join(text for text, _ in parts)}]", lambda frame: [run(frame) for _, run in parts]
        if self.rng.random() < 0.2:
            return self.mention(self.pick(scope, "closure", "function"))
        text, make = self.function(scope, depth)
        return f"fun {text}", make

    def assignment(self, scope, depth, kind="number"):
        name, (text, value) = self.pick(scope, kind), self.value(kind, scope, depth)

        def run(frame):
            result = self.home(name, frame)[name] = value(frame)
            return result
        return f"({name.spelling} := {text})", run

    def new_closure(self, scope, depth):
        (a, assign), (b, rest) = self.assignment(scope, depth, "closure"), self.expression(scope, depth)
        return f"({a}; {b})", lambda frame: (assign(frame), rest(frame))[1]

    def arithmetic(self, scope, depth):
        operator = self.rng.choice([*OPERATORS, "+", "+", "-", "*"])
        (a, left), (b, right) = self.expression(scope, depth), self.expression(scope, depth)
        odd = operator in "/%" and self.rng.random() < 0.9
        return (f"({a} {operator} {f'({b} * 2 + 1)' if odd else b})",
                lambda frame: wrap(OPERATORS[operator](left(frame), wrap(right(frame) * (1 + odd) + odd))))

    def call(self, scope, depth):
        (f, callee), (a, argument) = self.mention(self.pick(scope, "closure", "function")), self.atom(scope)
        return f"{f} ({a})", lambda frame: callee(frame)(argument(frame))

    def bound(self, name, value, body):
        def run(frame):
            frame.own[name] = value(frame)
            return body(frame)
        return run

    def block(self, scope, depth):
        """The first value cannot see the name that the variable hides."""
        kind = self.rng.choice(["number", "number", "closure", "closure", "array"])
        name, inner = self.declare(scope, kind)
        a, value = self.value(kind, {key: other for key, other in scope.items() if key != name.spelling}, depth)
        (b, first), (c, second) = self.expression(inner, depth), self.expression(inner, depth)
        return (f"(var {name.spelling} = {a}; write ({b}); {c})",
                self.bound(name, value, lambda frame: (self.output.append(first(frame)), second(frame))[1]))

    def named(self, scope, depth):
        name, inner = self.declare(scope, "function")
        (a, make), (b, rest) = self.function(inner, depth), self.expression(inner, depth)
        return f"(fun {name.spelling} {a} {b})", self.bound(name, lambda frame: make, rest)

    def choice(self, scope, depth):
        (a, test), (b, yes), (c, no) = (self.expression(scope, depth) for _ in range(3))
        return f"(if {a} then {b} else {c} fi)", lambda frame: (yes if test(frame) else no)(frame)

    def loop(self, scope, depth):
        (a, body), (b, result) = self.assignment(scope, depth), self.atom(scope)
        return (f"(for var i; i := 0, i < 3, i := i + 1 do {a} od; {b})",
                lambda frame: ([body(frame) for _ in range(3)], result(frame))[1])

    def match(self, scope, depth):
        name, inner = self.declare(scope, "number")
        (a, key), (b, value), (c, zero), (d, other) = (self.expression(each, depth - 1)
                                                       for each in (scope, scope, inner, inner))
        x, last = name.spelling, self.rng.choice([*"_" * 9, "1"])

        def run(frame):
            tested, frame.own[name] = key(frame), value(frame)
            if tested != 0 and last != "_" and tested != 1:
                raise Failure
            return (other if tested else zero)(frame)
        return f"(case P ({a}, {{{b}}}) of P (0, {x} : _) -> {c} | P ({last}, {{{x}}}) -> {d} esac)", run

    def place(self, scope):
        a, array = self.mention(self.pick(scope, "array"))
        index = self.rng.randrange(3) if self.rng.random() < 0.98 else 3
        return f"{a} [{index}]", array, index

    def element(self, scope, depth):
        text, array, index = self.place(scope)
        return text, lambda frame: array(frame)[checked(array(frame), index)]

    def store(self, scope, depth):
        (a, array, index), (b, value) = self.place(scope), self.atom(scope)

        def run(frame):
            array(frame)[checked(array(frame), index)] = value(frame)
            return value(frame)
        return f"({a} := {b})", run

    def shown(self, scope, depth):
        a, value = self.expression(scope, depth)

        def run(frame):
            self.output.append(value(frame))
            return self.output[-1]
        return f"show ({a})", run


def generate(rng, seed):
    program, scope = Program(rng), {}
    lines = ["var fuel;", "fun show (x) { write (x); x }"]
    for kind, text, value in [("number", "1", 1), ("number", "2", 2), ("array", "[4, 5, 6]", [4, 5, 6]),
                              ("closure", "fun (x) { x }", lambda x: x)]:
        name, scope = program.declare(scope, kind, is_global=True)
        program.globals[name] = value
        lines.append(f"var {name.spelling} = {text};")
    names = []
    for _ in range(2):
        name, scope = program.declare(scope, "function", is_global=True)
        text, make = program.function(scope, 4, program.block)
        program.globals[name] = lambda frame, make=make: make(Frame({}, {}))
        lines.append(f"fun {name.spelling} {text}")
        names.append(name)
    calls = [(name, rng.choice(CONSTANTS)) for name in names * 2]
    lines.append("; ".join(f"fuel := {FUEL}; write ({name.spelling} ({argument}))" for name, argument in calls))
    try:
        for name, argument in calls:
            program.fuel = FUEL
            program.output.append(program.globals[name](None)(argument))
    except Failure:
        program.output.append("error")
    OUTPUTS[seed] = "".join(f"{line}\n" for line in program.output)
    return "\n".join(lines) + "\n"


main(".lama", generate, lambda programs, folder: "==\n".join(OUTPUTS[seed] for seed in programs))
