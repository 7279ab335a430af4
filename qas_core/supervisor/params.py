"""PARAM and UNPARAM: the named numbers, and the values that follow from them (after TR-14 9.3)."""

from collections.abc import Iterable, Iterator

from qas_core.definition.types import TypeTable
from qas_core.description import Description, Param, Setting
from qas_core.documentation.reader import MAX_PARAMS
from qas_core.documentation.statements import (
    parse_param,
    revalue,
)
from qas_core.errors import Problem, Refusal
from qas_core.expressions import evaluate, names_in
from qas_core.generation import connections, parameters
from qas_core.generation.loading import load_description
from qas_core.names import fold, quote
from qas_core.supervisor.listing import all_settings, formulas, param_values, values
from qas_core.supervisor.request import Replies, Request
from qas_core.supervisor.solving import evaluate_again


def param(request: Request) -> Replies:
    network = request.network
    name, text = parse_param(request.text)
    block = network.param_names.find(name)
    if block is None:
        if len(network.param_names) >= MAX_PARAMS:
            raise Refusal(f"a network may have {MAX_PARAMS:,} params. UNPARAM one first.")
        new = Param(name, Setting(text, evaluate(text, network.params)), request.line)
        parameters.create_param(network, new)
        return param_values(new)
    before = load_description(request.areas)
    place = [fold(old.name) for old in before.params].index(fold(name))
    params = list(before.params)
    params[place] = params[place]._replace(setting=params[place].setting._replace(text=text))
    after = revalue(before._replace(params=tuple(params)))
    changed = [new for old, new in zip(all_settings(before), all_settings(after), strict=True) if _follows(old, new)]
    parameters.change_param(network, block, after.params[place].setting, changed)
    evaluate_again(request.areas)
    return values(after, {setting.cell for setting in [*changed, params[place].setting]})


def unparam(request: Request) -> Replies:
    network = request.network
    block = network.param_names.find(request.text)
    if block is None:
        raise Refusal(f"there is no param called {quote(request.text)}. LIST shows them all.")
    description = load_description(request.areas)
    key = fold(request.text)
    for user, numbers, settings in _formula_holders(description):
        if any(key in names_in(setting.text) for setting in settings):
            raise Refusal(Problem(f"{user} uses {request.text}. Give it another value first.", elements=numbers))
    parameters.destroy_param(network, block)
    return []


def _follows(old: Setting, new: Setting) -> bool:
    """A plain number follows no param, and keeps whatever its cell holds."""
    return new.value != old.value and bool(names_in(new.text))


def _formula_holders(description: Description) -> Iterator[tuple[str, tuple[int, ...], Iterable[Setting]]]:
    table = TypeTable(description.definitions)
    for other in description.params:
        yield f"param {other.name}", (), [other.setting]
    for element in description.elements:
        yield element.name, (element.number,), formulas(element, table.signature(element.type_name)).values()
    for connection in description.connections:
        givers = tuple(end.element for end in connection.givers)
        yield f"connection {connection.number}", givers, connections.settings_of(connection)
