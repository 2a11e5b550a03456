"""usage: listings.py PAGE. Runs each listing of the page that starts with `$ COMMAND`, and fails unless it is true.

A line `...` stands for any lines, and `...` at the end of a line for the rest of that line.
"""

import re
import subprocess
import sys
from pathlib import Path


def pattern_of(line):
    if line == "...":
        return r"(?:.*\n)*?"
    if line.endswith("..."):
        return re.escape(line.removesuffix("...")) + r".*\n"
    return re.escape(line) + r"\n"


listings = re.findall(r"^```\n\$ (.*)\n((?:.*\n)*?)```$", Path(sys.argv[1]).read_text(), re.M)
for command, listing in listings:
    output = subprocess.run(command, shell=True, check=True, capture_output=True, text=True).stdout
    if not re.fullmatch("".join(map(pattern_of, listing.splitlines())), output):
        sys.exit(f"the listing of `{command}` is not true; it prints\n{output}")
print(len(listings), "listings are true")
