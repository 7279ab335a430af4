"""A type definition once it has been read. `place` counts a statement from 1 within its definition."""

from typing import NamedTuple

from qas_core.description import Connection, Element, End
from qas_core.signature import Signature
from qas_core.syntax.formulas import Node

AUTOEVENT = "autoevent"
EXOEVENT = "exoevent"
LAPSE = "lapse"


class Variable(NamedTuple):
    name: str
    low: Node
    high: Node
    start: Node
    place: int


class Formula(NamedTuple):
    node: Node
    place: int


class Clause(NamedTuple):
    """A statement that gives events: one for each increment and weight that it comes to (TR-14 4.2)."""

    role: str
    port: str
    weight: Node
    condition: Node
    changes: tuple[tuple[str, Node], ...]  # each variable's new value
    completes: bool
    loses: bool
    place: int


class Report(NamedTuple):
    kind: str
    port: str = ""
    span: str = ""
    condition: Node | None = None
    label: str = ""
    place: int = 0


class Literal(NamedTuple):
    """A state set, autoevents and exoevents (TR-14 eq. 4.9), in terms of parameters."""

    statements: tuple[str, ...]
    signature: Signature
    variables: tuple[Variable, ...]
    constraints: tuple[Formula, ...]
    shows: Formula
    holds: Formula
    clauses: tuple[Clause, ...]
    reports: tuple[Report, ...]


class Sketch(NamedTuple):
    """A sub-network as it reads alone, before the types that it names are looked up."""

    statements: tuple[str, ...]
    signature: Signature  # with no ports yet
    body: tuple[int, ...]  # the places of its elements, connections and ports
    reports: tuple[Report, ...]


class Subnetwork(NamedTuple):
    """A network with some ports left open (TR-21 3.2.1). Its settings are texts, and its lines are places."""

    statements: tuple[str, ...]
    signature: Signature
    elements: tuple[Element, ...]
    connections: tuple[Connection, ...]
    ports: dict[str, End]
    reports: tuple[Report, ...]
    parts: int  # literal elements, once it is opened out
    depth: int
