"""The parser for arithmetic: a VALUE, or the wider formulas of a type definition, which can also compare."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qas_core.errors import Refusal
from qas_core.names import NAME, NAME_CHARACTER, fold, quote
from qas_core.syntax.habits import decimal_comma, value_advice
from qas_core.syntax.text import plain

MAX_NESTING = 100
MAX_OPERATIONS = 250
ARITHMETIC = ("+", "-", "*", "/")
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")
NUMBER = r"(?>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"

_TOKEN = re.compile(
    rf"({NUMBER}(?!{NAME_CHARACTER}))|((?![0-9]+\.){NAME})|({NUMBER})|(\.\.|[<>!=]=|\S)",
)
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_NOT_BINDING, _COMPARISON_BINDING, _SIGN_BINDING = 3, 4, 7
_ARITHMETIC_BINDING = {"+": 5, "-": 5, "*": 6, "/": 6}
_LOGIC_BINDING = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, _COMPARISON_BINDING), **_ARITHMETIC_BINDING}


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
            for alone, name, joined, sign in reversed(_TOKEN.findall(text.translate(_WIDE_DIGITS)))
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

    def expect(self, word: str, advice: str = "") -> None:
        if not self.accept(word):
            raise self._unexpected(quote(word), advice)

    def word(self, what: str) -> str:
        if not self._tokens or self._tokens[-1].operator == "sign":
            raise self._unexpected(what)
        return self._tokens.pop().text

    def finish(self, advice: str = "") -> None:
        if self.peek() == ")":
            raise Refusal(f"{quote(self._text)} has a ')' with no '('. Add one, or remove it.")
        if self._tokens:
            if self._tokens[-1].operator == "name" or self.peek() == "(":
                advice = advice or "To multiply, write *; anything more needs a # before it."
            raise self._unexpected("", advice or "Remove it, or join it on with one of + - * /.")

    def amount(self) -> Node:
        """A formula that comes to a number: it ends at a comparison, `and` or `or` outside parentheses."""
        return self.formula(_COMPARISON_BINDING)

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
        if not self._logic and self._tokens and self._tokens[-1].operator != "sign":
            return self._tokens.pop()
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
            extreme = self.formula(0, depth + 1)
            while self.accept(","):
                extreme = self._operation(fold(leaf.text), extreme, self.formula(0, depth + 1))
            self.expect(")")
            return extreme
        return leaf

    def _operation(self, operator: str, *operands: Node) -> Node:
        self._operations += 1
        if operator in ("and", "or") and any(operand.operator == "number" for operand in operands):
            raise Refusal(f"'{operator}' joins two whole tests. Write it as in 'n = 1 {operator} m = 2'.")
        if self._operations > MAX_OPERATIONS:
            raise Refusal(f"this value has more than {MAX_OPERATIONS} operations. Move a part of it into a param.")
        return Node(operator, operands)

    def _unexpected(self, wanted: str, advice: str = "") -> Refusal:
        if self.peek() == "," and (message := decimal_comma(self._text)):
            return Refusal(message)
        if not self._tokens:
            return Refusal(f"{quote(self._text)} ends too soon. {advice or f'Add {wanted}.'}")
        fault = f"where it needs {wanted}" if wanted else "out of place"
        advice = value_advice(self._text) or advice or "Put one there, or remove it."
        return Refusal(f"{quote(self._text)} has {quote(self._tokens[-1].text)} {fault}. {advice}")


class _Parsed(dict[str, Node]):
    """Each value is read at several stages. This has room for all those of the largest file."""

    ROOM = 1_500_000  # characters
    OVERHEAD = 20
    used = 0

    def __missing__(self, text: str) -> Node:
        node = _parse(text)
        self.used += len(text) + self.OVERHEAD
        if self.used > self.ROOM:
            self.clear()
            self.used = 0
        self[text] = node
        return node


_parsed = _Parsed()


def parse_value(text: str) -> Node:
    return _parsed[text]


def _parse(text: str) -> Node:
    if not text.strip():
        raise Refusal("a value is missing. Write a number, such as 2 or 0.5.")
    parser = Parser(plain(text))
    try:
        node = parser.formula()
    except RecursionError:
        raise Refusal("this value is nested too deeply. Write it with fewer parentheses.") from None
    parser.finish()
    return node
