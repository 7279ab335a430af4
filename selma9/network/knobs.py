"""A knob is any number in a diagram that can be dragged or swept: a param, a parameter, or a branch's odds."""

from collections.abc import Callable
from typing import NamedTuple

from selma9.network import edits, wiring
from selma9.network.catalogue import Catalogue, Parameter
from selma9.network.diagram import Diagram, Element
from selma9.network.values import number_text

LARGEST_WHOLE = 255


class Knob(NamedTuple):
    """`most` is a limit that the value may not pass, where there is one."""

    label: str
    read: Callable[[Diagram], str]
    write: Callable[[Diagram, str], Diagram]
    whole: bool = False
    least: float = 0
    most: float | None = None

    def turned(self, diagram: Diagram, value: float) -> Diagram:
        return self.write(diagram, number_text(value))


def param_knob(diagram: Diagram, name: str, catalogue: Catalogue) -> Knob:
    """A param is as whole, or as bounded, as the places that use it outright."""
    knob = Knob(name, lambda each: each.params[name], lambda each, text: edits.set_param(each, name, text))
    for element in diagram.elements.values():
        for parameter in catalogue[element.type].parameters:
            if parameter.whole and element.settings.get(parameter.name, "").casefold() == name.casefold():
                return _whole(knob, parameter)
    for connection in diagram.connections.values():
        if any(end.amount.casefold() == name.casefold() for end in connection.ends):
            return knob._replace(most=1) if connection.kind == "random" else _whole(knob, Parameter(name))
    return knob


def parameter_knob(diagram: Diagram, element: Element, parameter: Parameter, catalogue: Catalogue) -> Knob:
    """A parameter that is just a param's name turns that param, so that all its users follow."""
    if param := diagram.param_named(element.settings.get(parameter.name, "")):
        return param_knob(diagram, param, catalogue)
    knob = Knob(
        f"{element.name} {parameter.name}",
        lambda each: each.elements[element.number].settings.get(parameter.name, parameter.default),
        lambda each, text: edits.assign(each, element.number, parameter.name, text),
    )
    return _whole(knob, parameter) if parameter.whole else knob


def odds_knob(diagram: Diagram, branch: wiring.Branch, catalogue: Catalogue) -> Knob:
    connection = diagram.connections[branch.connection]
    end = connection.ends[branch.end]
    for text in (end.amount, end.amount.replace(" ", "").removeprefix("1-")):
        if param := diagram.param_named(text):
            return param_knob(diagram, param, catalogue)
    return Knob(
        f"odds to {diagram.elements[end.port.element].name}",
        lambda each: each.connections[branch.connection].ends[branch.end].amount,
        lambda each, text: wiring.set_amount(each, branch, text),
        most=1,
    )


def element_knobs(diagram: Diagram, element: Element, catalogue: Catalogue) -> list[Knob]:
    """The element's numbers, rates first."""
    numeric = [each for each in catalogue[element.type].parameters if not each.choices]
    return [parameter_knob(diagram, element, each, catalogue) for each in sorted(numeric, key=lambda each: each.whole)]


def all_knobs(diagram: Diagram, catalogue: Catalogue) -> list[Knob]:
    knobs = [param_knob(diagram, name, catalogue) for name in diagram.params]
    for element in diagram.elements.values():
        knobs += element_knobs(diagram, element, catalogue)
    for number, connection in diagram.connections.items():
        if connection.kind == "random":
            knobs += [
                odds_knob(diagram, wiring.Branch(number, end), catalogue) for end in range(1, len(connection.ends))
            ]
    return list({knob.label: knob for knob in knobs}.values())


def _whole(knob: Knob, parameter: Parameter) -> Knob:
    return knob._replace(whole=True, least=0 if parameter.default == "0" else 1, most=LARGEST_WHOLE)
