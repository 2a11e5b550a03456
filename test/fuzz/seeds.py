"""usage: seeds.py TARGET FOLDER. Fills the folder with first inputs for the fuzzer, taken from the tests."""

import re
import sys
from pathlib import Path

from run import split

TESTS = Path(__file__).parent.parent
SUFFIXES = {"microscala": ["scala"], "scheme": ["scm", "sld"], "read": ["scm"], "patterns": ["lua"],
            "prototypes": ["lua", "scm", "lama"]}
COMMENT = rb"(?m)(?:--|//|;+) *(?:CHECK|RUN).*|^\n+"


def programs(suffixes):
    for path in sorted([*TESTS.rglob("*"), *(TESTS.parent / "examples").rglob("*")]):
        for name, text in split(path).items() if path.is_file() else ():
            if name.rpartition(".")[2] in suffixes:
                yield re.sub(COMMENT, b"", text)


def pieces(target, text):
    if target == "prototypes":
        return re.findall(rb'"([\w *]+\([^"\n]*\))"', text)
    if target == "patterns":
        return [pattern + b"\n<%1>\nan (a) b=12" for pattern in re.findall(rb'"([^"\n]*[%[^][^"\n]*)"', text)]
    # Small inputs run faster, and more of their mutations are programs.
    return [text] + (text.splitlines() if target == "read" else text.split(b"\n\n"))


target, folder = sys.argv[1], Path(sys.argv[2])
folder.mkdir(parents=True, exist_ok=True)
seeds = {piece for text in programs(SUFFIXES.get(target, [target])) for piece in pieces(target, text)}
for number, seed in enumerate(sorted(seeds)):
    (folder / f"seed{number}").write_bytes(seed)
