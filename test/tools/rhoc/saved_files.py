"""usage: saved_files.py FILE

Saves each of the file's programs as people do, and prints its result if that makes no difference.
A program ends at its first empty line.
"""

import sys
from pathlib import Path

from run import execute, split

FORMS = {
    "a UTF-8 mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "big-endian UTF-16": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "big-endian UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "a code page": lambda text: text.encode("cp1252"),
}
PATHS = ["-dash{}", "my programs/déjà vu{}", "LOUD{}", "a;$(b)'\"%s{}"]


def run(name, command):
    output, status = execute(command, ".")
    return output.replace(name, "FILE") + f"exit {status}\n"


def check(name, text):
    Path(name).write_text(text, encoding="utf-8")
    clean = run(name, ["rhoc", "-i", name])
    results = {}
    for form, save in FORMS.items():
        Path(name).write_bytes(save(text))
        results[form] = run(name, ["rhoc", "-i", name])
    for shape in PATHS:
        suffix = Path(name).suffix
        path = Path(shape.format(suffix.upper() if shape.startswith("LOUD") else suffix))
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        results[path] = execute(["rhoc", "-O0", "--", path], ".")[0] + run(str(path), [f"./{path.stem}"])
    for form, result in results.items():
        if result != clean:
            sys.exit(f"with {form}, {name} gives\n{result}and not\n{clean}")
    print(clean, end="")


for file, contents in split(Path(sys.argv[1])).items():
    check(file, contents.decode().lstrip("\n").split("\n\n")[0] + "\n")
