"""usage: names_tested.py PATH... < NAMES. Fails unless the code of the tests there uses each name."""

import re
import sys
from pathlib import Path

# For each language: what is no code, and the characters that could make a name part of a longer one.
SYNTAX = {
    ".scm": (r'"(?:\\.|[^"\\])*"|#\\.|;.*', r"[^\s()'`,]"),
    ".lua": (r"--.*", r"\w"),
    ".lama": (r'"(?:""|[^"\n])*"|--.*', r"[\w']"),
}


def is_used(name, code, name_character):
    before = f"(?<!{name_character})" if re.match(name_character, name[0]) else ""
    after = f"(?!{name_character})" if re.match(name_character, name[-1]) else ""
    return re.search(before + re.escape(name) + after, code)


def main():
    untested = names = set(sys.stdin.read().split())
    for place in map(Path, sys.argv[1:]):
        for path in [place, *place.rglob("*")]:
            if path.suffix in SYNTAX:
                no_code, name_character = SYNTAX[path.suffix]
                code = re.sub(no_code, " ", path.read_text())
                untested = {name for name in untested if not is_used(name, code, name_character)}
    if untested:
        sys.exit("no test uses " + " ".join(sorted(untested)))
    print(len(names), "names are tested")


main()
