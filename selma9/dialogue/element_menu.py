"""The light buttons for a selected element or param."""

from collections.abc import Callable
from functools import partial
from itertools import takewhile

from selma9.dialogue.asking import Asking
from selma9.dialogue.choice import Choice
from selma9.dialogue.connecting import choose_port, connect_from
from selma9.dialogue.desk import Desk
from selma9.dialogue.keypad import edit_by_keypad
from selma9.dialogue.placing import Moving
from selma9.network import edits
from selma9.network.catalogue import Parameter
from selma9.network.diagram import Diagram, Element
from selma9.picture.buttons import Button

_ROOM_IN_THE_ROW, _LONGEST_LABEL = 2, 8


def element_buttons(desk: Desk, element: Element) -> list[Button]:
    number = element.number
    settings = setting_buttons(desk, number)
    short = list(takewhile(lambda button: len(button.label) <= _LONGEST_LABEL, settings))
    if len(settings) > min(len(short), _ROOM_IN_THE_ROW):
        options = partial(
            Choice, desk, f"Tap a setting of {element.name} to change it.", partial(setting_buttons, desk, number)
        )
        settings = [*short[:1], Button("OPTIONS", lambda: desk.enter(options()), key="o")]
    outs = desk.catalogue.outs(element)

    def rename(diagram: Diagram, text: str) -> Diagram:
        return edits.rename(diagram, number, text)

    return [
        *settings,
        Button("RESULTS", lambda: desk.enter(Asking(desk, element)), key="l"),
        Button("CONNECT", partial(choose_port, desk, outs, partial(connect_from, desk)), key="c", enabled=bool(outs)),
        Button("MOVE", lambda: desk.enter(Moving(desk, number)), key="m"),
        Button("RENAME", partial(edit_by_keypad, desk, "New name", element.name, rename, letters=True), key="n"),
        delete_button(desk, lambda: edits.remove(desk.diagram, number)),
    ]


def param_buttons(desk: Desk, name: str) -> list[Button]:
    def change(diagram: Diagram, text: str) -> Diagram:
        return edits.set_param(diagram, name, text)

    value = desk.diagram.params[name]
    return [
        Button("VALUE", partial(edit_by_keypad, desk, f"{name} =", value, change), value, "="),
        delete_button(desk, lambda: edits.remove_param(desk.diagram, name)),
    ]


def delete_button(desk: Desk, without: Callable[[], Diagram]) -> Button:
    def delete() -> None:
        desk.edit(without())
        desk.selection = None

    return Button("DELETE", delete, key="d")


def setting_buttons(desk: Desk, number: int) -> list[Button]:
    element = desk.diagram.elements[number]
    buttons: list[Button] = []
    for parameter in desk.catalogue[element.type].parameters:
        value = element.settings.get(parameter.name, parameter.default)
        buttons.append(
            Button(
                parameter.name.upper(),
                partial(_change, desk, element, parameter, value),
                value or "?",
                "" if buttons else "=",
            )
        )
    return buttons


def _change(desk: Desk, element: Element, parameter: Parameter, value: str) -> None:
    """A parameter with choices steps on to the next."""

    def assign(diagram: Diagram, text: str) -> Diagram:
        return edits.assign(diagram, element.number, parameter.name, text)

    if parameter.choices:
        choices = [choice.casefold() for choice in parameter.choices]
        place = choices.index(value.casefold()) if value.casefold() in choices else -1
        desk.edit(assign(desk.diagram, choices[(place + 1) % len(choices)]))
    else:
        edit_by_keypad(desk, f"{element.name} {parameter.name} =", value, assign)
