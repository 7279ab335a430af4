"""Plays a tour on the real machines, by the same pen events that a visitor makes."""

import math
import re
from collections.abc import Callable, Iterator

from emulator.clock import MILLISECOND, SECOND
from museum.exhibit.figures import rounds_to
from museum.exhibit.stanzas import choose_from
from museum.exhibit.tours import PLACE, Action, Step, Tour
from museum.installation import FRAME, Installation
from museum.window.window import Window
from qas_core.errors import Problem, Refusal

Frames = Iterator[None]
Place = tuple[int, int]

_READING_A_LETTER = 70 * MILLISECOND
_AFTER_A_STEP = 1400 * MILLISECOND
_GLIDE = 550 * MILLISECOND
_TOUCH = 170 * MILLISECOND
_BEFORE_A_PRESS = 700 * MILLISECOND
_PATIENCE = 120 * SECOND
_BUTTON_PATIENCE = 10 * SECOND
_PEN_AT_REST = (760, 260)
_HURRIED_FRAMES = 12
_HURRIED_GLIDE = 4
_HARDWARE = ("buttons", "dataphone", "monitor", "switches")


class Player:
    """Each generator below yields once for every frame that must pass.

    There is no way to run the machines backwards, so going back means a clean machine and a hurried replay.
    """

    def __init__(self, window: Window, tour: Tour, clean: Callable[[], None], tabs: dict[str, str]) -> None:
        self.tour = tour
        self.step = 0
        self.paused = False
        self.finished = False
        self._window = window
        self._clean = clean
        self._tabs = tabs
        self._pen = _PEN_AT_REST
        self._pen_is_down = False
        self._wanted_step = 0
        self._frames = self._play()

    @property
    def _installation(self) -> Installation:
        return self._window.installation

    @property
    def hurrying(self) -> bool:
        return self.step < self._wanted_step and not self.finished

    @property
    def shown_step(self) -> int:
        return min(max(self.step, self._wanted_step), len(self.tour.steps) - 1)

    def go_to(self, step: int) -> None:
        """Play on from the start of a step. Past the last one, the tour finishes."""
        if step <= self.step or self.finished:
            self._frames = self._play()
            self.step, self.finished = 0, False
        self._wanted_step = max(0, step)
        self.paused = False

    def toggle_pause(self) -> None:
        self.paused = not self.paused

    def run(self, microseconds: int) -> None:
        """Called before the machines run for this long. Raises Refusal, with its line, for an impossible action."""
        for _ in range(_HURRIED_FRAMES):
            if not self.hurrying:
                break
            next(self._frames, None)
            self._installation.host.wait(0.001)
            self._installation.advance(FRAME)
        for _ in range(max(1, round(microseconds / FRAME))):
            if not self.paused or self._pen_is_down:
                next(self._frames, None)

    def put_pen_away(self) -> None:
        if self._pen_is_down:
            self._installation.console.pen_up()
        self._pen_is_down = False
        self._window.shown_pen = self._window.spotlight = None

    def _play(self) -> Frames:
        self.put_pen_away()
        self._clean()
        self._pen = _PEN_AT_REST
        yield from self._settle()
        for self.step, step in enumerate(self.tour.steps):  # noqa: B020
            yield from self._play_step(step)
        self.put_pen_away()
        self.finished = True

    def _play_step(self, step: Step) -> Frames:
        self._window.spotlight = None
        read_by = self._installation.clock.now + len(step.words) * _READING_A_LETTER
        for action in step.actions:
            try:
                yield from self._act(action)
            except Refusal as refusal:
                raise Refusal(Problem(str(refusal), action.line), file=str(self.tour.path)) from None
        yield from self._settle()
        self._window.shown_pen = None
        yield from self._linger(max(0, read_by - self._installation.clock.now) + _AFTER_A_STEP)

    def _act(self, action: Action) -> Frames:
        subject, *numbers = action.parts
        match action.verb:
            case "tap":
                yield from self._stroke(subject, 0, 0)
            case "drag":
                yield from self._stroke(subject, *map(int, numbers))
            case "type":
                self._installation.console.type_text(subject + "\r")
                yield from self._take_input()
            case "open":
                self._installation.open(subject)
                yield from self._settle()
            case "show":
                self._window.show(self._tabs[subject])
            case "press":
                yield from self._press(subject)
            case "spotlight":
                self._spotlight(subject)
            case "wait":
                self._window.shown_pen = None
                yield from self._linger(int(float(subject) * SECOND))
            case "expect":
                yield from self._expect(subject, *numbers)

    def _stroke(self, label: str, right: int, up: int) -> Frames:
        if self._locate(label) is None:
            yield from self._settle()
        place = self._locate(label)
        if place is None:
            labels = [text.string for text in self._installation.selma.texts()]
            raise Refusal(f"there is no '{label}' on the tube at this point. {choose_from(label, labels)}")
        yield from self._glide(place)
        self._pen_is_down = True
        self._installation.console.pen_down(*place)
        self._show_pen(place)
        yield from self._linger(_TOUCH)
        if right or up:
            yield from self._glide((place[0] + right, place[1] + up), 4 * _GLIDE)
        self._pen_is_down = False
        self._installation.console.pen_up()
        self._show_pen(self._pen)
        yield from self._take_input()
        yield from self._linger(_TOUCH)

    def _locate(self, label: str) -> Place | None:
        if place := re.fullmatch(PLACE, label):
            return int(place[1]), int(place[2])
        return self._installation.selma.locate(label)

    def _glide(self, end: Place, duration: int = _GLIDE) -> Frames:
        start, count = self._pen, _HURRIED_GLIDE if self.hurrying else duration // FRAME
        for frame in range(1, count + 1):
            share = (1 - math.cos(math.pi * frame / count)) / 2
            self._show_pen(
                (round(start[0] + (end[0] - start[0]) * share), round(start[1] + (end[1] - start[1]) * share))
            )
            if self._pen_is_down:
                self._installation.console.pen_move(*self._pen)
            if self._pen_is_down or not self.hurrying:
                yield

    def _show_pen(self, place: Place) -> None:
        self._pen = place
        self._window.shown_pen = (*place, self._pen_is_down)

    def _press(self, label: str) -> Frames:
        self._window.shown_pen = None
        yield from self._await(lambda: self._window.find(label) is not None, _BUTTON_PATIENCE)
        if self._window.find(label) is None:
            labels = self._window.targets()
            raise Refusal(f"there is no button '{label}' at this point. {choose_from(label, labels)}")
        earlier, self._window.spotlight = self._window.spotlight, label
        yield from self._linger(_BEFORE_A_PRESS)
        self._window.press(label)
        self._window.spotlight = earlier
        yield from self._linger(_TOUCH)

    def _spotlight(self, name: str) -> None:
        known = [*_HARDWARE, *self._window.targets()]
        if name not in known:
            raise Refusal(f"there is no '{name}' to light up at this point. {choose_from(name, known)}")
        self._window.spotlight = name

    def _expect(self, result: str, figure: str) -> Frames:
        yield from self._settle()
        answers = self._installation.selma.answers
        if result not in answers:
            raise Refusal(f"the tube has no answer for '{result}'. {choose_from(result, answers)}")
        value = answers[result]
        if not isinstance(value, float) or not rounds_to(value, figure):
            raise Refusal(f"{result} is {value}, not {figure}")

    def _linger(self, duration: int) -> Frames:
        for _ in range(duration // FRAME):
            if self.hurrying:
                return
            yield

    def _take_input(self) -> Frames:
        yield from self._await(lambda: not self._installation.console.input_waiting)
        shown_by = self._installation.clock.now + 2 * FRAME
        yield from self._await(lambda: self._installation.clock.now >= shown_by)

    def _settle(self) -> Frames:
        yield from self._take_input()
        yield from self._await(lambda: not self._installation.busy or self._installation.host.paused)
        yield from self._take_input()

    def _await(self, ready: Callable[[], bool], patience: int = _PATIENCE) -> Frames:
        """Wait for something, but not for ever."""
        deadline = self._installation.clock.now + patience
        while not ready() and self._installation.clock.now < deadline:
            yield
