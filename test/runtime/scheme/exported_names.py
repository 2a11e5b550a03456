"""usage: exported_names.py FOLDER. Prints the names that the libraries in the folder export."""

import re
import sys
from pathlib import Path

EXPORTS = r"\(export\s((?:[^()]|\(rename [^()]*\))*)\)"
RENAMING = r"\(rename\s+\S+\s+([^\s)]+)\)"

for path in sorted(Path(sys.argv[1]).glob("*.sld")):
    declarations = re.findall(EXPORTS, re.sub(r";.*", "", path.read_text()))
    if not declarations:
        sys.exit(f"{path} exports nothing")
    for names in declarations:
        print(re.sub(RENAMING, r" \1 ", names))
