"""Connection statements, with their names resolved and their values still to be worked out."""

import math
import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from qas_core.description import Connection, End, Guard, Setting
from qas_core.errors import Mistakes, Refusal
from qas_core.names import NAME, fold, listed, quote
from qas_core.signature import Signature
from qas_core.syntax.formulas import parse_value
from qas_core.syntax.habits import COMMENT, ONE_A_LINE, decimal_comma, meant
from qas_core.syntax.text import CONNECTION_KINDS, MAX_CONNECTION, first_word, plain


class Target(NamedTuple):
    """The element that a name stands for."""

    number: int
    name: str
    signature: Signature


Resolver = Callable[[str], Target]

_FORMS = {
    "connect": "connect A -> B",
    "overflow": "overflow A -> B, C",
    "merge": "merge A, B -> C",
    "random": "random A -> B 0.3, C 0.7",
    "fork": "fork A -> B, C",
    "join": "join A, B -> C",
    "sync": "sync A 2, B -> C",
}
_MANY_GIVERS = ("merge", "join", "sync")
_MANY_TAKERS = ("overflow", "random", "fork", "sync")
_BRANCH = re.compile(rf"({NAME})(?: ?\. ?({NAME}))?(.*)")
_TEST = "a while tests with one of < <= > >=, between elements and a value. Write it as 'while A + B < 4'."
_RELATION = re.compile(r"<=|>=|<|(?<!-)>")


def read_connection(text: str, resolve: Resolver, number: int = 1) -> tuple[Connection, ...]:
    """One connection for each arrow, numbered from `number`. Every Setting in them comes to NaN."""
    keyword, body = first_word(plain(text, MAX_CONNECTION))
    kind = fold(keyword)
    if kind not in CONNECTION_KINDS:
        advice = meant(keyword, CONNECTION_KINDS, f"Use {listed(CONNECTION_KINDS, 'or')}.")
        raise Refusal(f"{quote(keyword)} is not a kind of connection.{advice}")
    _check_signs(kind, body)
    mistakes = Mistakes()
    body, guard = _split_guard(body, resolve, mistakes)
    sides = [side.strip().rstrip(",;").split(",") for side in body.split("->")]
    _check_shape(kind, sides)
    connections: list[Connection] = []
    for left, right in pairwise(sides):
        givers = _ends(kind, left, resolve, True, mistakes)
        takers = _ends(kind, right, resolve, False, mistakes)
        connections.append(Connection(number + len(connections), kind, givers, takers, guard))
    if mistakes.failures and kind == "random" and (message := decimal_comma(body)):
        raise Refusal(message)
    mistakes.refuse_if_any()
    return tuple(connections)


def _check_signs(kind: str, body: str) -> None:
    if "//" in body:
        raise Refusal(f"'//' is out of place. {COMMENT}")
    if ";" in body.rstrip("; "):
        raise Refusal(f"';' is out of place. {ONE_A_LINE} Commas go between branches, as in '{_FORMS['random']}'.")
    if body.endswith(("->", "\\")):
        raise Refusal("a name is missing at the end. A statement is one line: finish it on this one.")
    if "<->" in body or ("<-" in body and "->" not in body):
        raise Refusal(f"arrows point to the right. Write it as '{_FORMS[kind]}'.")
    if "->" not in body:
        raise Refusal(f"this connection has no arrow. Write it as '{_FORMS[kind]}'.")


def _check_shape(kind: str, sides: list[list[str]]) -> None:
    form = _FORMS[kind]
    if len(sides) > 2 and kind == "connect" and any(len(side) > 1 for side in sides[1:-1]):
        raise Refusal(f"a chain has one element between arrows. {ONE_A_LINE} To branch, use overflow, random or fork.")
    if len(sides) > 2 and kind != "connect":
        raise Refusal(f"{kind} has one arrow, as in '{form}'. Put the rest in a statement of its own.")
    if not all(branch.strip() for side in sides for branch in side):
        raise Refusal(f"a name is missing beside an arrow or a comma. Write it as '{form}'.")
    if len(sides[0]) > 1 and kind not in _MANY_GIVERS:
        raise Refusal(f"{kind} takes from one element, as in '{form}'. To take from several, use merge or join.")
    if any(len(side) > 1 for side in sides[1:]) and kind not in _MANY_TAKERS:
        raise Refusal(f"{kind} leads to one element, as in '{form}'. To branch, use overflow, random or fork.")


def _ends(kind: str, branches: list[str], resolve: Resolver, gives: bool, mistakes: Mistakes) -> tuple[End, ...]:
    ends: list[End] = []
    for branch in branches:
        with mistakes:
            if re.match(r" ?[0-9]*\.[0-9]", branch):
                raise Refusal(f"{quote(branch.strip())} begins with a number. Write it as '{_FORMS[kind]}'.")
            target, port, amount = _split_branch(branch.strip(), resolve)
            end = End(target.number, find_port(target, port, gives))
            if amount and kind != "sync" and (kind != "random" or gives):
                if fold(first_word(amount)[0]) == "while":
                    raise Refusal(_TEST)
                counted = ": only random has odds, and only sync has counts" if re.match(r"\.?[0-9]", amount) else ""
                raise Refusal(f"{quote(amount)} cannot follow {target.name}. Write it as '{_FORMS[kind]}'{counted}.")
            if re.search(rf"[:=]|[0-9] {NAME} [0-9.]", amount):
                raise Refusal(f"{quote(branch.strip())} is not a branch. Write it as '{_FORMS[kind]}'.")
            ends.append(end._replace(amount=_unevaluated(amount)) if amount else end)
    return tuple(ends)


def _split_branch(text: str, resolve: Resolver) -> tuple[Target, str, str]:
    found = _BRANCH.fullmatch(text)
    if not found:
        raise Refusal(f"{quote(text)} does not begin with an element's name. A name is letters, digits and _.")
    name, port, rest = found[1], found[2] or "", found[3]
    if port[:1].isdigit() and text[len(name)] == " ":  # `done .5` has odds, not a port
        port, rest = "", text[len(name) :]
    return resolve(name), port, rest.strip()


def parse_port(text: str, resolve: Resolver, gives: bool | None) -> End:
    """`NAME.port`, or a bare name for its usual port on that side. With `gives` None, either side will do."""
    target, port, rest = _split_branch(plain(text), resolve)
    if rest:
        raise Refusal(f"{quote(rest)} cannot follow {target.name}. Name one port, as NAME.PORT.")
    return End(target.number, find_port(target, port, gives))


def find_port(target: Target, port: str, gives: bool | None) -> str:
    ports = target.signature.ports
    fitting = [candidate.name for candidate in ports if gives in (None, candidate.gives)]
    usual = "" if gives is None else "out" if gives else "in"
    name = fold(port) or (fitting[0] if len(fitting) == 1 else usual)
    if name in fitting:
        return name
    options = listed((f"{target.name}.{name}" for name in fitting), "or")
    if port and all(candidate.name != name for candidate in ports):
        cure = f"Write {options}." if fitting else "Remove it."
        raise Refusal(f"{target.name} has no port called {quote(port)}. {cure}")
    if gives is None and not fitting:
        raise Refusal(f"{target.name} has no ports. Name another element.")
    if port or not fitting:
        subject = f"{target.name}.{name}" if port else f"the {target.signature.name} {target.name}"
        verb, side = ("give", "right") if gives else ("take", "left")
        other = f", and {options} on this side" if fitting else ""
        raise Refusal(f"{subject} cannot {verb} a task. It belongs on the {side} of an arrow{other}.")
    raise Refusal(f"{target.name} has more than one port. Write {options}.")


def _split_guard(body: str, resolve: Resolver, mistakes: Mistakes) -> tuple[str, Guard | None]:
    """The test is read backwards from its relation, because an element may be called `while`."""
    relation = _RELATION.search(body)
    if not relation:
        return body, None
    words = body[: relation.start()].replace("+", " + ").split()
    names = [words.pop()] if words else []
    while len(words) > 1 and words[-1] == "+":
        names.append(words[-2])
        del words[-2:]
    if not words or fold(words.pop()) != "while" or "->" not in " ".join(words):
        raise Refusal(f"{quote(relation[0])} is out of place. An arrow is '->', and a test reads 'while A + B < 4'.")
    if _RELATION.search(body, relation.end()) or not all(re.fullmatch(NAME, name) for name in names):
        raise Refusal(_TEST)
    numbers = []
    for name in reversed(names):
        with mistakes:
            numbers.append(resolve(name).number)
    return " ".join(words), Guard(tuple(numbers), relation[0], _unevaluated(body[relation.end() :].strip()))


def _unevaluated(text: str) -> Setting:
    parse_value(text)
    return Setting(text, math.nan)


def with_values(connection: Connection, work_out: Callable[[Setting], Setting]) -> Connection:
    """The connection with each of its odds, counts and bound passed through `work_out`."""

    def valued(ends: tuple[End, ...]) -> tuple[End, ...]:
        return tuple(end._replace(amount=work_out(end.amount)) if end.amount else end for end in ends)

    guard = connection.guard and connection.guard._replace(bound=work_out(connection.guard.bound))
    return connection._replace(givers=valued(connection.givers), takers=valued(connection.takers), guard=guard)
