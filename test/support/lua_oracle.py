"""Runs Lua programs in every way that rhoc can, and fails unless lua5.4 prints the same.

A program can require "show", which is show.lua here. Files are split as in run.py.
"""

import difflib
import sys
import tempfile
from pathlib import Path

import generate
from run import execute, read_command_line, run_every_way, save, without_warnings

SUPPORT = Path(__file__).parent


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
    """Exits with the differences, if there are any. A program must print something, and must succeed."""
    files, options = read_command_line(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for name in save({**files, "+show.lua": (SUPPORT / "show.lua").read_bytes()}, folder):
            expected, status = execute(["lua5.4", name, *options["arguments"]], folder, options["stdin"])
            if status or not expected:
                sys.exit(f"lua5.4 does not get through {name}:\n{expected}")
            output = without_warnings(run_every_way(folder, name, **options))
            if output != expected:
                lines = difflib.unified_diff(expected.splitlines(True), output.splitlines(True), "lua5.4", "rhoc", n=0)
                sys.exit(f"{name} differs:\n" + "".join(lines))


if __name__ == "__main__":
    main()
