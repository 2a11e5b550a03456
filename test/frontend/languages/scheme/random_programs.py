"""Random Scheme programs. With --oracle, Guile says what each must print.

Scheme leaves the order of operands open, so those that can have effects are bound by `let*` first.
"""

import subprocess
from pathlib import Path

from generate import main

# Doubles are shown as ratios, since each system has its own way to place the point.
# `tame` keeps numbers small, and turns -0.0, on which systems differ too, into 0.0.
PRELUDE = """
(define (show x)
  (if (inexact? x) (display "~"))
  (write (exact x))
  (newline)
  x)
(define (tame x) (cond ((not (< -1e30 x 1e30)) 7) ((exact? x) (if (< (denominator x) 1000) x 1/3)) (else (+ x 0.0))))
(define fuel 0)
(define (again?) (set! fuel (- fuel 1)) (> fuel 0))
"""
CONSTANTS = "0 1 2 3 -1 -7 100 0.5 -2.25 3.0 1e10 2/3 4611686018427387903 -4611686018427387904 4294967296".split()
GLOBALS = ["g0", "g1"]


class Program:
    """Every expression gives a number. `scope` has (kind, name) for each name in sight."""

    def __init__(self, rng, reenters):
        self.rng = rng
        self.count = 0
        self.forms = [self.arithmetic] * 4 + [
            self.choice, self.binding, self.assignment, self.loop, self.definitions, self.case_lambda, self.closures,
            self.call, self.call, self.several_values, self.wind, self.guard, self.handler, self.leave, self.shown]
        self.forms += [self.escape, self.reentry] if reenters else []

    def name(self):
        self.count += 1
        return f"v{self.count}"

    def pick(self, scope, kind):
        names = [name for its_kind, name in scope if its_kind == kind]
        return self.rng.choice(names) if names else None

    def atom(self, scope):
        return self.pick(scope, "number") if self.rng.random() < 0.7 else self.rng.choice(CONSTANTS)

    def expression(self, scope, depth):
        if depth == 0 or self.rng.random() < 0.1:
            return self.atom(scope)

        def inner(*numbers, **others):
            return self.expression(scope + [("number", name) for name in numbers] + list(others.items()), depth - 1)
        return self.rng.choice(self.forms)(scope, inner, self.name(), self.name(), self.name())

    def arithmetic(self, scope, inner, a, b, c):
        result = self.rng.choice([f"(+ {a} {b})", f"(- {a} {b})", f"(* {a} {b})", f"(+ {a} 1)", f"(/ {a} 4)",
                                  f"(- (abs {a}) {b} 1)", f"(inexact {a})", f"(floor {a})",
                                  f"(modulo (exact (round {a})) 5)", f"(quotient (exact (truncate {a})) -1)"])
        return f"(let* (({a} {inner()}) ({b} {inner()})) (tame {result}))"

    def test(self, scope):
        a, b = self.atom(scope), self.atom(scope)
        return self.rng.choice([f"(< {a} {b})", f"(= {a} {b})", f"(eqv? {a} {b})", f"(exact-integer? {a})",
                                f"(and (inexact? {a}) (>= {a} {b}))", f"(or (zero? {a}) (not (integer? {b})))"])

    def choice(self, scope, inner, a, b, c):
        if self.rng.random() < 0.3:
            return f"(case {inner()} ((0 1 3.0) {inner()}) ((2/3 7 -1) => abs) (else {inner()}))"
        return f"(if {self.test(scope)} {inner()} {inner()})"

    def binding(self, scope, inner, a, b, c):
        name = self.rng.choice([a, self.pick(scope, "number")])
        return f"(let (({name} {inner()})) {inner(name)} {inner(name)})"

    def assignment(self, scope, inner, a, b, c):
        return f"(begin (set! {self.pick(scope, 'number')} {inner()}) {inner()})"

    def loop(self, scope, inner, a, b, c):
        step = self.rng.choice([f"({a} (+ {b} 1) {inner(c)})", f"(tame (+ 1 ({a} (+ {b} 1) {inner(c)})))"])
        return f"(let {a} (({b} 0) ({c} {inner()})) (if (< {b} 3) {step} {c}))"

    def definitions(self, scope, inner, a, b, c):
        return (f"(let () (define ({a} x) (if (again?) ({b} {inner('x')}) {c})) (define {c} {inner()})"
                f" (define ({b} x) ({a} {inner('x', c)})) {inner(c, procedure=b)})")

    def case_lambda(self, scope, inner, a, b, c):
        operands = " ".join(self.atom(scope) for _ in range(self.rng.randrange(8)))
        return (f"(let (({a} (case-lambda (() {inner()}) (({b}) {inner(b)}) ((x {b} . {c}) (+ x (length {c}))))))"
                f" (show ({a} {operands})) {inner(procedure=a)})")

    def closures(self, scope, inner, a, b, c):
        return (f"(do (({a} 0 (+ {a} 1)) ({b} '() (cons (let (({c} {a})) (lambda (x) {inner('x', c)})) {b})))"
                f" ((= {a} 2) (for-each (lambda (f) (show (f 1))) {b}) (let (({c} (car {b}))) {inner(procedure=c)})))")

    def call(self, scope, inner, a, b, c):
        procedure = self.pick(scope, "procedure")
        return self.rng.choice([f"({procedure} {inner()})", f"(apply {procedure} (list {inner()}))"])

    def several_values(self, scope, inner, a, b, c):
        return f"(let-values ((({a} {b}) (let (({c} {inner()})) (values {c} {inner(c)})))) {inner(a, b)})"

    def wind(self, scope, inner, a, b, c):
        return f'(dynamic-wind (lambda () (display "<{a}")) (lambda () {inner()}) (lambda () (display "{a}>")))'

    # Guile tests a guard's clauses before it leaves the body, so here one always holds and no test can tell.
    def guard(self, scope, inner, a, b, c):
        return f"(guard ({a} ((exact? {a}) {inner(a)}) (else (show {a}))) {inner(exit='raise')})"

    def handler(self, scope, inner, a, b, c):
        return (f"(with-exception-handler (lambda ({a}) (tame (+ (show {a}) 1)))"
                f" (lambda () (raise-continuable {self.atom(scope)})))")

    def leave(self, scope, inner, a, b, c):
        exit = self.pick(scope, "exit")
        return f"(if {self.test(scope)} ({exit} {inner()}) {inner()})" if exit else inner()

    def shown(self, scope, inner, a, b, c):
        return f"(show {inner()})"

    def escape(self, scope, inner, a, b, c):
        return f"(call/cc (lambda ({a}) {inner(exit=a)}))"

    def reentry(self, scope, inner, a, b, c, winds=False):
        mark = f"(let (({b} (call/cc (lambda (k) (set! {a} k) {self.atom(scope)})))) {inner(b)})"
        if winds:
            mark = self.wind(scope, lambda: mark, a, b, c)
        return f"(let* (({a} #f) ({c} {mark})) (if (again?) ({a} (show {c})) {c}))"


def generate(rng, seed):
    program = Program(rng, reenters=seed % 3 > 0)
    scope = [("number", name) for name in GLOBALS] + [("procedure", "show")]
    lines = [PRELUDE] + [f"(define {name} {rng.choice(CONSTANTS)})" for name in GLOBALS]
    for name in "f0", "f1":
        lines.append(f"(define ({name} x) {program.expression(scope + [('number', 'x')], 3)})")
        scope.append(("procedure", name))
    lines += [f"(set! fuel 6) (show {program.expression(scope, 4)})" for _ in range(4)]
    # A jump into a dynamic-wind makes Guile leave and enter the one around it too, so none is around this.
    if seed % 3 > 0:
        jumps = program.reentry(scope, lambda name: program.expression(scope + [("number", name)], 2), *"abc", True)
        lines.append(f"(set! fuel 6) (show {jumps})")
    return "\n".join(lines) + "\n"


def ask_guile(programs, folder):
    text = "".join(f'(let () {program} (display "==\\n"))' for program in programs.values())
    Path(folder, "all.scm").write_text("(import (scheme base) (scheme write) (scheme case-lambda))" + text)
    return subprocess.run(["guile-3.0", "--r7rs", "--no-auto-compile", "all.scm"], cwd=folder, check=True,
                          capture_output=True, text=True).stdout


main(".scm", generate, ask_guile)
