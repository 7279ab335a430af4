"""The statements of a definition that hold formulas: states, events and reports."""

import re

from qas_core.definition.model import AUTOEVENT, EXOEVENT, LAPSE, Clause, Report, Variable
from qas_core.errors import Refusal
from qas_core.expressions import work_out
from qas_core.names import NAME, check_name, fold, listed, quote, suggestion
from qas_core.syntax.formulas import Node, Parser, number, parse_value
from qas_core.syntax.results import PORT_KINDS, parse_span, result_kind
from qas_core.syntax.text import caption, first_word, plain

_PORT_KEYWORDS = ("take", "drop", "give")
_VARIABLE = "Write it as in 'state count 0..5 start=2'."
_CHANGES = "After the arrow, give each new value as in 'count = count + 1, phase = 0'."
CLAUSE_KEYWORDS = ("event", "step", "lose", "lapse", *_PORT_KEYWORDS)


class Vocabulary:
    """The names that a definition's formulas may use."""

    def __init__(self, type_name: str) -> None:
        self.type_name = type_name
        self.parameters: list[str] = []
        self.variables: list[str] = []
        self.choices: dict[str, tuple[str, ...]] = {}
        self.refused: set[str] = set()  # words in declarations that could not be read: using one is no new mistake

    def amount(self, parser: Parser, of_state: bool = True) -> Node:
        return self.checked(parser.amount(), of_state)

    def whole_formula(self, text: str, of_state: bool = True) -> Node:
        parser = Parser(text, logic=True)
        node = self.checked(parser.formula(), of_state)
        parser.finish()
        return node

    def checked(self, node: Node, of_state: bool) -> Node:
        """The formula with its names folded and known, and each word of a choice as its number."""
        if node.operator == "number":
            work_out(node, {}, node.text)
            return node
        if node.operator == "name":
            return node._replace(text=self._known(node.text, of_state))
        left, right = node.operands[0], node.operands[-1]
        if node.operator in ("=", "!=") and (choices := self.choices.get(fold(left.text))):
            if fold(right.text) not in choices:
                raise Refusal(f"{left.text} is a choice. Compare it with {listed(choices, 'or')}.")
            return node._replace(operands=(self.checked(left, of_state), number(choices.index(fold(right.text)))))
        return node._replace(operands=tuple(self.checked(operand, of_state) for operand in node.operands))

    def _known(self, word: str, of_state: bool) -> str:
        name = fold(word)
        if name in self.variables and not of_state:
            raise Refusal(f"this cannot depend on the state variable {word}. Use numbers and params.")
        if name not in self.variables and name not in self.parameters:
            if name in self.refused:
                raise Refusal()
            otherwise = "A type sees only its own params: declare it between 'type' and 'end'."
            advice = suggestion(word, self.parameters + self.variables, otherwise)
            raise Refusal(f"{self.type_name} has no param or state called {quote(word)}.{advice}")
        return name


def read_variable(text: str, vocabulary: Vocabulary, place: int) -> Variable:
    """`state NAME LO..HI [start=VALUE]`."""
    name, span = first_word(text)
    parser = Parser(span, logic=True)
    start = low = vocabulary.amount(parser, of_state=False)
    parser.expect("..")
    high = vocabulary.amount(parser, of_state=False)
    if parser.accept("start"):
        parser.expect("=", _VARIABLE)
        start = vocabulary.amount(parser, of_state=False)
    parser.finish(_VARIABLE)
    return Variable(fold(name), low, high, start, place)


def read_clause(keyword: str, text: str, vocabulary: Vocabulary, place: int) -> Clause:
    """`KEYWORD [PORT] [rate=R | odds=P] [when CONDITION] [-> NAME = VALUE, ...]`."""
    head, arrow, tail = text.partition("->")
    parser = Parser(f"{keyword} {head.strip()}", logic=True)
    parser.expect(keyword)
    port = ""
    if keyword in _PORT_KEYWORDS:
        if parser.peek() in ("", "when", "odds"):
            raise Refusal(f"{keyword} needs a port, as in '{keyword} {'out' if keyword == 'give' else 'in'} when ...'.")
        port = fold(check_name(parser.word("a port's name")))
    timed = keyword in ("event", "step") or (keyword == "lose" and parser.peek() == "rate")
    weight = condition = number(1)
    form = f"{keyword} {port}".strip() + (" rate=R" if timed else "")
    order = f"The order is '{form} when TEST and TEST -> NAME = VALUE'."
    if parser.peek() == "rate" and not timed:
        raise Refusal(f"{keyword} takes no time, so it has no rate. Give the rate to an event, or write odds=.")
    if parser.accept("rate" if timed else "odds"):
        parser.expect("=", order)
        weight = vocabulary.amount(parser)
    elif timed:
        raise Refusal(f"{keyword} needs a rate, straight after it. {order}")
    if parser.peek():
        parser.expect("when", order)
        condition = vocabulary.checked(parser.formula(), of_state=True)
        parser.finish(order)
    changes = _changes(tail.strip(), vocabulary, order) if arrow else ()
    role = AUTOEVENT if timed else EXOEVENT if port else LAPSE
    return Clause(role, port, weight, condition, changes, keyword == "event", keyword in ("drop", "lose"), place)


def _changes(text: str, vocabulary: Vocabulary, order: str) -> tuple[tuple[str, Node], ...]:
    if "=" not in text:
        raise Refusal(f"this sets no state variable. {_CHANGES}")
    parser = Parser(text, logic=True)
    changes: dict[str, Node] = {}
    while not changes or parser.accept(","):
        word = parser.word("a state variable")
        if fold(word) not in vocabulary.variables:
            if fold(word) in vocabulary.refused:
                raise Refusal()
            advice = suggestion(word, vocabulary.variables, "Declare it with 'state NAME 0..N'.")
            raise Refusal(f"{vocabulary.type_name} has no state variable called {quote(word)}.{advice}")
        if fold(word) in changes:
            raise Refusal(f"{word} is given two new values. Remove one.")
        parser.expect("=", _CHANGES)
        changes[fold(word)] = vocabulary.amount(parser)
    parser.finish(order if parser.peek() == "when" else _CHANGES)
    return tuple(changes.items())


def read_report(text: str, vocabulary: Vocabulary, place: int) -> Report:
    """`report KIND [PORT | LO..HI] [when CONDITION] [: LABEL]`."""
    head, _, label = text.partition(":")
    word, *words = plain(head).split() or [""]
    kind = result_kind(word)
    keywords = [fold(word) for word in words]
    cut = keywords.index("when") if "when" in keywords else len(words)
    target = " ".join(words[:cut])
    condition = vocabulary.whole_formula(" ".join(words[cut + 1 :]), of_state=False) if cut < len(words) else None
    if (kind in PORT_KINDS or kind == "probability") != bool(target) or re.search(rf'{NAME} ["“]?{NAME}', target):
        raise Refusal("a report reads as 'report expectation', 'report flow out' or 'report probability 1..2 : busy'.")
    if kind == "probability":
        for bound in target.split("..", 1):
            vocabulary.checked(parse_value(bound), of_state=False)
        if not re.search(r"[^0-9. ]", target):
            parse_span(target, {})
        return Report(kind, "", target, condition, caption(label), place)
    return Report(kind, fold(target), "", condition, caption(label), place)
