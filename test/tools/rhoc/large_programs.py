"""usage: large_programs.py SHAPE SIZE [OPTION...]

Makes a program of that shape in each language that has it, and prints what rhoc makes of it.
"""

import sys
from pathlib import Path

from run import execute

shape, size, options = sys.argv[1], int(sys.argv[2]), sys.argv[3:]
last = size - 1


def each(separator, form):
    return separator.join(form.replace("#", str(i)) for i in range(size))


def scala(body, members=""):
    return f"object P {{ {members} def main(args: Array[String]) {{ var x: Int = 0; x = 1; {body} }} }}"


def sums():
    terms = each(" + ", "x")
    return {"lama": f"var x = 1; write ({terms})", "lua": f"x = 1 print({terms})",
            "scm": f"(define x 1) (display (+ {each(' ', 'x')})) (newline)", "scala": scala(f"println({terms});"),
            "imp": f"x := 1; return {terms};", "sos": f"var x = 1; write({terms})"}


def chains():
    return {"lama": f"var x = {last}; if {each(' elif ', 'x == # then write (# + 1)')} fi",
            "lua": f"x = {last} if {each(' elseif ', 'x == # then print(# + 1)')} end",
            "scm": f"(define x {last}) (display (cond {each(' ', '((= x #) (+ # 1))')})) (newline)",
            "scala": scala(f"x = {last}; " + each(" else ", "if (x == #) println(# + 1);")),
            "imp": f"x := {last}; case x {{ {each(' ', '# { return # + 1; }')} }}",
            "sos": f"var x = {last}; " + each(" else ", "if x = # then write(# + 1)")}


def literals():
    length = "def f(l: List[Int]): Int = { var n: Int = 0; while (!l.isEmpty) { n = n + 1; l = l.tail; } return n; }"
    return {"lama": f"write ([{each(', ', '#')}].length)", "lua": f"print(#{{{each(', ', '#')}}})",
            "scm": f"(display (length '({each(' ', '#')}))) (newline)",
            "scala": scala(f"println(f({each(' :: ', '#')} :: Nil));", length)}


def nests():
    nest = "(1 + " * last + "1" + ")" * last
    return {"lama": f"write ({nest})", "lua": f"print({nest})", "scala": scala(f"println({nest});"),
            "scm": f"(display {nest.replace('1 +', '+ 1')}) (newline)", "imp": f"return {nest};",
            "sos": f"write({nest})"}


for suffix, text in {"sum": sums, "chain": chains, "literal": literals, "nest": nests}[shape]().items():
    Path(f"p.{suffix}").write_text(text)
    output, status = execute(["rhoc", *options, f"p.{suffix}"], ".")
    print(suffix, output.partition("\n")[0], *[f"(exit {status})"] * (status != 0))
