"""A network told as the commands that would build it, and the replies that describe types and values."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import TypeVar

from qas_core.definition.types import Signature, TypeTable, is_builtin
from qas_core.description import Connection, Description, Element, Param, Setting
from qas_core.documentation.phrases import connection_text, number_text, result_text, settings_text
from qas_core.expressions import is_number, names_in
from qas_core.generation.connections import settings_of
from qas_core.generation.loading import load_definitions, load_description
from qas_core.names import fold
from qas_core.supervisor.request import Replies, Request

T = TypeVar("T")


def list_network(request: Request) -> Replies:
    request.expect_nothing()
    description = load_description(request.areas)
    table = TypeTable(description.definitions)
    own = [definition.name for definition in description.definitions if not is_builtin(definition.name)]
    return [
        *(record for name in own for record in _type_records(table.signature(name))),
        *(f"IS {command}" for command, _ in building_commands(description)),
        *values(description),
    ]


def list_types(request: Request) -> Replies:
    request.expect_nothing()
    definitions = load_definitions(request.network)
    table = TypeTable(definitions)
    return [record for definition in definitions for record in _type_records(table.signature(definition.name))]


def building_commands(description: Description) -> Iterator[tuple[str, int]]:
    """Each command and the line that it comes from. A param or a type comes after those that it uses."""
    if description.title:
        yield f"TITLE {description.title}", 0
    params = {fold(param.name): param for param in description.params}
    for param in _needed_first(params, lambda param: names_in(param.setting.text)):
        yield f"PARAM {param.name} = {param.setting.text}", param.line
    table = TypeTable(description.definitions)
    own = {fold(definition.name): definition for definition in description.definitions}
    for definition in _needed_first(own, lambda definition: map(fold, table.uses(definition.name))):
        if not is_builtin(definition.name):
            lines = definition.lines or [definition.line] * len(definition.statements)
            yield from zip((f"DEFINE {statement}" for statement in definition.statements), lines, strict=True)
    for element in description.elements:
        words = f"{element.number} {element.type_name} {element.name} {settings_text(element)}"
        yield f"CREATE {words.rstrip()}", element.line
    for connection in description.connections:
        yield f"CONNECT {connection.number} {connection_text(connection)}", connection.line
    for specification in description.results:
        yield f"RESULT {result_text(specification)}", specification.line


def all_settings(description: Description) -> list[Setting]:
    return [
        *(param.setting for param in description.params),
        *(setting for element in description.elements for setting in element.settings.values()),
        *(setting for connection in description.connections for setting in settings_of(connection)),
    ]


def values(description: Description, cells: Collection[int] | None = None) -> Replies:
    """The VALUE records of a whole network, or of the objects that have one of these cells."""

    def wanted(settings: Iterable[Setting]) -> bool:
        return cells is None or any(setting.cell in cells for setting in settings)

    table = TypeTable(description.definitions)
    records = [record for param in description.params if wanted([param.setting]) for record in param_values(param)]
    for element in description.elements:
        if wanted(element.settings.values()):
            records += element_values(element, table.signature(element.type_name))
    for connection in description.connections:
        if wanted(settings_of(connection)):
            records += connection_values(connection)
    return records


def param_values(param: Param) -> Replies:
    return [] if _plain(param.setting) else [f"VALUE PARAM {param.name}={number_text(param.setting.value)}"]


def element_values(element: Element, signature: Signature) -> Replies:
    words = [
        f"{name}={number_text(setting.value)}"
        for name, setting in formulas(element, signature).items()
        if not _plain(setting)
    ]
    return [f"VALUE {element.number} {' '.join(words)}"] if words else []


def connection_values(connection: Connection) -> Replies:
    amounts = [end.amount for end in connection.givers + connection.takers if end.amount]
    if all(map(_plain, amounts)):
        return []
    return [f"VALUE CONNECTION {connection.number} {' '.join(number_text(amount.value) for amount in amounts)}"]


def formulas(element: Element, signature: Signature) -> dict[str, Setting]:
    """An element's settings, less its choices such as `blocked=hold`."""
    choices = {fold(parameter.name) for parameter in signature.parameters if parameter.choices}
    return {name: setting for name, setting in element.settings.items() if name not in choices}


def _plain(setting: Setting) -> bool:
    return is_number(setting.text)


def _type_records(signature: Signature) -> Replies:
    words = [
        f"TYPE {signature.name}",
        "IN=" + ",".join(port.name for port in signature.ports if not port.gives),
        "OUT=" + ",".join(port.name for port in signature.ports if port.gives),
    ]
    for parameter in signature.parameters:
        offer = "|".join(parameter.choices) or "".join((parameter.default or "").split())
        words.append(f"{parameter.name}={offer}" if offer else parameter.name)
    if whole := [parameter.name for parameter in signature.parameters if parameter.whole and not parameter.choices]:
        words.append("WHOLE=" + ",".join(whole))
    strokes = (" ".join(f"{number_text(x)},{number_text(y)}" for x, y in stroke) for stroke in signature.strokes)
    return [" ".join(words), *(f"STROKE {signature.name} {stroke}" for stroke in strokes)]


def _needed_first(items: Mapping[str, T], needs: Callable[[T], Iterable[str]]) -> Iterator[T]:
    """The items in their own order, but that each waits for those that it needs."""
    seen: set[str] = set()
    stack = [(name, False) for name in reversed(list(items))]
    while stack:
        name, ready = stack.pop()
        if ready:
            yield items[name]
        elif name in items and name not in seen:
            seen.add(name)
            stack += [(name, True), *((other, False) for other in sorted(needs(items[name]), reverse=True))]
