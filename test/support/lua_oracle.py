"""For the generators of Lua programs, whose oracle is lua5.4. A program can require "show", which is show.lua here."""

from pathlib import Path

import generate
from run import execute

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
