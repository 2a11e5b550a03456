"""usage: paths.py ROOT. Fails unless each path of the source that a page or a comment names is there."""

import re
import sys
from pathlib import Path

root = Path(sys.argv[1])
PATH = r"(?<![\w/.-])(?:frontend|codegen|runtime|tools|test|docs|examples)/[\w/.*-]*[\w/*]"
pages = [root / "README.md", *root.glob("docs/*.md")]
sources = [path for top in ("frontend", "codegen", "runtime", "tools") for path in (root / top).rglob("*")
           if path.suffix in (".c", ".h", ".def", ".scm", ".lama", ".py")]
missing = []
for file in pages + sources:
    for path in re.findall(PATH, file.read_text()):
        # A word in capitals stands for any name, and the language `toy` and the pass `drop-ones` are the reader's own.
        is_there = any(root.glob(re.sub(r"\b[A-Z]+\b", "*", path).rstrip("/")))
        if not is_there and not re.search("toy|drop.ones", path):
            missing.append(f"{file.relative_to(root)} names {path}")
if missing:
    sys.exit("\n".join(missing))
print("all paths exist")
