"""usage: seeds.py FUZZER TARGET FOLDER. Fills the folder with first inputs for the target, taken from the tests."""

import re
import subprocess
import sys
from pathlib import Path

from run import split

TESTS = Path(__file__).parent.parent
COMMENT = rb"(?m)(?:--|//|;+) *(?:CHECK|RUN).*|^\n+"


def extensions_of(fuzzer, target):
    for row in subprocess.check_output([fuzzer, "--targets"], text=True).splitlines():
        name, *extensions = row.split()
        if name == target:
            return extensions
    sys.exit(f"there is no target '{target}'; 'fuzz --targets' lists them")


def programs(extensions):
    paths = [*TESTS.rglob("*"), *(TESTS.parent / "examples").rglob("*")]
    for path in sorted(filter(Path.is_file, paths)):
        for name, text in split(path).items():
            if "*" in extensions or Path(name).suffix.removeprefix(".") in extensions:
                yield re.sub(COMMENT, b"", text)


def pieces(target, text):
    if target == "prototypes":
        return re.findall(rb'"([\w *]+\([^"\n]*\))"', text)
    if target == "patterns":
        return [pattern + b"\n<%1>\nan (a) b=12" for pattern in re.findall(rb'"([^"\n]*[%[^][^"\n]*)"', text)]
    # Small inputs run faster, and more of their mutations are programs.
    return [text] + (text.splitlines() if target == "read" else text.split(b"\n\n"))


fuzzer, target, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
folder.mkdir(parents=True, exist_ok=True)
seeds = {piece for text in programs(extensions_of(fuzzer, target)) for piece in pieces(target, text)}
for number, seed in enumerate(sorted(seeds)):
    (folder / f"seed{number}").write_bytes(seed)
