"""A network as plain values: what a file says, or what a routine has just loaded from the network area.

Nothing keeps a description between commands. Core is the truth.
"""

from typing import NamedTuple


class Setting(NamedTuple):
    """A VALUE as it was written, and what it comes to. A choice such as `hold` comes to its place in the list."""

    text: str
    value: float
    cell: int = 0  # the address of the value's long float, when it was loaded from core


class Param(NamedTuple):
    name: str
    setting: Setting
    line: int = 0


class Definition(NamedTuple):
    """An element type: its statements from `type` to `end`, without comments."""

    name: str
    statements: tuple[str, ...]
    line: int = 0
    lines: tuple[int, ...] = ()  # of each statement, when it has just been read from a file


class Element(NamedTuple):
    number: int
    type_name: str
    name: str
    settings: dict[str, Setting]  # by lower-case parameter name; those left to their defaults are absent
    at: tuple[float, float] | None = None
    line: int = 0


class End(NamedTuple):
    """One port of a connection, with its odds (`random`) or count (`sync`) where it has one."""

    element: int
    port: str
    amount: Setting | None = None


class Guard(NamedTuple):
    """`while A + B < N`."""

    elements: tuple[int, ...]
    relation: str
    bound: Setting


class Connection(NamedTuple):
    """`kind` is the statement's keyword. Connections settle in the order of their numbers."""

    number: int
    kind: str
    givers: tuple[End, ...]
    takers: tuple[End, ...]
    guard: Guard | None = None
    line: int = 0


class ResultSpec(NamedTuple):
    kind: str
    element: int
    port: str = ""
    span: tuple[int, int] | None = None  # LO..HI of a `probability`
    label: str = ""  # plain words, for the results that a type reports when none is asked for
    line: int = 0


class Description(NamedTuple):
    title: str = ""
    params: tuple[Param, ...] = ()
    definitions: tuple[Definition, ...] = ()  # the built-in types too
    elements: tuple[Element, ...] = ()
    connections: tuple[Connection, ...] = ()
    results: tuple[ResultSpec, ...] = ()
