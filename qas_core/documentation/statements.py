"""Single statements, read and worked out: for the lines of a file and for the line's commands alike."""

from collections.abc import Mapping

from qas_core.definition.types import TypeTable
from qas_core.description import Connection, Description, Element, Setting
from qas_core.errors import Mistakes
from qas_core.expressions import evaluate, evaluate_params, names_in
from qas_core.names import fold
from qas_core.signature import Parameter, Signature
from qas_core.syntax.connections import Resolver, Target, parse_port, read_connection, with_values
from qas_core.syntax.results import parse_result
from qas_core.syntax.settings import PLACE, check_setting, choose, parse_param, parse_place, split_settings

__all__ = [
    "Resolver",
    "Target",
    "parse_connection",
    "parse_param",
    "parse_place",
    "parse_port",
    "parse_result",
    "parse_settings",
    "revalue",
]


def parse_settings(
    text: str, signature: Signature, params: Mapping[str, float], owner: str = ""
) -> tuple[dict[str, Setting | None], tuple[float, float] | None]:
    """An element's settings and its place. A setting with no value is None: back to its default."""
    mistakes = Mistakes()
    texts = split_settings(text, signature, mistakes)
    place = None
    if texts.get(PLACE):
        with mistakes:
            place = parse_place(texts[PLACE], params)
    settings: dict[str, Setting | None] = {}
    for name, value in texts.items():
        if parameter := signature.parameter(name):
            with mistakes:
                settings[name] = _setting(parameter, value, params, owner) if value else None
    mistakes.refuse_if_any()
    return settings, place


def _setting(parameter: Parameter, text: str, params: Mapping[str, float], owner: str) -> Setting:
    if parameter.choices:
        return Setting(fold(text), float(choose(parameter, text)))
    value = evaluate(text, params)
    # A param can change at any time, so a value that names one is checked only when the network is flattened.
    if not names_in(text):
        check_setting(parameter, value, {}, owner)
    return Setting(text, value)


def parse_connection(
    text: str, resolve: Resolver, params: Mapping[str, float], number: int = 1
) -> tuple[Connection, ...]:
    """One connection for each arrow, numbered from `number`."""
    mistakes = Mistakes()

    def work_out(setting: Setting) -> Setting:
        with mistakes:
            return _worked_out(setting, params)
        return setting

    connections = tuple(with_values(connection, work_out) for connection in read_connection(text, resolve, number))
    mistakes.refuse_if_any()
    return connections


def revalue(description: Description) -> Description:
    """The description with every value worked out again from its text."""
    params = evaluate_params({param.name: param.setting.text for param in description.params})
    types = TypeTable(description.definitions)
    mistakes = Mistakes()

    def work_out(setting: Setting) -> Setting:
        with mistakes:
            return _worked_out(setting, params)
        return setting

    def revalued(element: Element) -> Element:
        mistakes.at(element.line, (element.number,))
        choices = {parameter.name for parameter in types.signature(element.type_name).parameters if parameter.choices}
        settings = {name: given if name in choices else work_out(given) for name, given in element.settings.items()}
        return element._replace(settings=settings)

    elements = tuple(map(revalued, description.elements))
    connections = []
    for connection in description.connections:
        mistakes.at(connection.line, tuple(end.element for end in connection.givers))
        connections.append(with_values(connection, work_out))
    mistakes.refuse_if_any()
    named = tuple(param._replace(setting=_worked_out(param.setting, params)) for param in description.params)
    return description._replace(params=named, elements=elements, connections=tuple(connections))


def _worked_out(setting: Setting, params: Mapping[str, float]) -> Setting:
    return setting._replace(value=evaluate(setting.text, params))
