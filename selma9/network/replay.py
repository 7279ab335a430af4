"""Reading commands back into a diagram: a listing from QAS, unsaved work, or the commands that QAS accepted."""

import re
from collections.abc import Iterable

from selma9.network.diagram import Connection, Diagram, Element, End, Guard, Point, Port, Result

_SETTING = re.compile(r"(?:^|\s)(\w+)=")
_GUARD = re.compile(r"\swhile\s+([\d\s+]+?)\s*(<=|>=|<|>)\s*(.+)$")


def replay(diagram: Diagram, commands: Iterable[str]) -> Diagram:
    """Raises ValueError at a command that SELMA would never write."""
    draft = _Draft(diagram)
    for command in commands:
        verb, _, rest = command.partition(" ")
        try:
            draft.obey(verb.upper(), rest.strip())
        except (KeyError, IndexError, ValueError) as error:
            raise ValueError(f"cannot read the command {command!r}") from error
    return draft.finished()


def read_result(text: str) -> Result:
    kind, target, *span = text.split()
    element, _, port = target.partition(".")
    return Result(kind.lower(), int(element), port, "".join(span))


def read_settings(text: str) -> dict[str, str]:
    parts = _SETTING.split(text)[1:]
    return {name.casefold(): value.strip() for name, value in zip(parts[::2], parts[1::2], strict=True)}


class _Draft:
    def __init__(self, start: Diagram) -> None:
        self._start = start
        self._elements, self._connections = dict(start.elements), dict(start.connections)
        self._params, self._definitions = dict(start.params), dict(start.definitions)
        self._results, self._title = list(start.results), start.title
        self._defining: list[str] = []

    def finished(self) -> Diagram:
        return self._start._replace(
            elements=self._elements,
            connections=dict(sorted(self._connections.items())),
            params=self._params,
            definitions=self._definitions,
            results=tuple(self._results),
            title=self._title,
        )

    def obey(self, verb: str, rest: str) -> None:
        match verb:
            case "CREATE" | "ASSIGN" | "RENAME" | "MOVE" | "DESTROY":
                number, _, rest = rest.partition(" ")
                self._change_element(verb, int(number), rest)
            case "CONNECT" | "ALTER":
                connection = _read_connection(rest)
                sensed = connection.guard.elements if connection.guard else ()
                self._require(*sensed, *(end.port.element for end in connection.ends))
                self._connections[connection.number] = connection
            case "DISCONNECT":
                del self._connections[int(rest)]
            case "TITLE":
                self._title = rest
            case "PARAM":
                name, value = rest.split("=")
                self._params[name.strip()] = value.strip()
            case "UNPARAM":
                del self._params[rest]
            case "RESULT":
                self._require(read_result(rest).element)
                self._results.append(read_result(rest))
            case "UNRESULT":
                self._results = [result for result in self._results if rest and result != read_result(rest)]
            case "DEFINE":
                self._define(rest)
            case "UNDEFINE":
                del self._definitions[rest]
            case "CLEAR":
                self._elements, self._connections, self._params, self._definitions = {}, {}, {}, {}
                self._results, self._title = [], ""
            case _:
                raise ValueError(verb)

    def _require(self, *numbers: int) -> None:
        if any(number not in self._elements for number in numbers):
            raise KeyError(numbers)

    def _change_element(self, verb: str, number: int, rest: str) -> None:
        if verb == "CREATE":
            type_name, name, *settings = rest.split(maxsplit=2)
            self._elements[number] = Element(number, type_name.casefold(), name, {})
            self._assign(number, "".join(settings))
        elif verb == "ASSIGN":
            self._assign(number, rest)
        elif verb == "MOVE":
            self._assign(number, f"at={rest}")
        elif verb == "RENAME":
            self._elements[number] = self._elements[number]._replace(name=rest)
        else:
            del self._elements[number]
            self._results = [result for result in self._results if result.element != number]

    def _assign(self, number: int, text: str) -> None:
        element = self._elements[number]
        settings = element.settings | read_settings(text)
        at = _read_place(settings.pop("at")) if "at" in settings else element.at
        self._elements[number] = element._replace(settings={name: v for name, v in settings.items() if v}, at=at)

    def _define(self, statement: str) -> None:
        words = statement.casefold().split()
        if words[0] == "type":
            self._defining = []
        self._defining.append(statement)
        if words == ["end"] and len(self._defining) > 1:
            self._definitions[self._defining[0].split()[1].casefold()] = tuple(self._defining)
            self._defining = []


def _read_place(text: str) -> Point:
    x, y = map(float, text.split(","))
    if not abs(x) + abs(y) < float("inf"):
        raise ValueError(text)
    return x, y


def _read_connection(text: str) -> Connection:
    guard = None
    if found := _GUARD.search(text):
        guard = Guard(tuple(int(number) for number in found[1].split("+")), found[2], found[3])
        text = text[: found.start()]
    number, kind, sides = text.split(maxsplit=2)
    givers, takers = sides.split("->")
    return Connection(int(number), kind.lower(), _read_ends(givers, "out"), _read_ends(takers, "in"), guard)


def _read_ends(text: str, usual: str) -> tuple[End, ...]:
    ends = []
    for item in text.split(","):
        port, _, amount = item.strip().partition(" ")
        element, _, name = port.partition(".")
        ends.append(End(Port(int(element), name or usual), amount.strip()))
    return tuple(ends)
