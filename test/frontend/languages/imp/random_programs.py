"""Random Imp programs. With --oracle, their translation to C says what each must print."""

import subprocess
from pathlib import Path

from generate import main

NAMES = ["a", "b", "c", "d"]
TRANSLATIONS = {}

PRELUDE = r"""
#include <setjmp.h>
#include <stdio.h>
typedef struct { long value; int set; } Variable;
static jmp_buf stop;
static long fail(void) { puts("error"); longjmp(stop, 1); }
static long get(Variable v) { return v.set ? v.value : fail(); }
static void show(const char *name, Variable v) { if (v.set) printf("%s = %ld\n", name, v.value); }
"""


class Program:
    """Each method returns Imp and C. Expressions have no effects but errors, so C's order is of no matter."""

    def __init__(self, rng, seed):
        self.rng, self.seed = rng, seed
        self.functions, self.loops = [], 0
        imp, c = "", ""
        for index in range(3):
            parameters = NAMES[:rng.randrange(3)]
            self.top = False
            body, result = self.body(), self.number(2)
            imp += f"function f{index}({', '.join(parameters)}) {{ {self.start(parameters, 0)} {body[0]}"
            imp += f" return {result[0]}; }}\n"
            c += f"static long f{seed}_{index}({', '.join(f'long {name}0' for name in parameters)}) {{"
            c += f" {self.start(parameters, 1)} {body[1]} return {result[1]}; }}\n"
            self.functions.append((index, len(parameters)))
        self.top = True
        body = self.body()
        self.text = imp + f"{self.start([], 0)} {body[0]}\n"
        shown = "".join(f'show("{name}", {name});' for name in NAMES + ["late"])
        TRANSLATIONS[seed] = c + f"static void p{seed}(void) {{ {self.start([], 1)} {body[1]} {shown} }}\n"

    def start(self, parameters, in_c):
        if in_c:
            values = ", ".join(f"{name} = {{{name + '0' if name in parameters else 1}, 1}}" for name in NAMES)
            return f"Variable {values}, late = {{0}};"
        return " ".join(f"{name} := 1;" for name in NAMES if name not in parameters) + " if false { late := 0; }"

    def body(self, depth=3):
        parts = [self.statement(depth) for _ in range(self.rng.randrange(1, 3) + depth // 3 * 3)]
        return "\n".join(part[0] for part in parts), "\n".join(part[1] for part in parts)

    def number(self, depth):
        rng, roll = self.rng, self.rng.randrange(7 if depth else 3)
        if roll < 2:
            name = "late" if rng.random() < 0.005 else rng.choice(NAMES)
            return name, f"get({name})"
        if roll == 3 and self.functions:
            index, count = rng.choice(self.functions)
            arguments = [self.number(depth - 1) for _ in range(count)]
            return tuple(f"{name}({', '.join(each[side] for each in arguments)})"
                         for side, name in enumerate([f"f{index}", f"f{self.seed}_{index}"]))
        if roll < 4:
            value = rng.choice([0, 1, 2, 3, 10, 2 ** 31, 2 ** 63 - 1])
            return rng.choice([str, hex, oct])(value), f"{value}L"
        shape = rng.choice(["{} + {}", "{} - {}", "{} * {}", "({} + {})", "(-({}) - {})"])
        return tuple(shape.format(*sides) for sides in zip(self.number(depth - 1), self.number(depth - 1)))

    def condition(self, depth):
        roll = self.rng.randrange(8 if depth else 5)
        if roll == 0:
            return self.rng.choice([("true", "1"), ("false", "0")])
        shape = self.rng.choice(["{} && {}", "{} || {}", "!({} || {})"] if roll > 4 else
                                [f"{{}} {op} {{}}" for op in "< <= > >= == !=".split()])
        part = (lambda: self.condition(depth - 1)) if roll > 4 else (lambda: self.number(2))
        return tuple(shape.format(*sides) for sides in zip(part(), part()))

    def loop(self, body):
        self.loops += 1
        name, counter, roll = self.rng.choice(NAMES), f"i{self.loops}", self.rng.randrange(4)
        low, high = self.rng.randrange(-1, 3), self.rng.randrange(4)
        inner = f"{name} := {name} + {counter}; {body[0]}"
        imp = [f"for {counter} := {low}, {high - 1} {{ {inner} }}",
               f"for ({counter} := {low}, {counter} < {high}) {{ {inner} }}",
               f"for ({counter} := {low}; {counter} < {high}; {counter} := {counter} + 1) {{ {inner} }}",
               f"let {counter} := {low} in {{ while {counter} < {high} {{ {inner} {counter} := {counter} + 1; }} }}"]
        return imp[roll], (f"for (long {counter} = {low}; {counter} < {high}; {counter}++)"
                           f" {{ {name}.value += {counter}; {body[1]} }}")

    def statement(self, depth):
        rng, roll = self.rng, self.rng.randrange(9 if depth else 3)
        name, value = rng.choice(NAMES + ["late"]), self.number(3)
        if roll < 3:
            return f"{name} := {value[0]};", f"{name} = (Variable){{{value[1]}, 1}};"
        first, second, test = self.body(depth - 1), self.body(depth - 1), self.condition(2)
        if roll == 3:
            return (f"let {name} := {value[0]} in {{ {first[0]} }}",
                    f"{{ long t = {value[1]}; Variable {name} = {{t, 1}}; {first[1]} }}")
        if roll == 4:
            return self.loop(first)
        if roll == 5:
            tested = value if rng.random() < 0.03 else rng.choice([("2 - 3", "-1"), ("2", "2")])
            return (f"case {tested[0]} {{ -1 {{ {first[0]} }} +2 {{ {second[0]} }} 2 {{ }} }}",
                    f"switch ({tested[1]}) {{ case -1: {{ {first[1]} }} break; case 2: {{ {second[1]} }} break;"
                    " default: fail(); }")
        if roll == 6 and rng.random() < 0.3:
            leave = f'printf("%ld\\n", {value[1]}); return;' if self.top else f"return {value[1]};"
            return f"if {test[0]} {{ return {value[0]}; }}", f"if ({test[1]}) {{ {leave} }}"
        return (f"if {test[0]} {{ {first[0]} }} else {{ {second[0]} }}",
                f"if ({test[1]}) {{ {first[1]} }} else {{ {second[1]} }}")


def ask_c(programs, folder):
    calls = "".join(f'if (!setjmp(stop)) p{seed}(); puts("==");' for seed in programs)
    text = PRELUDE + "".join(TRANSLATIONS[seed] for seed in programs) + f"int main(void) {{ {calls} }}"
    Path(folder, "all.c").write_text(text)
    subprocess.run(["clang", "-w", "-fwrapv", "all.c"], cwd=folder, check=True)
    return subprocess.run(["./a.out"], cwd=folder, check=True, capture_output=True, text=True).stdout


main(".imp", lambda rng, seed: Program(rng, seed).text, ask_c)
