"""The slider, which turns the selected thing's number while the answers follow."""

from functools import partial

from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import SLIDER, Drag
from selma9.network.diagram import Diagram, Point
from selma9.network.knobs import Knob, element_knobs, odds_knob, param_knob
from selma9.network.values import number_text
from selma9.paper.geometry import Box
from selma9.picture import screen
from selma9.picture.buttons import Button, Placed
from selma9.picture.figures import (
    BODY,
    BRIGHT,
    CENTRE,
    MEDIUM,
    SMALL,
    TINY,
    Piece,
    Target,
    fitted,
    rectangle,
    sketch,
    writing,
)
from selma9.picture.plots import round_step
from selma9.picture.wording import figure

TRACK = Target("slider")
_TRACK_LEFT, _TRACK_RIGHT = 310, 900
_FINE_STEPS, _COARSE_STEPS, _MARKS = 120, 25, 6


def selected_knob(desk: Desk) -> Knob | None:
    if desk.element:
        return next(iter(element_knobs(desk.diagram, desk.element, desk.catalogue)), None)
    if desk.param:
        return param_knob(desk.diagram, desk.param, desk.catalogue)
    branch = desk.branch
    if branch and branch.end and desk.diagram.connections[branch.connection].kind == "random":
        return odds_knob(desk.diagram, branch, desk.catalogue)
    return None


def usual_top(knob: Knob, value: float) -> float:
    """A round number about twice the value."""
    if knob.most == 1:
        return 1
    twice = max(2 * value, 10) if knob.whole else min(max(2 * value, 1e-70), 1e70) if value else 1
    step = round_step(twice, _MARKS)
    return min(-(-round(twice / step, 6) // 1) * step, knob.most or float("inf"))


class Slider(Drag):
    """Its scale stays put under the pen, and is chosen again only when the value has left it or reached its end."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._scaled_for: tuple[Target | None, str] | None = None
        self._top = 1.0
        self._set_to: float | None = None

    def reading(self) -> tuple[Knob, float] | None:
        knob = selected_knob(self._desk)
        value = self._desk.bench.value_of(knob.read(self._desk.diagram)) if knob else None
        if knob is None or value is None:
            return None
        subject = (self._desk.selection, knob.label)
        off_scale = value >= self._top or (value != self._set_to and 0 < value < self._top / 20)
        if subject != self._scaled_for or (off_scale and self._desk.drag is not self):
            self._scaled_for, self._top = subject, usual_top(knob, value)
        return knob, value

    def buttons(self, bottom: float) -> list[Placed]:
        def at(left: float, label: str, steps: int, key: str) -> Placed:
            box = Box(left, bottom, left + screen.TOUCH + 6, bottom + screen.TOUCH)
            return Placed(Button(label, partial(self.nudge, steps), key=key), box, SLIDER)

        return [at(_TRACK_LEFT - 112, "←", -1, "["), at(screen.RIGHT_EDGE - screen.TOUCH - 6, "→", 1, "]")]

    def pieces(self, bottom: float) -> list[Piece]:
        if not (reading := self.reading()):
            return []
        knob, value = reading
        y, x = bottom + 38, self._x(value)
        step = max(round_step(self._top, _MARKS), knob.whole)
        marks = [count * step for count in range(int(self._top / step + 1e-9) + 1)]
        rail: list[list[Point]] = [
            [(_TRACK_LEFT, y), (_TRACK_RIGHT, y)],
            *([(self._x(mark), y), (self._x(mark), y - 8)] for mark in marks),
        ]
        handle = [
            rectangle(Box(x - 12, y - 17, x + 12, y + 17), 4),
            *([(x + dx, y - 10), (x + dx, y + 10)] for dx in (-5, 0, 5)),
        ]
        name, size = fitted(knob.label, 176, SMALL, TINY)
        return [
            sketch(handle, BRIGHT)._replace(target=TRACK, aim=(8, 17), about="the slider"),
            sketch(rail, MEDIUM)._replace(target=TRACK),
            *(writing(figure(mark), self._x(mark), bottom + 2, TINY, CENTRE) for mark in marks),
            writing(name, screen.LEFT_EDGE, bottom + 38, size),
            writing(figure(value), screen.LEFT_EDGE, bottom + 10, BODY, intensity=BRIGHT),
        ]

    def nudge(self, steps: int) -> None:
        if reading := self.reading():
            step = 1 if reading[0].whole else round_step(self._top, _COARSE_STEPS)
            self._desk.edit(self._turned(reading[0], reading[1] + steps * step, step))
            self._follow()

    def move(self, place: Point, target: Target | None) -> None:
        if reading := self.reading():
            part = min(max((place[0] - _TRACK_LEFT) / (_TRACK_RIGHT - _TRACK_LEFT), 0), 1)
            step = 1 if reading[0].whole else round_step(self._top, _FINE_STEPS)
            turned = self._turned(reading[0], part * self._top, step)
            if turned != self._desk.diagram:
                self._desk.bench.try_out(turned)
                self._follow()

    def drop(self) -> None:
        self._desk.edit(self._desk.diagram)

    def _turned(self, knob: Knob, value: float, step: float) -> Diagram:
        limited = min(max(round(value / step) * step, knob.least), knob.most or float("inf"))
        self._set_to = float(number_text(limited))
        return knob.turned(self._desk.diagram, limited)

    def _follow(self) -> None:
        solver = self._desk.solver
        if solver.current or solver.busy:
            solver.solve(following=True)

    def _x(self, value: float) -> float:
        return round(_TRACK_LEFT + min(max(value / self._top, 0), 1) * (_TRACK_RIGHT - _TRACK_LEFT))
