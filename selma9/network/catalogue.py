"""The element types, as QAS describes them in TYPE and STROKE records."""

from collections.abc import Collection
from typing import NamedTuple

from selma9.network.diagram import Diagram, Element, Point, Port

# What a new element starts with. An arrival, a queue and a server left as they are make a queue worth looking at.
STARTING_VALUES = {
    "arrival": {"rate": "0.8"},
    "queue": {"size": "5"},
    "server": {"rate": "1"},
    "exit": {},
    "pool": {"servers": "2", "rate": "1"},
    "source": {},
}


class Parameter(NamedTuple):
    name: str
    default: str = ""
    choices: tuple[str, ...] = ()
    whole: bool = False


class Type(NamedTuple):
    name: str
    takes: tuple[str, ...] = ("in",)
    gives: tuple[str, ...] = ("out",)
    parameters: tuple[Parameter, ...] = ()
    strokes: tuple[tuple[Point, ...], ...] = ()

    def starting_values(self) -> dict[str, str]:
        required = {each.name: "1" for each in self.parameters if not each.default}
        return required | STARTING_VALUES.get(self.name, {})


class Catalogue:
    """SELMA runs ahead of QAS, so a type that has not been described yet is taken to be like most."""

    def __init__(self) -> None:
        self.edition = 0
        self._types: dict[str, Type] = {}
        self._last_open: tuple[Diagram, list[Port], list[Port]] | None = None

    def __getitem__(self, name: str) -> Type:
        if name in self._types:
            return self._types[name]
        parameters = tuple(Parameter(each, whole=each != "rate") for each in STARTING_VALUES.get(name, {}))
        takes = () if name in ("arrival", "source") else ("in",)
        return Type(name, takes, () if name == "exit" else ("out",), parameters)

    def names(self, diagram: Diagram) -> list[str]:
        """The types on offer: the familiar ones, then the diagram's own, then any others that QAS has."""
        return list(dict.fromkeys([*STARTING_VALUES, *diagram.definitions, *self._types]))

    def learn(self, records: list[tuple[str, str]], keeping: Collection[str] = ()) -> None:
        """Take in the types that a reply describes, and forget all others but those to keep."""
        types = {name: kind for name, kind in self._types.items() if name in keeping}
        for word, rest in records:
            name, *words = rest.casefold().split()
            if word == "TYPE":
                types[name] = _read_type(name, rest.split()[1:])
            elif word == "STROKE":
                points = tuple((float(x), float(y)) for x, y in (each.split(",") for each in words))
                types[name] = types[name]._replace(strokes=(*types[name].strokes, points))
        self.edition += types != self._types
        self._types, self._last_open = types, None

    def outs(self, element: Element) -> list[Port]:
        return [Port(element.number, name) for name in self[element.type].gives]

    def ins(self, element: Element) -> list[Port]:
        return [Port(element.number, name) for name in self[element.type].takes]

    def open_ports(self, diagram: Diagram) -> tuple[list[Port], list[Port]]:
        """The out ports and the in ports that have no connection."""
        if self._last_open is None or self._last_open[0] is not diagram:
            used = {end.port for connection in diagram.connections.values() for end in connection.ends}
            outs, ins = (
                [port for element in diagram.elements.values() for port in ports_of(element) if port not in used]
                for ports_of in (self.outs, self.ins)
            )
            self._last_open = (diagram, outs, ins)
        return self._last_open[1:]


def _read_type(name: str, words: list[str]) -> Type:
    lists: dict[str, tuple[str, ...]] = {"IN": (), "OUT": (), "WHOLE": ()}
    parameters = []
    for word in words:
        key, _, value = word.partition("=")
        if key in lists:
            lists[key] = tuple(filter(None, value.casefold().split(",")))
        else:
            choices = tuple(value.split("|"))
            parameters.append(Parameter(key.casefold(), choices[0], choices if len(choices) > 1 else ()))
    described = tuple(each._replace(whole=each.name in lists["WHOLE"]) for each in parameters)
    return Type(name, lists["IN"], lists["OUT"], described)
