"""The light buttons for the drawing as a whole, shown when nothing is selected."""

from functools import partial

from selma9.dialogue import asking
from selma9.dialogue.choice import Choice
from selma9.dialogue.desk import Desk
from selma9.dialogue.files import choose_file_to_open, choose_name_to_save
from selma9.dialogue.keypad import Keypad, edit_by_keypad
from selma9.dialogue.picking import Grouping
from selma9.network import edits
from selma9.network.diagram import Diagram, blank
from selma9.network.values import checked_name
from selma9.paper.layout import tidy
from selma9.picture.buttons import Button
from selma9.picture.figures import Target

CONTROL_S = "\x13"
_METHODS = {"auto": "today's quickest", "1969": "TR-14's own iteration", "360": "the same, in 360 code"}


def paper_buttons(desk: Desk) -> list[Button]:
    drawn = bool(desk.diagram.elements)
    files = [
        Button("OPEN", partial(choose_file_to_open, desk), key="o"),
        Button("SAVE", partial(choose_name_to_save, desk), key=CONTROL_S, enabled=drawn),
    ]
    return [
        *files * (not desk.kiosk),
        Button("NEW", partial(_new, desk), key="n", enabled=desk.diagram != blank(desk.diagram.sheet)),
        Button("TIDY", partial(tidy_up, desk), key="t", enabled=drawn),
        Button("GROUP", lambda: desk.enter(Grouping(desk)), key="g", enabled=drawn),
        Button("PARAMS", partial(_choose_param, desk), key="m"),
        Button(
            "TITLE", partial(edit_by_keypad, desk, "Title", desk.diagram.title, edits.retitle, letters=True), key="i"
        ),
        Button("METHOD", partial(_choose_method, desk), desk.solver.method, "h"),
    ]


def tidy_up(desk: Desk) -> None:
    desk.rest()
    desk.edit(edits.move(desk.diagram, tidy(desk.diagram)))
    desk.camera.fit()


def set_method(desk: Desk, method: str) -> None:
    """Answers that are on show are worked out again in the new way."""
    desk.solver.method = method
    if desk.solver.fresh:
        asking.solve(desk)


def _new(desk: Desk) -> None:
    desk.bench.start_sheet(blank())
    desk.say("A clean sheet. UNDO brings the last drawing back.")


def _choose_method(desk: Desk) -> None:
    def choose(method: str) -> None:
        desk.rest()
        set_method(desk, method)

    items = [
        Button(name.upper(), partial(choose, name), words, lit=name == desk.solver.method)
        for name, words in _METHODS.items()
    ]
    desk.enter(Choice(desk, "How should QAS solve for the probabilities?", lambda: items))


def _choose_param(desk: Desk) -> None:
    def select(name: str) -> None:
        desk.rest()
        desk.selection = Target("param", part=name)

    def ask_value(text: str) -> None:
        name = checked_name(text)

        def declare(diagram: Diagram, value: str) -> Diagram:
            return edits.set_param(diagram, name, value)

        edit_by_keypad(desk, f"{name} =", "1", declare)

    def items() -> list[Button]:
        known = [Button(name, partial(select, name), value) for name, value in desk.diagram.params.items()]
        return [
            *known,
            Button("ADD ONE…", lambda: desk.enter(Keypad(desk, "Name of the param", "", ask_value, letters=True))),
        ]

    desk.enter(
        Choice(
            desk, "A param is a named number for any rate, size or odds to use. Tap one to change it.", items, columns=4
        )
    )
