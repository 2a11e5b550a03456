"""Checks the kinds of lazy program that SRFI 45 wants to run in bounded space, and then the libraries of streams.

The programs that the SRFI runs forever end here.
"""

import tempfile
from dataclasses import replace
from pathlib import Path

from random_programs import LANGUAGES, WAYS, Program, find_faults

OPENING = """(import (scheme base) (scheme lazy) (scheme read) (scheme write)
        (srfi 41) (srfi 158) (prefix (rho streams) mit:))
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
(define (item n) (make-vector 100 n))
(define (first-of v) (vector-ref v 0))
(define (last? v) (= (first-of v) count))
(define (items) (stream-iterate (lambda (v) (item (+ (first-of v) 1))) (item 0)))
(define (mit-items n) (let ((v (item n))) (mit:cons-stream v (if (= n count) '() (mit-items (+ n 1))))))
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
    "stream-ref": (5000, "(first-of (stream-ref (stream-append (stream) (items)) count))"),
    "stream-filter": (5000, "(first-of (stream-car (stream-filter last? (stream-drop-while not (items)))))"),
    "stream-length": (5000, "(stream-length (stream-zip (stream-take count (items)) (items)))"),
    "stream-for-each": (5000, "(begin (stream-for-each list (items) (stream-take count (items))) count)"),
    "stream-fold": (5000, "(stream-fold (lambda (n v) (+ n 1)) 0 (stream-take count (stream-map values (items))))"),
    "MIT's stream-ref": (5000, "(first-of (mit:stream-ref (mit:stream-map values (mit-items 0)) count))"),
    "MIT's stream-filter": (5000, "(first-of (mit:stream-first (mit:stream-filter last? (mit-items 0))))"),
    "MIT's stream-for-each": (5000, "(begin (mit:stream-for-each list (mit-items 0) (mit-items 0)) count)"),
    "generator-find": (5000, "(first-of (generator-find last? (gmap item (make-range-generator 0))))"),
}

programs = [Program(seed, [name], f"(when (= seed {seed}) (report {expression}))\n", "", count)
            for seed, (name, (count, expression)) in enumerate(CASES.items())]
for way in WAYS:
    with tempfile.TemporaryDirectory() as folder:
        faults = list(find_faults(replace(LANGUAGES["scheme"], opening=OPENING), programs, way, Path(folder)))
    for program, fault in faults:
        print(f"{way}, {program.parts[0]}: {fault}")
    print(f"{way}: {len(programs) - len(faults)} take flat memory")
