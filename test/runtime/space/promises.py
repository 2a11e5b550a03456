"""Checks the kinds of lazy program that SRFI 45 wants to run in bounded space. Those that it runs forever end here."""

import tempfile
from dataclasses import replace
from pathlib import Path

from random_programs import LANGUAGES, WAYS, Program, find_faults

OPENING = """(import (scheme base) (scheme lazy) (scheme read) (scheme write))
(define seed (read))
(define count (read))
(define (report n) (display (quotient (* n (+ n 1)) 2)) (newline))
(define (countdown left) (delay-force (if (= left 0) (delay count) (countdown (- left 1)))))
(define (number pair) (vector-ref (car pair) 0))
(define (naturals n) (delay (cons (make-vector 100 n) (naturals (+ n 1)))))
(define (skip s left) (delay-force (if (= left 0) s (skip (cdr (force s)) (- left 1)))))
(define (keep wanted? s)
  (delay-force (let ((pair (force s)))
                 (if (wanted? (number pair))
                     (delay (cons (car pair) (keep wanted? (cdr pair))))
                     (keep wanted? (cdr pair))))))
(define (nth s i) (delay-force (let ((pair (force s))) (if (= i 0) (delay (number pair)) (nth (cdr pair) (- i 1))))))
(define held #f)
"""

# Each has the count for its short run, and an expression that gives that count.
CASES = {
    "a loop of promises": (70000, "(force (countdown count))"),
    "one whose first promise is held": (70000, "(begin (set! held (countdown count)) (force held) (force held))"),
    "a walk along a stream": (5000, "(number (force (skip (naturals 0) count)))"),
    "one whose result is held": (
        5000, "(begin (set! held (skip (naturals 0) count)) (force held) (number (force held)))"),
    "a filter that waits long": (5000, "(number (force (keep (lambda (n) (= n count)) (naturals 0))))"),
    "an element far ahead": (5000, "(force (nth (naturals 0) count))"),
    "an element of a filtered stream": (
        5000, "(/ (force (nth (keep (lambda (n) (= (remainder n count) 0)) (naturals 0)) 3)) 3)"),
}

programs = [Program(seed, [name], f"(when (= seed {seed}) (report {expression}))\n", "", count)
            for seed, (name, (count, expression)) in enumerate(CASES.items())]
for way in WAYS:
    with tempfile.TemporaryDirectory() as folder:
        faults = list(find_faults(replace(LANGUAGES["scheme"], opening=OPENING), programs, way, Path(folder)))
    for program, fault in faults:
        print(f"{way}, {program.parts[0]}: {fault}")
    print(f"{way}: {len(programs) - len(faults)} take flat memory")
