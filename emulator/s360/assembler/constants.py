"""The operands of DC and DS, and literals: count, type, length and values, as in 3CL8'TEXT'."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from emulator.s360.assembler.expressions import Scope
from emulator.s360.assembler.program import Mistake
from emulator.s360.assembler.statements import characters, split_list

_CONSTANT = re.compile(
    r"(?P<count>[0-9]+|\([^']*?\))?(?P<type>[A-Z])(?:L(?P<length>[0-9]+|\([^()]*\)))?"
    r"(?:'(?P<quoted>(?:[^']|'')*)'|\((?P<listed>.+)\))?",
    re.IGNORECASE,
)
_ALIGNED_LENGTHS = {"F": 4, "H": 2, "E": 4, "D": 8, "A": 4, "Y": 2}
_LONGEST = {"C": 65535, "X": 65535, "B": 256, "F": 8, "H": 8, "E": 8, "D": 8, "A": 4, "Y": 2, "P": 16, "Z": 16}
_INTEGER = r"[+-]?[0-9]+"
_REAL = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]{1,2})?"
_SPELLINGS = {"X": "[0-9A-Fa-f]+", "B": "[01]+", "E": _REAL, "D": _REAL} | dict.fromkeys("FHPZ", _INTEGER)


class Constant(NamedTuple):
    count_of_copies: int
    type: str
    values: tuple[str, ...]  # none in a DS
    lengths: tuple[int, ...]  # one for each value, and at least one
    alignment: int

    @property
    def size(self) -> int:
        return self.count_of_copies * sum(self.lengths)

    def assemble(self, scope: Scope) -> bytes:
        if not self.count_of_copies:
            return b""
        if not self.values:
            raise Mistake("a constant needs a value, such as F'1' or A(NAME). DS reserves space without one")
        pairs = zip(self.values, self.lengths, strict=True)
        if self.type in "AY":
            pieces = [_fixed(scope.value(value).number, length, unsigned=True) for value, length in pairs]
        else:
            pieces = [_CONVERSIONS[self.type](value, length) for value, length in pairs]
        return b"".join(pieces) * self.count_of_copies


def read_constant(text: str, scope: Scope) -> Constant:
    found = _CONSTANT.fullmatch(text)
    if not found or (kind := found["type"].upper()) not in _LONGEST:
        raise Mistake(f"cannot read the constant {text}: write it like F'1'. The types are {' '.join(_LONGEST)}")
    count = scope.number(found["count"], "a constant's count", 0, 1 << 24) if found["count"] else 1
    values = _values(kind, found["quoted"], found["listed"])
    if found["length"]:
        length = scope.number(found["length"], f"the length of type {kind}", 1 + (kind in "ED"), _LONGEST[kind])
        return Constant(count, kind, values, (length,) * max(1, len(values)), 1)
    lengths = tuple(_ALIGNED_LENGTHS.get(kind) or _natural_length(kind, value) for value in values)
    alignment = _ALIGNED_LENGTHS.get(kind, 1)
    return Constant(count, kind, values, lengths or (alignment,), alignment)


def _values(kind: str, quoted: str | None, listed: str | None) -> tuple[str, ...]:
    if quoted is None and listed is None:
        return ()
    if (kind in "AY") != (listed is not None):
        raise Mistake(f"the value of type {kind} goes in {'parentheses' if kind in 'AY' else 'quotes'}")
    if listed is not None:
        return split_list(listed)
    if not quoted:
        raise Mistake("there is nothing between the quotes")
    if kind == "C":
        return (quoted,)
    for value in quoted.split(","):
        if not re.fullmatch(_SPELLINGS[kind], value):
            raise Mistake(f"'{value}' is not a value of type {kind}")
    return tuple(quoted.split(","))


def _natural_length(kind: str, value: str) -> int:
    if kind == "C":
        return len(characters(value))
    digits = len(value.lstrip("+-"))
    return {"X": (digits + 1) // 2, "B": (digits + 7) // 8, "P": digits // 2 + 1, "Z": digits}[kind]


def _fixed(number: int, length: int, unsigned: bool = False) -> bytes:
    half = 1 << 8 * length - 1
    if not -half <= number < (2 * half if unsigned else half):
        raise Mistake(f"{number} does not fit in {length} byte{'s' * (length > 1)}")
    return _low_bytes(number, length)


def _low_bytes(number: int, length: int) -> bytes:
    return (number % (1 << 8 * length)).to_bytes(length)


def _floating(text: str, length: int) -> bytes:
    """Rounded from the exact decimal value: a host double would lose the last bits of a long fraction."""
    value, digits = abs(Fraction(text)), 2 * length - 2
    if not value:
        return bytes(length)
    for characteristic in range(-1, 128):
        fraction = int(value * Fraction(16) ** (digits + 64 - characteristic) + Fraction(1, 2))
        if fraction < 16**digits:
            if characteristic < 0:
                break
            return bytes([characteristic | 0x80 * text.startswith("-")]) + fraction.to_bytes(length - 1)
    raise Mistake(f"{text} is outside the range of floating point, about 5.4E-79 to 7.2E75")


def _sign(text: str) -> str:
    return "D" if text.startswith("-") else "C"


def _zoned(text: str, length: int) -> bytes:
    digits = text.lstrip("+-").zfill(length)[-length:]
    return bytes.fromhex("".join("F" + digit for digit in digits[:-1]) + _sign(text) + digits[-1])


_CONVERSIONS: dict[str, Callable[[str, int], bytes]] = {
    "C": lambda text, length: characters(text)[:length].ljust(length, b"\x40"),
    "X": lambda text, length: _low_bytes(int(text, 16), length),
    "B": lambda text, length: _low_bytes(int(text, 2), length),
    "F": lambda text, length: _fixed(int(text), length),
    "H": lambda text, length: _fixed(int(text), length),
    "E": _floating,
    "D": _floating,
    "P": lambda text, length: _low_bytes(int(text.lstrip("+-") + _sign(text), 16), length),
    "Z": _zoned,
}
