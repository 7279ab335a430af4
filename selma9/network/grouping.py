"""Making part of a drawing into a type of its own (TR-21 section 3.2.1)."""

from collections.abc import Collection, Iterator

from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Connection, Diagram, EditError, Element, End, Port
from selma9.network.knobs import LARGEST_WHOLE, param_knob
from selma9.network.values import checked_name, fresh_name, in_working_order, names_in, number_in, number_text


def group(diagram: Diagram, picked: Collection[int], text: str, catalogue: Catalogue) -> Diagram:
    """Define a type from the picked elements, and put one element of it, with the highest number, in their place."""
    name = checked_name(text)
    if name.casefold() in catalogue.names(diagram):
        raise EditError(f"There is already a type called {name}. Choose a different name.")
    members = [element for number, element in diagram.elements.items() if number in picked]
    inner, outer = _divide(diagram, picked)
    ports = _exposed_ports(members, inner, outer, catalogue)
    shared = _params_used(diagram, members, inner)
    statements = (f"type {name}", *_body(diagram, members, inner, ports, shared, catalogue), "end")

    number = max(diagram.elements) + 1
    rest = {n: element for n, element in diagram.elements.items() if n not in picked}
    instance_name = fresh_name(name, (element.name for element in rest.values()))
    instance = Element(
        number, name.casefold(), instance_name, {each.casefold(): each for each in shared}, members[0].at
    )

    def outside(ends: tuple[End, ...]) -> tuple[End, ...]:
        return tuple(end._replace(port=Port(number, ports[end.port])) if end.port in ports else end for end in ends)

    return diagram._replace(
        elements=rest | {number: instance},
        connections={
            each.number: each._replace(givers=outside(each.givers), takers=outside(each.takers)) for each in outer
        },
        definitions=diagram.definitions | {name.casefold(): statements},
        results=tuple(result for result in diagram.results if result.element not in picked),
    )


def _divide(diagram: Diagram, picked: Collection[int]) -> tuple[list[Connection], list[Connection]]:
    inner: list[Connection] = []
    outer: list[Connection] = []
    for connection in diagram.connections.values():
        sensed = connection.guard.elements if connection.guard else ()
        if all(number in picked for number in (*sensed, *(end.port.element for end in connection.ends))):
            inner.append(connection)
        elif watched := [diagram.elements[number].name for number in sensed if number in picked]:
            raise EditError(f"A WHILE outside the group counts the tasks in {watched[0]}. Pick all of it, or none.")
        else:
            outer.append(connection)
    return inner, outer


def _exposed_ports(
    members: list[Element], inner: list[Connection], outer: list[Connection], catalogue: Catalogue
) -> dict[Port, str]:
    """The new name of each port that the outside uses, or that nothing does."""
    inside, outside = ({end.port for each in side for end in each.ends} for side in (inner, outer))
    names: dict[Port, str] = {}
    for stem, ports_of in (("in", catalogue.ins), ("out", catalogue.outs)):
        ports = [port for member in members for port in ports_of(member) if port in outside or port not in inside]
        names |= {port: f"{stem}{index + 1 if index else ''}" for index, port in enumerate(ports)}
    return names


def _params_used(diagram: Diagram, members: list[Element], inner: list[Connection]) -> list[str]:
    part = Diagram({each.number: each for each in members}, {each.number: each for each in inner}, {}, {})
    mentioned = {name for value in part.values() for name in names_in(value)}
    for name in reversed(in_working_order(diagram.params)):
        if name.casefold() in mentioned:
            mentioned |= names_in(diagram.params[name])
    return [name for name in in_working_order(diagram.params) if name.casefold() in mentioned]


def _param(name: str, value: str, whole: bool) -> str:
    return f"param {name}{f' whole 0..{LARGEST_WHOLE}' * whole} = {value}"


def _body(
    diagram: Diagram,
    members: list[Element],
    inner: list[Connection],
    ports: dict[Port, str],
    shared: list[str],
    catalogue: Catalogue,
) -> Iterator[str]:
    """A type sees only its own params. Plain rates and sizes become params too, so that each copy can differ."""
    yield from (_param(name, diagram.params[name], param_knob(diagram, name, catalogue).whole) for name in shared)
    taken = {name.casefold() for name in shared}
    for member in members:
        settings = dict(member.settings)
        whole = {each.name for each in catalogue[member.type].parameters if each.whole}
        for setting, value in member.settings.items():
            param = f"{member.name}_{setting}"
            if number_in(value) is not None and param.isidentifier() and param.casefold() not in taken:
                taken.add(param.casefold())
                settings[setting] = param
                yield _param(param, value, setting in whole)
        words = [f"{setting}={value}" for setting, value in settings.items()]
        x, y = member.place
        yield " ".join([member.type, member.name, *words, f"at={number_text(x)},{number_text(y)}"])

    def port_text(port: Port) -> str:
        return f"{diagram.elements[port.element].name}.{port.name}"

    for connection in inner:
        sides = (
            ", ".join(f"{port_text(end.port)} {end.amount}".rstrip() for end in side)
            for side in (connection.givers, connection.takers)
        )
        statement = f"{connection.kind} {' -> '.join(sides)}"
        if guard := connection.guard:
            sensed = " + ".join(diagram.elements[number].name for number in guard.elements)
            statement += f" while {sensed} {guard.relation} {guard.bound}"
        yield statement
    yield from (f"port {name} = {port_text(port)}" for port, name in ports.items())
