"""Does a tour's actions on the real machines, by the same pen events that a visitor makes."""

import math
import re
from collections.abc import Callable, Iterator

from emulator.clock import MILLISECOND, SECOND
from museum.exhibit.figures import rounds_to
from museum.exhibit.stanzas import choose_from
from museum.exhibit.tours import PLACE, Action
from museum.installation import FRAME
from museum.window.window import Window
from qas_core.errors import Refusal

Frames = Iterator[None]
Place = tuple[int, int]

_GLIDE = 550 * MILLISECOND
_TOUCH = 170 * MILLISECOND
_BEFORE_A_PRESS = 700 * MILLISECOND
_PATIENCE = 120 * SECOND
_PATIENCE_WITH_NO_THREADS = 2 * SECOND
_PEN_AT_REST = (760, 260)
_HURRIED_GLIDE = 4
_HARDWARE = ("buttons", "dataphone", "monitor", "switches")


class Demonstrator:
    """Each generator yields once for every frame that must pass. While `hurrying`, it waits only for the machines."""

    def __init__(self, window: Window, tabs: dict[str, str], hurrying: Callable[[], bool]) -> None:
        self.pen_is_down = False
        self._window = window
        self._installation = window.installation
        self._tabs = tabs
        self._hurrying = hurrying
        self._pen = _PEN_AT_REST

    def act(self, action: Action) -> Frames:
        """Raises Refusal if the action cannot be done."""
        subject, *numbers = action.parts
        match action.verb:
            case "tap":
                yield from self._stroke(subject, 0, 0)
            case "drag":
                yield from self._stroke(subject, *map(int, numbers))
            case "point":
                yield from self._point(subject)
                yield from self.linger(_BEFORE_A_PRESS)
            case "type":
                self._installation.console.type_text(subject + "\r")
                yield from self._take_input()
            case "open":
                self._installation.open(subject)
                yield from self.settle()
            case "show":
                self._window.show(self._tabs[subject])
            case "press":
                yield from self._press(subject)
            case "spotlight":
                yield from self._spotlight(subject)
            case "wait":
                self._window.shown_pen = None
                yield from self.linger(int(float(subject) * SECOND))
            case "expect":
                yield from self._expect(subject, *numbers)
            case "see":
                yield from self._see(subject)

    def put_pen_away(self) -> None:
        if self.pen_is_down:
            self._installation.console.pen_up()
        self._pen, self.pen_is_down = _PEN_AT_REST, False
        self._window.shown_pen = self._window.spotlight = None

    def linger(self, duration: int) -> Frames:
        for _ in range(duration // FRAME):
            if self._hurrying():
                return
            yield

    def settle(self) -> Frames:
        yield from self._take_input()
        yield from self._await(lambda: not self._installation.busy)
        yield from self._take_input()

    # On the tube

    def _stroke(self, label: str, right: int, up: int) -> Frames:
        yield from self._point(label)
        console, (x, y) = self._installation.console, self._pen
        self.pen_is_down = True
        console.pen_down(x, y)
        self._show_pen(self._pen)
        yield from self.linger(_TOUCH)
        if right or up:
            yield from self._glide((x + right, y + up), 4 * _GLIDE)
        self.pen_is_down = False
        console.pen_up()
        self._show_pen(self._pen)
        yield from self._take_input()
        yield from self.linger(_TOUCH)

    def _point(self, label: str) -> Frames:
        if self._locate(label) is None:
            yield from self.settle()
        place = self._locate(label)
        if place is None:
            raise Refusal(f"there is no '{label}' on the tube at this point. {choose_from(label, self._tube_words())}")
        yield from self._glide(place)
        # The drawing may have shifted to make room for something while the pen was on its way.
        self._show_pen(self._locate(label) or place)

    def _locate(self, label: str) -> Place | None:
        if place := re.fullmatch(PLACE, label):
            return int(place[1]), int(place[2])
        return self._installation.selma.locate(label)

    def _tube_words(self) -> list[str]:
        return [text.string for text in self._installation.selma.texts()]

    def _glide(self, end: Place, duration: int = _GLIDE) -> Frames:
        (x, y), count = self._pen, _HURRIED_GLIDE if self._hurrying() else duration // FRAME
        for frame in range(1, count + 1):
            share = (1 - math.cos(math.pi * frame / count)) / 2
            self._show_pen((round(x + (end[0] - x) * share), round(y + (end[1] - y) * share)))
            if self.pen_is_down:
                self._installation.console.pen_move(*self._pen)
            if self.pen_is_down or not self._hurrying():
                yield

    def _show_pen(self, place: Place) -> None:
        self._pen = place
        self._window.shown_pen = (*place, self.pen_is_down)

    # Beside the tube

    def _press(self, label: str) -> Frames:
        self._window.shown_pen = None
        earlier, self._window.spotlight = self._window.spotlight, label
        yield from self.linger(_BEFORE_A_PRESS)
        yield from self._await_window(lambda: label in self._window.targets())
        if label not in (labels := self._window.targets()):
            raise Refusal(f"there is no button '{label}' at this point. {choose_from(label, labels)}")
        self._window.press(label)
        self._window.spotlight = earlier
        yield from self.linger(_TOUCH)
        yield

    def _spotlight(self, name: str) -> Frames:
        yield from self._await_window(lambda: name in _HARDWARE or name in self._window.targets())
        if name not in (known := [*_HARDWARE, *self._window.targets()]):
            raise Refusal(f"there is no '{name}' to light up at this point. {choose_from(name, known)}")
        self._window.spotlight = name

    # Checks of what the tour says

    def _expect(self, result: str, figure: str) -> Frames:
        yield from self.settle()
        answers = self._installation.selma.answers
        if result not in answers:
            raise Refusal(f"the tube has no answer for '{result}'. {choose_from(result, answers)}")
        value = answers[result]
        if not isinstance(value, float) or not rounds_to(value, figure):
            raise Refusal(f"{result} is {value}, not {figure}")

    def _see(self, words: str) -> Frames:
        def on_show() -> bool:
            """The tour's own words are no evidence."""
            self._window.texts()
            panes = [pane for pane in self._window.scene.panes.values() if pane.panel is not self._window.narration]
            beside = [item.text for pane in panes for item in pane.canvas.lettered]
            return words in " ".join([*self._tube_words(), *beside])

        yield from self.settle()
        yield from self._await_window(on_show)
        if not on_show():
            raise Refusal(f"the words '{words}' are neither on the tube nor beside it at this point")

    # Waiting, but not for ever

    def _take_input(self) -> Frames:
        yield from self._await(lambda: not self._installation.console.input_waiting)
        shown_by = self._installation.clock.now + 2 * FRAME
        yield from self._await(lambda: self._installation.clock.now >= shown_by)

    def _await_window(self, ready: Callable[[], bool]) -> Frames:
        yield from self._await(ready, _PATIENCE // 2 if self._installation.threaded else _PATIENCE_WITH_NO_THREADS)

    def _await(self, ready: Callable[[], bool], patience: int = _PATIENCE) -> Frames:
        deadline = self._installation.clock.now + patience
        while not ready() and self._installation.clock.now < deadline:
            yield
