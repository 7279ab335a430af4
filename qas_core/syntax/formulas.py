"""The parser for arithmetic: a VALUE, or the wider formulas of a type definition, which can also compare."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from qas_core.errors import Refusal
from qas_core.names import NAME, NAME_CHARACTER, fold, quote
from qas_core.syntax.text import plain

MAX_NESTING = 100
MAX_OPERATIONS = 250
ARITHMETIC = ("+", "-", "*", "/")
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")
NUMBER = r"(?>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"

_TOKEN = re.compile(
    rf"({NUMBER}(?!{NAME_CHARACTER}))|((?![0-9]+\.){NAME})|({NUMBER})|(\.\.|[<>!=]=|\S)",
)
_DECIMAL_COMMA = re.compile(rf"(?<!{NAME_CHARACTER})(?<!\.)([0-9]+),([0-9]+)(?!\.)")
_SIGN_BINDING = 7
_ARITHMETIC_BINDING = {"+": 5, "-": 5, "*": 6, "/": 6}
_LOGIC_BINDING = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 4), **_ARITHMETIC_BINDING}
_NOT_BINDING = 3


class Node(NamedTuple):
    """`operator` is `number` or `name` for a leaf, whose `text` is as it was written."""

    operator: str
    operands: tuple["Node", ...] = ()
    text: str = ""

    def walk(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.operands)

    def names(self) -> frozenset[str]:
        return frozenset(fold(node.text) for node in self.walk() if node.operator == "name")


def number(value: int) -> Node:
    return Node("number", text=str(value))


class Parser:
    """Reads formulas, and the words between them, from one piece of text."""

    def __init__(self, text: str, logic: bool = False) -> None:
        self._text = text
        self._logic = logic
        self._binding = _LOGIC_BINDING if logic else _ARITHMETIC_BINDING
        self._tokens = [
            Node("number" if alone or joined else "name" if name else "sign", text=alone or name or joined or sign)
            for alone, name, joined, sign in reversed(_TOKEN.findall(text))
        ]
        self._operations = 0

    def peek(self) -> str:
        word = fold(self._tokens[-1].text) if self._tokens else ""
        return "=" if word == "==" else word

    def accept(self, word: str) -> bool:
        found = self.peek() == word
        if found:
            self._tokens.pop()
        return found

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self._unexpected(quote(word))

    def word(self, what: str) -> str:
        if not self._tokens or self._tokens[-1].operator == "sign":
            raise self._unexpected(what)
        return self._tokens.pop().text

    def finish(self) -> None:
        if self._tokens:
            raise self._unexpected("one of + - * /, or the end")

    def formula(self, binding: int = 0, depth: int = 0) -> Node:
        """Reads as far as the formula goes, taking only operators that bind tighter than `binding`."""
        left = self._operand(depth)
        compared = False
        while self._binding.get(operator := self.peek(), 0) > binding:
            if compared and operator in COMPARISONS:
                raise Refusal(f"{quote(self._text)} has two comparisons in a row. Join them with 'and'.")
            compared = operator in COMPARISONS
            self._tokens.pop()
            left = self._operation(operator, left, self.formula(self._binding[operator], depth))
        return left

    def _operand(self, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise Refusal(f"this value is nested more than {MAX_NESTING} deep. Write it with fewer parentheses.")
        if self.accept("("):
            inner = self.formula(0, depth + 1)
            self.expect(")")
            return inner
        if self.accept("+"):
            return self._operand(depth + 1)
        if self.accept("-"):
            return self._operation("-", number(0), self.formula(_SIGN_BINDING, depth + 1))
        if self._logic and self.accept("not"):
            return self._operation("not", self.formula(_NOT_BINDING, depth + 1))
        if not self._tokens or self._tokens[-1].operator == "sign":
            raise self._unexpected("a number or a name")
        leaf = self._tokens.pop()
        if self._logic and fold(leaf.text) in ("min", "max") and self.accept("("):
            first = self.formula(0, depth + 1)
            self.expect(",")
            second = self.formula(0, depth + 1)
            self.expect(")")
            return self._operation(fold(leaf.text), first, second)
        return leaf

    def _operation(self, operator: str, *operands: Node) -> Node:
        self._operations += 1
        if self._operations > MAX_OPERATIONS:
            raise Refusal(f"this value has more than {MAX_OPERATIONS} operations. Move a part of it into a param.")
        return Node(operator, operands)

    def _unexpected(self, wanted: str) -> Refusal:
        if self.peek() == ",":
            refuse_decimal_comma(self._text)
        if not self._tokens:
            return Refusal(f"{quote(self._text)} ends too soon. Add {wanted}.")
        return Refusal(f"{quote(self._text)} has {quote(self._tokens[-1].text)} where it needs {wanted}.")


def refuse_decimal_comma(text: str) -> None:
    if found := _DECIMAL_COMMA.search(text):
        point = quote(f"{found[1]}.{found[2]}")
        thousands = f", or {quote(found[1] + found[2])} if it marks thousands" if len(found[2]) == 3 else ""
        raise Refusal(f"{quote(found[0])} has a comma in it. Write {point} with a decimal point{thousands}.")


@lru_cache(maxsize=4096)
def parse_value(text: str) -> Node:
    if not text.strip():
        raise Refusal("a value is missing. Write a number, such as 2 or 0.5.")
    parser = Parser(plain(text))
    try:
        node = parser.formula()
    except RecursionError:
        raise Refusal("this value is nested too deeply. Write it with fewer parentheses.") from None
    parser.finish()
    return node
