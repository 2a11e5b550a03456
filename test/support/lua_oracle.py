"""Runs Lua programs in every way that rhoc can, and fails unless lua5.4 prints the same.

A program can require "show", which is show.lua here. Files are split as in run.py.
"""

import argparse
import difflib
import random
import re
import sys
import tempfile
from pathlib import Path

from run import execute, run_every_way, split


def compare(files, stdin="", arguments=(), flags=(), stress=True):
    """Exits with the differences, if there are any. A program must print something, and must succeed."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {**files, "show.lua": Path(__file__).with_name("show.lua").read_bytes()}.items():
            path = Path(folder) / name.lstrip("+")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
        for name in (name for name in files if not name.startswith("+")):
            expected, status = execute(["lua5.4", name, *arguments], folder, stdin)
            if status or not expected:
                sys.exit(f"lua5.4 does not get through {name}:\n{expected}")
            output = run_every_way(folder, name, stdin, arguments, flags, stress)
            output = re.sub(r"^\S+:\d+:\d+: warning: .*\n", "", output, flags=re.M)
            if output != expected:
                lines = difflib.unified_diff(expected.splitlines(True), output.splitlines(True), "lua5.4", "rhoc", n=0)
                sys.exit(f"{name} differs:\n" + "".join(lines))


def compare_random(generate, stress=True):
    """The main function of a generator, which makes a program from a source of random numbers."""
    parser = argparse.ArgumentParser()
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int)
    parser.add_argument("--show", action="store_true", help="only print the programs")
    options = parser.parse_args()
    for seed in range(options.first, options.first + options.count):
        program = generate(random.Random(seed))
        if options.show:
            print(program)
        else:
            compare({f"seed{seed}.lua": program.encode()}, stress=stress)
    if not options.show:
        print(f"{options.count} programs agree")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("arguments", nargs="*")
    parser.add_argument("--input", default="", dest="stdin")
    parser.add_argument("--flag", action="append", default=[], dest="flags")
    parser.add_argument("--no-stress", action="store_false", dest="stress")
    options = vars(parser.parse_intermixed_args())
    compare(split(options.pop("file")), **options)


if __name__ == "__main__":
    main()
