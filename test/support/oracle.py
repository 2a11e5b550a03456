"""Runs programs in every way that rhoc can, and fails unless another implementation prints the same.

A program must print something, and must succeed. It can use the files show.* of this folder.
Files are split as in run.py.
"""

import difflib
import sys
import tempfile
from pathlib import Path

from run import execute, read_command_line, run_every_way, save, without_warnings

HELPERS = {f"+{path.name}": path.read_bytes() for path in Path(__file__).parent.glob("show.*")}
ORACLES = {".lua": ["lua5.4"], ".scm": ["guile-3.0", "--r7rs", "--no-auto-compile"]}


def main():
    files, options = read_command_line(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for name in save({**files, **HELPERS}, folder):
            oracle = ORACLES[Path(name).suffix]
            expected, status = execute([*oracle, name, *options["arguments"]], folder, options["stdin"])
            expected = "".join(line for line in expected.splitlines(True) if not line.startswith("WARNING: (guile-"))
            if status or not expected:
                sys.exit(f"{oracle[0]} does not get through {name}:\n{expected}")
            output = without_warnings(run_every_way(folder, name, **options))
            if output != expected:
                lines = difflib.unified_diff(expected.splitlines(True), output.splitlines(True), oracle[0], "rhoc", n=0)
                sys.exit(f"{name} differs:\n" + "".join(lines))


if __name__ == "__main__":
    main()
