"""Edits of elements, params and results. Each gives a new diagram, or raises EditError."""

from collections.abc import Mapping

from selma9.network.catalogue import Type
from selma9.network.diagram import Diagram, EditError, Element, Point, Result
from selma9.network.values import checked_name, checked_value, fresh_name, names_in
from selma9.network.wiring import detach

MOST_ELEMENTS = 1000


def add(diagram: Diagram, kind: Type, at: Point) -> Diagram:
    """The new element has the highest number."""
    if len(diagram.elements) >= MOST_ELEMENTS:
        raise EditError(f"A network may have {MOST_ELEMENTS:,} elements at most.")
    name = fresh_name(kind.name, (element.name for element in diagram.elements.values()))
    number = max(diagram.elements, default=0) + 1
    return diagram.with_elements(Element(number, kind.name, name, kind.starting_values(), at))


def remove(diagram: Diagram, number: int) -> Diagram:
    """The element goes with its arrows and results. Other branches of its connections stay."""
    return detach(diagram, number)._replace(
        elements={n: element for n, element in diagram.elements.items() if n != number},
        results=tuple(result for result in diagram.results if result.element != number),
    )


def move(diagram: Diagram, places: Mapping[int, Point]) -> Diagram:
    return diagram.with_elements(*(diagram.elements[number]._replace(at=at) for number, at in places.items()))


def rename(diagram: Diagram, number: int, text: str) -> Diagram:
    name = checked_name(text)
    if (other := diagram.named(name)) and other.number != number:
        raise EditError(f"Another element is called {other.name}. Choose a different name.")
    return diagram.with_elements(diagram.elements[number]._replace(name=name))


def assign(diagram: Diagram, number: int, parameter: str, text: str) -> Diagram:
    element = diagram.elements[number]
    return diagram.with_elements(element._replace(settings=element.settings | {parameter: checked_value(text)}))


def retitle(diagram: Diagram, text: str) -> Diagram:
    if "#" in text:
        raise EditError("A title cannot hold #, which starts a comment in a file.")
    return diagram._replace(title=" ".join(text.split()))


def set_param(diagram: Diagram, name: str, text: str) -> Diagram:
    declared = diagram.param_named(name) or checked_name(name)
    return diagram._replace(params=diagram.params | {declared: checked_value(text)})


def remove_param(diagram: Diagram, name: str) -> Diagram:
    if any(name.casefold() in names_in(value) for value in diagram.values()):
        raise EditError(f"{name} is in use. Change the values that mention it first.")
    return diagram._replace(params={each: value for each, value in diagram.params.items() if each != name})


def ask(diagram: Diagram, result: Result) -> Diagram:
    return diagram if result in diagram.results else diagram._replace(results=(*diagram.results, result))


def withdraw(diagram: Diagram, result: Result) -> Diagram:
    return diagram._replace(results=tuple(each for each in diagram.results if each != result))


def undefine(diagram: Diagram, name: str) -> Diagram:
    if user := next((each for each in diagram.elements.values() if each.type == name), None):
        raise EditError(f"{user.name} is of this type. DELETE it first.")
    return diagram._replace(definitions={each: text for each, text in diagram.definitions.items() if each != name})
