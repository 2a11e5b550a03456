"""Shows the values of a program from rhoc in gdb, as its language writes them.

It only reads memory, so it also works on a core file. runtime/core/contract/layout.h and the files
layout.h of Lua and Scheme describe what it reads.
"""

import re
import struct
from typing import Any, Iterable, Iterator, Optional

import gdb  # type: ignore[import]

STRING, ARRAY, RECORD, CLOSURE, CELL, DOUBLE, WIDE, FRAMES, TABLE = range(1, 10)
PAIR_TAG, DOUBLE_TAG, CONSTANT_TAG = 2, 4, 6
NIL = CONSTANT_TAG
WORD_MASK = 2**64 - 1
VALUE_LIMIT, TEXT_LIMIT = 100, 800  # of what one value shows


def read(address: int, size: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(address, size)) if size else b""


def word(address: int) -> int:
    return int.from_bytes(read(address, 8), "little")


def signed(bits: int) -> int:
    return bits - (bits >> 63 << 64)


def double(bits: int) -> float:
    return float(struct.unpack("<d", bits.to_bytes(8, "little"))[0])


def shape(value: int) -> int:
    return word(value) & 0xffffffff


def length(value: int) -> int:
    return word(value) >> 32


def field(value: int, index: int) -> int:
    return word(value + 8 + 8 * index)


def fields(value: int) -> Iterator[int]:
    return (field(value, i) for i in range(length(value)))


def text(value: int, encoding: str = "utf-8") -> str:
    shown = read(value + 8, min(length(value), TEXT_LIMIT)).decode(encoding, "replace")
    return shown + ("..." if length(value) > TEXT_LIMIT else "")


def quoted(string: str) -> str:
    return '"' + string.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def address_of(symbol: str) -> int:
    return int(gdb.parse_and_eval(f"(unsigned long) &{symbol}"))


class Printer:
    """What all languages share, and the notation of Lama."""

    constants = ["nil", "false", "true"]

    def __init__(self, value: int) -> None:
        self._value = value
        self._budget = VALUE_LIMIT

    def to_string(self) -> str:
        try:
            return self.show(self._value) if self._value else "<no value yet>"
        except (gdb.error, IndexError, ValueError):
            return f"<unreadable {self._value:#x}>"

    def show(self, value: int) -> str:
        self._budget -= 1
        if value & 1:
            return str(signed(value) >> 1)
        if value & 7 == PAIR_TAG:
            return self.show_list(value)
        if value & 7 == CONSTANT_TAG:
            return self.show_constant(value)
        if value & 7 == DOUBLE_TAG:
            return repr(double(((value >> 5 | value << 59) - (1 + 2 * DOUBLE_TAG << 58)) & WORD_MASK))
        kind = shape(value) & 0xff
        if kind in (DOUBLE, WIDE):
            return repr(double(field(value, 0)) if kind == DOUBLE else signed(field(value, 0)))
        if kind == CLOSURE:
            name = re.search(r"<(?:fn\.|rho_)?(.*?)(\.entry)?(\.\d+)?>", gdb.format_address(field(value, 0)))
            return f"<function {name[1] if name else '?'}>"
        return self.show_object(value, kind, shape(value) >> 8)

    def join(self, parts: Iterable[str], separator: str = ", ") -> str:
        shown: list[str] = []
        iterator = iter(parts)
        while self._budget > 0:
            part = next(iterator, None)
            if part is None:
                return separator.join(shown)
            shown.append(part)
        return separator.join(shown + ["..."])

    def show_all(self, values: Iterable[int], separator: str = ", ") -> str:
        return self.join(map(self.show, values), separator)

    def elements(self, value: int, end: int, mark: str) -> Iterator[str]:
        while value & 7 == PAIR_TAG:
            yield self.show(word(value - PAIR_TAG))
            value = word(value - PAIR_TAG + 8)
        if value != end:
            yield mark + self.show(value)

    def show_constant(self, value: int) -> str:
        return self.constants[value >> 3]

    def show_list(self, value: int) -> str:
        return "{" + self.join(self.elements(value, 1, ": ")) + "}"

    def show_object(self, value: int, kind: int, variant: int) -> str:
        if kind == STRING:
            return quoted(text(value))
        if kind == RECORD:
            name = text(field(word(address_of("rho_lama_constructor_names")), variant))
            return f"{name} ({self.show_all(fields(value))})" if length(value) else name
        return f"[{self.show_all(fields(value))}]"


class ScalaPrinter(Printer):
    def show(self, value: int) -> str:
        numbers: list[str] = []
        while not value & 1 and len(numbers) < VALUE_LIMIT:
            numbers.append(str(signed(word(value - PAIR_TAG)) >> 32))
            value = word(value - PAIR_TAG + 8)
        return "List(" + ", ".join(numbers + ([] if value & 1 else ["..."])) + ")"


class SosPrinter(Printer):
    """A variable that has a location of its own holds its contents as a machine word."""

    def show_object(self, value: int, kind: int, variant: int) -> str:
        return f"<location holding {signed(field(value, 0))}>" if kind == CELL else "<module>"


class SchemePrinter(Printer):
    constants = ["<no value yet>", "#f", "#t", "()", "#<unspecified>", "#<eof>"]
    EMPTY_LIST, CHARACTER_TAG, DIGIT_BITS = 3 << 3 | CONSTANT_TAG, 0xfe, 60
    TEXT, BIG = 1, 2
    SYMBOL, RATIO, FIRST_RECORD = 1, 2, 6

    def show_constant(self, value: int) -> str:
        return "#\\" + chr(value >> 8) if value & 0xff == self.CHARACTER_TAG else self.constants[value >> 3]

    def show_list(self, value: int) -> str:
        return "(" + self.join(self.elements(value, self.EMPTY_LIST, ". "), " ") + ")"

    def show_bytes(self, value: int, variant: int) -> str:
        if variant == self.TEXT:
            return quoted(text(value, "utf-32-le"))
        if variant != self.BIG:
            content = read(value + 8, min(length(value), TEXT_LIMIT))
            return "#u8(" + self.show_all((2 * byte + 1 for byte in content), " ") + ")"
        if length(value) > TEXT_LIMIT:
            return "#<huge integer>"
        size = sum(field(value, i + 1) << self.DIGIT_BITS * i for i in range(length(value) // 8 - 1))
        return str(-size if field(value, 0) else size)

    def show_object(self, value: int, kind: int, variant: int) -> str:
        if kind == STRING:
            return self.show_bytes(value, variant)
        if kind != RECORD:
            return f"#({self.show_all(fields(value), ' ')})"
        if variant in (self.SYMBOL, self.RATIO):
            return text(field(value, 0)) if variant == self.SYMBOL else self.show_all(fields(value), "/")
        if variant < self.FIRST_RECORD:
            return "#<" + ["values", "error", "port"][variant - 3] + ">"
        name, *labels = fields(field(word(address_of("rho_scheme_record_types")), variant - self.FIRST_RECORD))
        parts = (f" {text(label)}: {self.show(part)}" for label, part in zip(labels, fields(value)))
        return f"#<{text(name)}{self.join(parts, '')}>"


class LuaPrinter(Printer):
    STORE, ELEMENTS, NODES, FIRST_SLOT, LAYOUT_UNIT = 1, 2, 3, 4, 4

    def entries(self, table: int, variant: int) -> Iterator[tuple[int, int]]:
        elements = field(table, self.ELEMENTS)
        for index in range(1, length(elements)):
            yield 2 * (index - 1) + 1, field(elements, index)
        layout = address_of("rho_lua_layouts") + variant * self.LAYOUT_UNIT
        for slot in range(word(layout) & 0xffffffff):
            number = int.from_bytes(read(word(layout + 8) + 2 * slot, 2), "little")
            name = field(word(address_of("rho_lua_field_names")), number)
            yield name, field(field(table, self.STORE), self.FIRST_SLOT + slot)
        nodes = field(table, self.NODES)
        for index in range(0 if nodes == NIL else (field(nodes, 1) >> 1) + 1):
            yield field(nodes, 2 + 2 * index), field(nodes, 3 + 2 * index)

    def show_entries(self, table: int, variant: int) -> Iterator[str]:
        position = 1
        for key, value in self.entries(table, variant):
            if value == NIL:
                continue
            if key == 2 * position + 1:
                position += 1
                yield self.show(value)
            else:
                name = self.show(key)
                label = name[1:-1] if re.fullmatch(r'"[A-Za-z_]\w*"', name) else f"[{name}]"
                yield f"{label} = {self.show(value)}"

    def show_object(self, value: int, kind: int, variant: int) -> str:
        if kind == TABLE:
            return "{" + self.join(self.show_entries(value, variant)) + "}"
        return quoted(text(value)) if kind == STRING else f"{'thread' if variant == 1 else 'userdata'}: {value:#x}"


PRINTERS = {"lua": LuaPrinter, "mini-lua": LuaPrinter, "scheme": SchemePrinter, "microscala": ScalaPrinter,
            "sos": SosPrinter, "lama": Printer, "ir": Printer}


def find_printer(value: Any) -> Optional[Printer]:
    language, _, rest = (value.type.name or "").rpartition("_")
    if rest != "value" or language not in PRINTERS or value.is_optimized_out:
        return None
    return PRINTERS[language](int(value))


(gdb.current_objfile() or gdb).pretty_printers.append(find_printer)
