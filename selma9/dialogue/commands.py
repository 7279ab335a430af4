"""The controls that are always there: the palette of types, the bottom row, and the twelve push buttons."""

from functools import partial

from selma9.dialogue import asking
from selma9.dialogue.choice import Choice
from selma9.dialogue.desk import Desk
from selma9.dialogue.next_step import missing_type
from selma9.dialogue.paper_menu import set_method, tidy_up
from selma9.dialogue.placing import Panning, Placing, start_placing
from selma9.dialogue.running import Running, toggle_run
from selma9.exchange.solver import METHODS
from selma9.picture import symbols
from selma9.picture.buttons import Button

PALETTE_LENGTH = 8
_TYPE_KEYS = {"arrival": "a", "queue": "q", "server": "s", "exit": "e", "pool": "p", "source": "u"}
_CONTROL_Z, _CONTROL_Y = "\x1a", "\x19"
_ZOOM_STEP = 1.25


def palette(desk: Desk) -> list[Button]:
    buttons = [_type_button(desk, name) for name in desk.catalogue.names(desk.diagram)]
    if len(buttons) <= PALETTE_LENGTH:
        return buttons
    rest = [button._replace(icon=None) for button in buttons[PALETTE_LENGTH - 1 :]]

    def more() -> None:
        desk.rest()
        desk.enter(Choice(desk, "Tap a type, then the paper.", lambda: rest, columns=4))

    return [*buttons[: PALETTE_LENGTH - 1], Button("TYPES…", more, key="y")]


def command_row(desk: Desk) -> list[Button]:
    bench, solver = desk.bench, desk.solver
    ready = (
        desk.at_rest
        and bool(desk.diagram.elements)
        and not solver.fresh
        and not any(desk.catalogue.open_ports(desk.diagram))
    )
    return [
        Button("CANCEL", solver.cancel, key="c", lit=True)
        if solver.slow
        else Button("SOLVE", partial(solve, desk), key="v", lit=ready),
        Button(
            "STOP" if isinstance(desk.mode, Running) else "RUN",
            partial(toggle_run, desk),
            key="r",
            lit=isinstance(desk.mode, Running),
        ),
        Button("UNDO", partial(_through_history, desk, back=True), key=_CONTROL_Z, enabled=bool(bench.past)),
        Button("REDO", partial(_through_history, desk, back=False), key=_CONTROL_Y, enabled=bool(bench.future)),
        Button("ZOOM -", partial(zoom, desk, -1), key="-"),
        Button("ZOOM +", partial(zoom, desk, 1), key="+"),
        Button("FIT", desk.camera.fit, key="f"),
        Button("PAN", partial(_pan, desk), lit=isinstance(desk.mode, Panning)),
    ]


def push_buttons(desk: Desk) -> list[Button]:
    """`lit` is the lamp."""
    solver = desk.solver
    _, run, undo, redo, zoom_out, zoom_in, fit, _ = command_row(desk)
    return [
        Button("SOLVE", partial(solve, desk), lit=solver.slow),
        run._replace(label="RUN"),
        Button("CANCEL", partial(_cancel, desk)),
        undo,
        redo,
        Button("TIDY", partial(tidy_up, desk)),
        zoom_out,
        zoom_in,
        fit,
        *(Button(method.upper(), partial(set_method, desk, method), lit=solver.method == method) for method in METHODS),
    ]


def solve(desk: Desk) -> None:
    desk.rest()
    asking.solve(desk)


def zoom(desk: Desk, steps: int) -> None:
    desk.camera.zoom(_ZOOM_STEP**steps, desk.element.place if desk.element else None)


def _type_button(desk: Desk, name: str) -> Button:
    """It is lit while it is being placed, and when it is the one to place next."""
    mode = desk.mode
    lit = name == (mode.type_name if isinstance(mode, Placing) else desk.at_rest and missing_type(desk))
    icon = symbols.emblem(desk.catalogue[name], 0.58)
    return Button(name.upper(), partial(start_placing, desk, name), key=_TYPE_KEYS.get(name, ""), lit=lit, icon=icon)


def _through_history(desk: Desk, back: bool) -> None:
    desk.rest()
    (desk.bench.undo if back else desk.bench.redo)()
    desk.start_afresh()
    desk.camera.fit_if_lost()


def _cancel(desk: Desk) -> None:
    desk.solver.cancel()
    desk.rest()


def _pan(desk: Desk) -> None:
    if isinstance(desk.mode, Panning):
        desk.back()
    else:
        desk.enter(Panning(desk))
