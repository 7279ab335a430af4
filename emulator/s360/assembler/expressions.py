"""Expressions: symbols, numbers and the location counter, joined by + - * / and parentheses."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from emulator.s360.assembler.program import Mistake
from emulator.s360.assembler.statements import SYMBOL, characters

_TERM = re.compile(
    rf"X'(?P<hex>[0-9A-F]+)'|B'(?P<binary>[01]+)'|C'(?P<text>(?:[^']|'')+)'|L'(?P<measured>{SYMBOL})"
    rf"|(?P<decimal>[0-9]+)|(?P<symbol>{SYMBOL})(?![\w@#$'])|\*",
    re.IGNORECASE,
)
_DEEPEST = 20


class Value(NamedTuple):
    number: int
    section: str | None = None  # None for a plain number; otherwise the section in which this is an address
    length: int = 1  # the length attribute


class UnknownSymbol(Mistake):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name} is not defined")
        self.name = name


class Scope(NamedTuple):
    """What an expression can refer to."""

    symbols: Mapping[str, Value]
    location: Value

    def value(self, text: str) -> Value:
        value, rest = self.leading_value(text)
        if rest:
            raise Mistake(f"cannot read {text}: {rest} is left over")
        return value

    def leading_value(self, text: str) -> tuple[Value, str]:
        """The expression that `text` starts with, and the text after it."""
        reader = _Reader(self, text)
        return reader.sum(0), text[reader.position :]

    def number(self, text: str, what: str, lowest: int, highest: int) -> int:
        return plain_number(self.value(text), what, lowest, highest)


def plain_number(value: Value, what: str, lowest: int, highest: int) -> int:
    if value.section is not None:
        raise Mistake(f"{what} must be a number, not an address")
    if not lowest <= value.number <= highest:
        raise Mistake(f"{what} must be from {lowest} to {highest}, not {value.number}")
    return value.number


class _Reader:
    def __init__(self, scope: Scope, text: str) -> None:
        self.scope = scope
        self.text = text
        self.position = 0

    def sum(self, depth: int) -> Value:
        total, length = 0, 0
        sections: dict[str | None, int] = {}
        sign = self._take("+-") or "+"
        while sign:
            term, weight = self._product(depth), 1 if sign == "+" else -1
            total += weight * term.number
            length = length or term.length
            sections[term.section] = sections.get(term.section, 0) + weight
            sign = self._take("+-")
        # Addresses in one section cancel in pairs, and at most one may remain.
        left = [(section, count) for section, count in sections.items() if section is not None and count]
        if len(left) > 1 or (left and left[0][1] != 1):
            raise Mistake(f"{self.text} is neither a number nor one address")
        if not -(1 << 31) <= total < 1 << 32:
            raise Mistake(f"{self.text} does not fit in 32 bits")
        return Value(total, left[0][0] if left else None, length)

    def _product(self, depth: int) -> Value:
        value = self._term(depth)
        while operator := self._take("*/"):
            other = self._term(depth)
            if value.section is not None or other.section is not None:
                raise Mistake(f"an address cannot be multiplied or divided, as in {self.text}")
            number = value.number * other.number if operator == "*" else _quotient(value.number, other.number)
            value = value._replace(number=number)
        return value

    def _term(self, depth: int) -> Value:
        if self._take("("):
            if depth == _DEEPEST:
                raise Mistake(f"parentheses may nest {_DEEPEST} deep at most")
            value = self.sum(depth + 1)
            if not self._take(")"):
                raise Mistake(f"cannot read {self.text}: expected )")
            return value
        found = _TERM.match(self.text, self.position)
        if not found:
            raise Mistake(f"cannot read {self.text or 'an empty operand'}: expected a name or a number")
        self.position = found.end()
        match found.lastgroup:
            case "hex":
                return Value(int(found["hex"], 16))
            case "binary":
                return Value(int(found["binary"], 2))
            case "decimal":
                return Value(int(found["decimal"]))
            case "text":
                return Value(int.from_bytes(characters(found["text"])))
            case "measured":
                return Value(self._symbol(found["measured"]).length)
            case "symbol":
                return self._symbol(found["symbol"])
        return self.scope.location

    def _symbol(self, name: str) -> Value:
        if name.upper() not in self.scope.symbols:
            raise UnknownSymbol(name)
        return self.scope.symbols[name.upper()]

    def _take(self, choices: str) -> str:
        character = self.text[self.position : self.position + 1]
        if character and character in choices:
            self.position += 1
            return character
        return ""


def _quotient(dividend: int, divisor: int) -> int:
    """As IBM's assemblers divide: toward zero, and by zero giving zero."""
    if divisor == 0:
        return 0
    return abs(dividend) // abs(divisor) * (1 if (dividend < 0) == (divisor < 0) else -1)
