"""Runs Lua programs in every way that rhoc can, and fails unless lua5.4 prints the same.

A program can require "show", which is show.lua here. Files are split as in run.py.
"""

import argparse
import difflib
import re
import sys
import tempfile
from pathlib import Path

import generate
from run import execute, run_every_way, split

SUPPORT = Path(__file__).parent


def compare(files, stdin="", arguments=(), flags=(), stress=True):
    """Exits with the differences, if there are any. A program must print something, and must succeed."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {**files, "show.lua": (SUPPORT / "show.lua").read_bytes()}.items():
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


def ask_lua(programs, folder):
    outputs = []
    for seed, text in programs.items():
        Path(folder, f"seed{seed}.lua").write_text(text)
        outputs += [execute(["lua5.4", f"seed{seed}.lua"], folder, environment={"LUA_PATH": f"{SUPPORT}/?.lua"})[0]]
    return "==\n".join(outputs)


def compare_random(make_program):
    """The main function of a generator, which makes a program from a source of random numbers."""
    generate.main(".lua", lambda rng, seed: make_program(rng), ask_lua, flags=["-I", SUPPORT])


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
