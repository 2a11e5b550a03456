"""Random Lua programs that mix integers and floats in loops, closures and calls.

With --oracle, lua5.4 says what each must print.
"""

import re

from lua_oracle import compare_random

PRELUDE = """local function show(...)
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    io.write(value ~= value and "nan" or tostring(value), " ")
  end
  print()
end
local function whole(x) return math.tointeger(x // 1) or 5 end
local function pick(n, ...) return (select(whole(n) % select("#", ...) + 1, ...)) end
-- lua5.4 can give an earlier line for a division by zero.
local function report(ok, first, ...) show(ok, ok and first or first:match(": (.*)"), ...) end
local t = {1, 2.5, 3, x = 4, y = 0.25}
g = 1
local kept = {}
"""
ENDING = "for _ = 1, 2 do for i = 1, math.min(#kept, 8) do report(pcall(kept[i], i, 0.5)) end end\nshow(g, t.x, t[1])\n"
INTEGERS = "0 1 2 3 7 (-1) (-5) 100 0x3fffffffffffffff 0x4000000000000000 0x7fffffffffffffff (1<<63) 4294967296".split()
FLOATS = "0.0 (-0.0) 0.5 (-2.25) 3.0 1e10 9007199254740992.0 0x1p63 1e-200 1e300".split()
RANGES = ["1, 3", "3, 1, -1", "0.5, 2", "1, 2.5", "1, 0", "-1, 1, 0.75", "0x3ffffffffffffffe, 0x4000000000000001"]


class Program:
    """Every expression gives a number. `scope` has (kind, name) for each name in sight."""

    def __init__(self, rng):
        self.rng = rng
        self.names = 0

    def name(self):
        self.names += 1
        return f"v{self.names}"

    def local(self, scope):
        """A new name, or one that it shadows."""
        names = [name for kind, name in scope if kind == "number"]
        return self.rng.choice(names) if self.rng.random() < 0.4 else self.name()

    def place(self, scope):
        names = [name for kind, name in scope if kind == "number"]
        if names and self.rng.random() < 0.85:
            return self.rng.choice(names[-5:])
        return self.rng.choice(["g", "t.x", "t.y", "t[1]", "t[2]"])

    def test(self, scope, depth):
        a, b = self.expression(scope, depth), self.expression(scope, depth)
        test = f"{a} {self.rng.choice(['<', '<=', '>', '>=', '==', '~='])} {b}"
        if self.rng.random() < 0.25:
            return f"({test} {self.rng.choice(['and', 'or', 'and not'])} ({self.test(scope, 0)}))"
        return test

    def expression(self, scope, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.15:
            return self.place(scope) if rng.random() < 0.65 else rng.choice(rng.choice([INTEGERS, FLOATS]))
        a, b = self.expression(scope, depth - 1), self.expression(scope, depth - 1)
        # lua5.4 subtracts a constant by adding its negation, so there -0.0 - 0 is 0.0.
        subtrahend = b if re.search(r"\b[a-z]", b) else f"(g and {b})"
        return rng.choice([
            *[f"({a} {operator} {subtrahend if operator == '-' else b})" for operator in "+ + - - * * / // %".split()],
            f"(whole({a}) {rng.choice(['&', '|', '~', '<<', '>>'])} whole({b}))",
            f"(- {a})",
            f"math.{rng.choice(['abs', 'floor', 'ceil'])}({a})",
            f"math.{rng.choice(['min', 'max'])}({a}, {b})",
            f"({self.test(scope, depth - 1)} and {a} or {b})",
            f"pick({a}, {b}{', ...' if ('varargs', '') in scope else ', 1'})",
        ])

    def block(self, scope, depth):
        scope = list(scope)
        return "\n".join(self.statement(scope, depth) for _ in range(self.rng.randint(2, 4)))

    def function(self, scope, depth):
        a, b = self.local(scope), self.name()
        inner = [entry for entry in scope if entry[0] in ("number", "function")] + [("number", a), ("number", b)]
        is_variadic = self.rng.random() < 0.3
        inner += [("varargs", "")] * is_variadic
        results = ", ".join(self.expression(inner, 2) for _ in range(self.rng.choice([1, 1, 2])))
        return f"({a}, {b}{', ...' * is_variadic})\n{self.block(inner, depth)}\nreturn {results}\nend"

    def statement(self, scope, depth):
        """Calls with effects are statements of their own, since Lua leaves the order of operands open."""
        rng = self.rng
        name, value = self.name(), self.expression(scope, 2)
        functions = [name for kind, name in scope if kind == "function"]
        exits = [name for kind, name in scope if kind == "exit"]
        kind = rng.choice(["local", "assign", "assign", "swap", "show", "call", "call", "exit"]
                          + ["if", "for", "for", "while", "function", "function", "keep", "pcall"] * (depth > 0))
        if kind == "local":
            name = self.local(scope)
            scope.append(("number", name))
            return f"local {name} = {value}"
        if kind == "call" and functions:
            call = f"{rng.choice(functions)}({value}, {self.expression(scope, 1)}{', 2, 0.5' * rng.randint(0, 1)})"
            scope.append(("number", name))
            return f"local {name}, other = {call} show({name}, other)"
        if kind == "exit" and exits:
            return f"if {self.test(scope, 1)} then {rng.choice(exits)} end"
        if kind == "swap":
            a, b = self.place(scope), self.place(scope)
            return f"{a}, {b} = {b}, {value}" if a != b else f"show({a})"
        if kind == "if":
            return f"if {self.test(scope, 1)} then\n{self.block(scope, depth - 1)}\nelse show({value}) end"
        if kind in ("for", "while"):
            inner = scope + [("exit", "break"), ("exit", f"goto {name}")] + [("number", name)] * (kind == "for")
            head = f"for {name} = {rng.choice(RANGES)} do"
            if kind == "while":
                head = f"local {name} = 0 while {name} < 3 do {name} = {name} + 1"
            return f"{head}\ndo {self.block(inner, depth - 1)} end\n::{name}:: end"
        if kind == "function":
            text = f"local function {name}{self.function(scope, depth - 1)}"
            scope.append(("function", name))
            return f"{text}\nshow({name}({value}, 2))"
        if kind == "keep":
            return f"kept[#kept + 1] = function{self.function(scope, depth - 1)}"
        if kind == "pcall":
            return f"report(pcall(function{self.function(scope, depth - 1)}, {value}, 3))"
        return f"show({value})" if kind == "show" else f"{self.place(scope)} = {value}"


def generate(rng):
    program = Program(rng)
    scope = [("number", name) for name in "abc"]
    return (f"{PRELUDE}report(pcall(function()\nlocal a, b, c = {rng.choice(INTEGERS)}, {rng.choice(FLOATS)}, 2\n"
            f"{program.block(scope, 3)}\nreturn a, b, c\nend))\n{ENDING}")


compare_random(generate)
