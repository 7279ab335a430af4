"""The types that a network can use, found by name: the type finder of TR-14 4.5."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from qas_core.definition.literal import PartMaker
from qas_core.definition.model import Literal, Sketch, Subnetwork
from qas_core.definition.notation import KEYWORDS, read_definition
from qas_core.definition.trial import check_conditions, check_reports, try_out
from qas_core.description import Definition
from qas_core.errors import Problem, Refusal
from qas_core.names import fold, listed, quote
from qas_core.signature import Parameter, PortName, Signature
from qas_core.syntax.habits import meant
from qas_core.syntax.text import first_word

__all__ = ["Parameter", "PortName", "Signature", "TypeTable", "builtin_definitions", "is_builtin"]

T = TypeVar("T")
_MAX_LOOKUP_DEPTH = 40
_KEPT = 256

# A file's types are met again as they enter core and at each compilation. These spare the work, and go by the text.
_tried: dict[tuple[str, ...], None] = {}
_wired: dict[tuple[str, ...], tuple[Subnetwork, dict[str, Literal | Subnetwork]]] = {}


@cache
def builtin_definitions() -> tuple[Definition, ...]:
    lines = Path(__file__).with_name("builtin.qas").read_text(encoding="utf-8").splitlines()
    code = "\n".join(line.strip() for line in lines if line and not line.startswith("#"))
    blocks = [(*block.strip().split("\n"), "end") for block in code.split("\nend") if block]
    return tuple(Definition(first_word(block[0])[1], block) for block in blocks)


def is_builtin(name: str) -> bool:
    return any(definition.name == fold(name) for definition in builtin_definitions())


def locate(definition: Definition, refusal: Refusal, subject: str = "") -> Refusal:
    """A refusal whose lines are places in a definition, with lines of the file instead.

    Where the definition has no lines, because it came from core or from another file, the statement is quoted.
    """
    problems = []
    for message, place, elements in refusal.problems:
        line = definition.line
        context = f"for {subject}, " if subject and place else ""
        if definition.lines and place:
            line = definition.lines[place - 1]
        elif 0 < place <= len(definition.statements):
            context += f"in the type {definition.name}, at {quote(definition.statements[place - 1])}: "
        problems.append(Problem(context + message, line if place else 0, elements))
    return Refusal(*problems)


def _keep(kept: dict[tuple[str, ...], T], statements: tuple[str, ...], value: T) -> None:
    """The oldest makes room."""
    kept[statements] = value
    for old in list(kept)[:-_KEPT]:
        kept.pop(old, None)


class TypeTable:
    """The built-in types and the given ones. A definition is read when it is first needed."""

    def __init__(self, definitions: Iterable[Definition] = ()) -> None:
        self._definitions = {fold(definition.name): definition for definition in (*builtin_definitions(), *definitions)}
        self._found: dict[str, Literal | Subnetwork] = {}
        self._refused: dict[str, Refusal] = {}
        self._open: list[str] = []
        self._trials = PartMaker()

    @property
    def names(self) -> list[str]:
        return [definition.name for definition in self._definitions.values()]

    def __contains__(self, name: str) -> bool:
        return fold(name) in self._definitions

    def definition(self, name: str) -> Definition:
        if name not in self:
            otherwise = f"The built-in types are {listed(definition.name for definition in builtin_definitions())}."
            advice = meant(name, (*self.names, *KEYWORDS), otherwise)
            raise Refusal(f"there is no type or statement called {quote(name)}.{advice}")
        return self._definitions[fold(name)]

    def signature(self, name: str) -> Signature:
        return self.find(name).signature

    def uses(self, name: str) -> frozenset[str]:
        """The folded names of the types that a sub-network names."""
        found = self.find(name)
        elements = found.elements if isinstance(found, Subnetwork) else ()
        return frozenset(fold(element.type_name) for element in elements)

    def find(self, name: str) -> Literal | Subnetwork:
        key = fold(name)
        if key in self._refused:
            raise self._refused[key]
        if key not in self._found:
            definition = self.definition(name)
            self._open.append(key)
            try:
                self._found[key] = self._read(definition)
            except Refusal as refusal:
                self._refused[key] = locate(definition, refusal)
                raise self._refused[key] from None
            finally:
                self._open.pop()
        return self._found[key]

    def check(self, definition: Definition) -> None:
        """Refuses a definition that makes no sense. It may use the types in this table, and need not be one of them."""
        if is_builtin(definition.name):
            raise Refusal(Problem(f"{definition.name} is a built-in type. Give yours another name.", definition.line))
        if self._definitions.get(fold(definition.name)) != definition:
            TypeTable((*self._definitions.values(), definition)).check(definition)
            return
        found = self.find(definition.name)
        try:
            check_reports(found)
            if isinstance(found, Literal) and found.statements not in _tried:
                try_out(found, self._trials)
                check_conditions(found, self._trials)
                _keep(_tried, found.statements, None)
        except Refusal as refusal:
            self._refused[fold(definition.name)] = located = locate(definition, refusal)
            raise located from None

    def _read(self, definition: Definition) -> Literal | Subnetwork:
        read = read_definition(definition.statements)
        if not isinstance(read, Sketch):
            return read
        from qas_core.definition.subnetworks import SubnetworkReader

        subnetwork, inner = _wired.get(read.statements, (None, {}))
        with suppress(Refusal):  # the reader will meet it too, and name the line
            if subnetwork and all(self._find_inner(name) is found for name, found in inner.items()):
                return subnetwork
        subnetwork = SubnetworkReader(read, self._find_inner).subnetwork()
        inner = {element.type_name: self.find(element.type_name) for element in subnetwork.elements}
        _keep(_wired, read.statements, (subnetwork, inner))
        return subnetwork

    def _find_inner(self, name: str) -> Literal | Subnetwork:
        if fold(name) in self._open:
            circle = " -> ".join([*self._open[self._open.index(fold(name)) :], fold(name)])
            raise Refusal(f"the type {name} contains itself ({circle}). Build it from other types.")
        if len(self._open) > _MAX_LOOKUP_DEPTH:
            raise Refusal("these types lie too deep, one inside another. Use fewer levels.")
        self.definition(name)
        try:
            return self.find(name)
        except Refusal as refusal:
            if self.definition(name).lines:
                raise Refusal() from None  # the file's reader reports it at its own line
            raise Refusal(*(problem.message for problem in refusal.problems[:1])) from None
