"""A network diagram as a value. An edit makes a new one, so nothing here, its dictionaries included, ever changes."""

from collections.abc import Iterator
from typing import NamedTuple

Point = tuple[float, float]


class EditError(Exception):
    """An edit that makes no sense. The message is for the user."""


class Element(NamedTuple):
    number: int
    type: str
    name: str
    settings: dict[str, str]
    at: Point | None = None

    @property
    def place(self) -> Point:
        return self.at or (0, 0)


class Port(NamedTuple):
    element: int
    name: str


class End(NamedTuple):
    """A port of a connection, with its odds or count where it has one."""

    port: Port
    amount: str = ""


class Guard(NamedTuple):
    """`while A + B < N`."""

    elements: tuple[int, ...]
    relation: str
    bound: str


class Connection(NamedTuple):
    number: int
    kind: str
    givers: tuple[End, ...]
    takers: tuple[End, ...]
    guard: Guard | None = None

    @property
    def ends(self) -> tuple[End, ...]:
        return self.givers + self.takers


class Result(NamedTuple):
    kind: str
    element: int
    port: str = ""
    span: str = ""


class Diagram(NamedTuple):
    """`sheet` changes when the user starts another drawing, and `file` is the name to offer when it is saved."""

    elements: dict[int, Element]
    connections: dict[int, Connection]
    params: dict[str, str]
    definitions: dict[str, tuple[str, ...]]
    results: tuple[Result, ...] = ()
    title: str = ""
    file: str = ""
    sheet: int = 0

    def with_elements(self, *elements: Element) -> "Diagram":
        return self._replace(elements=self.elements | {element.number: element for element in elements})

    def with_connections(self, *connections: Connection) -> "Diagram":
        merged = self.connections | {connection.number: connection for connection in connections}
        return self._replace(connections=dict(sorted(merged.items())))

    def without_connections(self, *numbers: int) -> "Diagram":
        return self._replace(connections={n: each for n, each in self.connections.items() if n not in numbers})

    def named(self, name: str) -> Element | None:
        return next((each for each in self.elements.values() if each.name.casefold() == name.casefold()), None)

    def param_named(self, name: str) -> str | None:
        """The param's name as it was declared."""
        return next((each for each in self.params if each.casefold() == name.casefold()), None)

    def leaving(self, port: Port) -> Connection | None:
        return next((each for each in self.connections.values() if any(end.port == port for end in each.givers)), None)

    def entering(self, port: Port) -> list[Connection]:
        return [each for each in self.connections.values() if any(end.port == port for end in each.takers)]

    def counts_tasks(self, element: Element) -> bool:
        """Whether its state is the number of tasks in it, as it is for a type made of other elements."""
        made_of_others = any(line.casefold().startswith("port ") for line in self.definitions.get(element.type, ()))
        return element.type in ("queue", "pool") or made_of_others

    def values(self) -> Iterator[str]:
        """Every VALUE that the diagram holds."""
        yield from self.params.values()
        for element in self.elements.values():
            yield from element.settings.values()
        for connection in self.connections.values():
            yield from (end.amount for end in connection.ends)
            if connection.guard:
                yield connection.guard.bound

    def behaves_like(self, other: "Diagram") -> bool:
        """Whether the two have the same answers: names, places and the title make no difference."""
        return (
            (self.sheet, self.params, self.connections) == (other.sheet, other.params, other.connections)
            and self.elements.keys() == other.elements.keys()
            and all(
                (element.type, element.settings) == (other.elements[number].type, other.elements[number].settings)
                for number, element in self.elements.items()
            )
        )


def blank(sheet: int = 0) -> Diagram:
    return Diagram({}, {}, {}, {}, sheet=sheet)
