"""Random MicroScala programs. With --oracle, `scala` says what each must print."""

import re
import subprocess
from pathlib import Path

from generate import main

INT, LIST = "Int", "List[Int]"


class Program:
    """Loops count down and calls spend a global's fuel, so every program ends."""

    def __init__(self, rng, seed):
        self.rng = rng
        self.functions = [(f"f{i}", [self.type() for _ in range(rng.randrange(4))], self.type()) for i in range(4)]
        self.globals = {"g0": INT, "g1": INT, "g2": LIST}
        parts = ["var fuel: Int = 0;"] + [self.var(*each) for each in self.globals.items()]
        parts += [self.function(*each) for each in self.functions]
        rng.shuffle(parts)
        body = self.body({}, "fuel = 200;") + " println(fuel); println(g1);"
        self.text = "\n".join([f"object P{seed} {{", *parts, f"def main(args: Array[String]) {{ {body} }}", "}\n"])

    def type(self):
        return self.rng.choice([INT, LIST])

    def var(self, name, kind):
        return f"var {name}: {kind} = {0 if kind == INT else 'Nil'};"

    def body(self, parameters, first):
        own = {"v0": INT, "v1": LIST, self.rng.choice(["g0", "v2"]): self.type()}
        self.visible = {**self.globals, **parameters, **own}
        # Scala's own parameters cannot be assigned.
        self.assignable = [name for name in self.visible if name not in parameters]
        declarations = [self.var(*each) for each in {**own, "c1": INT, "c2": INT, "c3": INT}.items()]
        return "\n".join(declarations + [first] + [self.statement(3) for _ in range(4)])

    def function(self, name, types, result):
        parameters = {f"p{i}": kind for i, kind in enumerate(types)}
        head = ", ".join(f"{each}: {kind}" for each, kind in parameters.items())
        body = self.body(parameters, "fuel = fuel - 1; if (fuel > 0) {")
        target = "v0" if result == INT else "v1"
        last = f"{target} = {self.expression(result, 3)};"
        if result == LIST and self.rng.random() < 0.5:
            last = f"v1 = {self.expression(INT, 1)} :: {self.call(name, types, 1)};"
        return f"def {name}({head}): {result} = {{ {body} {last} }} return {target}; }}"

    def statement(self, depth):
        roll = self.rng.randrange(7 if depth else 3)
        if roll < 2:
            name = self.rng.choice(self.assignable)
            return f"{name} = {self.expression(self.visible[name], 3)};"
        if roll == 2:
            return f"println({self.expression(INT, 3)});"
        first, second = self.statement(depth - 1), self.statement(depth - 1)
        if roll == 3:
            loop = f"while (c{depth} > 0 && ({self.condition(1)})) {{ c{depth} = c{depth} - 1; {first} {second} }}"
            return f"{{ c{depth} = {self.rng.randrange(5)}; {loop} }}"
        return f"if ({self.condition(2)}) {first}" + (f" else {second}" if roll > 4 else "")

    def call(self, name, types, depth):
        return f"{name}({', '.join(self.expression(kind, depth - 1) for kind in types)})"

    def condition(self, depth):
        rng, roll = self.rng, self.rng.randrange(7 if depth else 4)
        if roll < 2:
            return f"{self.expression(INT, 2)} {rng.choice('< <= > >= == !='.split())} {self.expression(INT, 2)}"
        if roll == 2:
            return f"{self.expression(LIST, 2)} {rng.choice(['==', '!='])} {self.expression(LIST, 2)}"
        if roll == 3:
            return f"({self.expression(LIST, 2)}).isEmpty"
        if roll == 4:
            return f"!({self.condition(depth - 1)})"
        return f"{self.condition(depth - 1)} {rng.choice(['&&', '||'])} {self.condition(depth - 1)}"

    def filled(self, depth):
        """A list that is rarely empty."""
        rest = self.expression(LIST, depth - 1)
        return f"({rest})" if self.rng.random() < 0.02 else f"({self.expression(INT, depth - 1)} :: {rest})"

    def expression(self, kind, depth):
        rng, roll = self.rng, self.rng.randrange(8 if depth > 0 else 3)
        callable_ones = [each for each in self.functions if each[2] == kind]
        if roll < 2:
            return rng.choice([name for name, other in self.visible.items() if other == kind])
        if roll == 3 and callable_ones:
            return self.call(*rng.choice(callable_ones)[:2], depth)
        if roll < 4:
            return "Nil" if kind == LIST else str(rng.choice([0, 1, 2, 3, 7, -1, 65537, 2147483647, -2147483648]))
        if roll == 4:
            return self.filled(depth) + (".head" if kind == INT else ".tail")
        left, right = self.expression(INT, depth - 1), self.expression(kind, depth - 1)
        if kind == LIST:
            return f"{left} :: {right}"
        if roll == 5:
            return rng.choice([f"-({left})", f"+({left})", f"{left} / (({right}) * 2 + g1 * 2 + 1)"])
        if rng.random() < 0.02:
            return f"{left} / ({right} + g1)"
        return rng.choice(["({} {} {})", "{} {} {}"]).format(left, rng.choice("+-*"), right)


def ask_scala(programs, folder):
    """One run of the JVM serves all programs. To Scala the type of `Nil` is not List[Int], so it is told."""
    calls = "".join(f'try P{seed}.main(args) catch {{ case _: Exception => println("error") }}; println("==")\n'
                    for seed in programs)
    text = "".join(programs.values()).replace("Nil", "(Nil: List[Int])")
    text = re.sub(r"} (?!else)", "}\n\n", text)  # Scala wants a line end after a block
    Path(folder, "All.scala").write_text(text + f"object All {{ def main(args: Array[String]) {{ {calls} }} }}")
    subprocess.run(["scalac", "-J-Xmx2g", "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-nowarn", "All.scala"],
                   cwd=folder, check=True)
    return subprocess.run(["scala", "All"], cwd=folder, check=True, capture_output=True, text=True).stdout


main(".scala", lambda rng, seed: Program(rng, seed).text, ask_scala)
