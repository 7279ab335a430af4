"""The commands that turn QAS's copy of one diagram into another (TR-14 table 3.2).

Every edit, undo and redo goes down the line this way, so no edit needs an inverse of its own.
"""

from collections.abc import Iterator

from selma9.network.diagram import Connection, Diagram, Element, End, Point, Result, blank
from selma9.network.values import in_working_order, number_text


def listing(diagram: Diagram) -> list[str]:
    """The commands that build the diagram from nothing."""
    return list(_changes(blank(), diagram))


def commands_between(old: Diagram, new: Diagram) -> list[str]:
    return list(_changes(old, new)) if old.sheet == new.sheet else ["CLEAR", *listing(new)]


def result_text(result: Result, name: str = "") -> str:
    target = (name or str(result.element)) + (f".{result.port}" if result.port else "")
    return f"{result.kind} {target} {result.span}".rstrip()


def _changes(old: Diagram, new: Diagram) -> Iterator[str]:
    """Things are withdrawn before what they rest on, and made after it."""
    gone = {
        number
        for number, element in old.elements.items()
        if number not in new.elements or new.elements[number].type != element.type
    }
    kept_results = [result for result in old.results if result in new.results and result.element not in gone]
    if tuple(kept_results) == new.results[: len(kept_results)]:
        yield from (f"UNRESULT {result_text(result)}" for result in old.results if result not in kept_results)
    else:
        kept_results = []
        yield "UNRESULT"
    broken = {number for number, each in old.connections.items() if not _can_stay(each, new, gone)}
    yield from (f"DISCONNECT {number}" for number in sorted(broken))
    yield from (f"DESTROY {number}" for number in sorted(gone))
    yield from (f"UNDEFINE {name}" for name in reversed(old.definitions) if name not in new.definitions)
    for name, statements in new.definitions.items():
        if name not in old.definitions:
            yield from (f"DEFINE {statement}" for statement in statements)
    if new.title != old.title:
        yield f"TITLE {new.title}".rstrip()
    for name in in_working_order(new.params):
        if new.params[name] != old.params.get(name):
            yield f"PARAM {name} = {new.params[name]}"
    for number, element in new.elements.items():
        if number in gone or number not in old.elements:
            yield _creation(element)
        elif element is not old.elements[number]:
            yield from _element_changes(old.elements[number], element)
    for number, connection in new.connections.items():
        if number in broken or number not in old.connections:
            yield f"CONNECT {number} {_statement(connection)}"
        elif connection != old.connections[number]:
            yield f"ALTER {number} {_statement(connection)}"
    yield from (f"RESULT {result_text(result)}" for result in new.results[len(kept_results) :])
    yield from (f"UNPARAM {name}" for name in reversed(in_working_order(old.params)) if name not in new.params)


def _can_stay(connection: Connection, new: Diagram, gone: set[int]) -> bool:
    """ALTER will do, unless the connection holds a port or an element that something else is about to need."""
    later = new.connections.get(connection.number)
    if later is None:
        return False
    sensed = connection.guard.elements if connection.guard else ()
    if gone.intersection(sensed) or any(end.port.element in gone for end in connection.ends):
        return False
    return {end.port for end in connection.givers} <= {end.port for end in later.givers}


def _creation(element: Element) -> str:
    settings = "".join(f" {name}={value}" for name, value in element.settings.items())
    place = f" at={_place(element.at)}" if element.at else ""
    return f"CREATE {element.number} {element.type} {element.name}{settings}{place}"


def _element_changes(old: Element, new: Element) -> Iterator[str]:
    if new.name != old.name:
        yield f"RENAME {new.number} {new.name}"
    changed = [name for name in old.settings | new.settings if old.settings.get(name) != new.settings.get(name)]
    if changed:
        yield f"ASSIGN {new.number} " + " ".join(f"{name}={new.settings.get(name, '')}" for name in changed)
    if new.at and new.at != old.at:
        yield f"MOVE {new.number} {_place(new.at)}"


def _place(at: Point) -> str:
    return f"{number_text(at[0])},{number_text(at[1])}"


def _statement(connection: Connection) -> str:
    text = f"{connection.kind} {_ends(connection.givers, 'out')} -> {_ends(connection.takers, 'in')}"
    if guard := connection.guard:
        text += f" while {' + '.join(map(str, guard.elements))} {guard.relation} {guard.bound}"
    return text


def _ends(ends: tuple[End, ...], usual: str) -> str:
    ports = (str(end.port.element) + ("" if end.port.name == usual else f".{end.port.name}") for end in ends)
    return ", ".join(f"{port} {end.amount}".rstrip() for port, end in zip(ports, ends, strict=True))
