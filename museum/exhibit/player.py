"""Plays a tour's steps in order, and lets a visitor pause it or go to another step."""

from collections.abc import Callable

from emulator.clock import MILLISECOND
from museum.exhibit.demonstrator import Demonstrator, Frames
from museum.exhibit.tours import Step, Tour
from museum.installation import FRAME
from museum.window.window import Window
from qas_core.errors import Problem, Refusal

_READING_A_LETTER = 70 * MILLISECOND
_BEFORE_A_MOVE = 1200 * MILLISECOND
_AFTER_A_STEP = 1400 * MILLISECOND
_HURRIED_FRAMES = 12


class Player:
    """There is no way to run the machines backwards, so going back means a clean machine and a hurried replay.

    A step's words go up, then it is `acting`, and then it leaves time for `reading`.
    """

    def __init__(self, window: Window, tour: Tour, clean: Callable[[], None], tabs: dict[str, str]) -> None:
        self.tour = tour
        self.step = 0
        self.paused = False
        self.acting = self.reading = False
        self.finished = False
        self._window = window
        self._clean = clean
        self._hand = Demonstrator(window, tabs, lambda: self.hurrying)
        self._wanted_step = 0
        self._tab_in_replay: str | None = None
        self._frames = self._play()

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
        window, tab_in_view = self._window, self._window.tab
        window.tab = self._tab_in_replay or tab_in_view
        for _ in range(_HURRIED_FRAMES):
            if not self.hurrying:
                break
            next(self._frames, None)
            window.installation.host.wait(0.001)
            window.installation.advance(FRAME)
        for _ in range(max(1, round(microseconds / FRAME))):
            if not self.paused or self._hand.pen_is_down:
                next(self._frames, None)
        # A replay is not shown, for it would flash. The tour's buttons must stay where the visitor sees them.
        window.frozen = self.hurrying
        self._tab_in_replay, window.tab = (window.tab, tab_in_view) if self.hurrying else (None, window.tab)

    def leave(self) -> None:
        """Give the window back."""
        self._hand.put_pen_away()
        self._window.frozen = False

    def _play(self) -> Frames:
        self._hand.put_pen_away()
        self._clean()
        yield from self._hand.settle()
        for self.step, step in enumerate(self.tour.steps):  # noqa: B020
            yield from self._play_step(step)
        self._hand.put_pen_away()
        self.finished = True

    def _play_step(self, step: Step) -> Frames:
        self._window.spotlight, self.acting, self.reading = None, False, False
        clock = self._window.installation.clock
        read_by = clock.now + len(step.words) * _READING_A_LETTER
        if step.actions and step.actions[0].verb in ("tap", "drag", "point", "press"):
            yield from self._hand.linger(_BEFORE_A_MOVE)
        self.acting = True
        for action in step.actions:
            try:
                yield from self._hand.act(action)
            except Refusal as refusal:
                raise Refusal(Problem(str(refusal), action.line), file=str(self.tour.path)) from None
        yield from self._hand.settle()
        if not step.actions or step.actions[-1].verb != "point":
            self._window.shown_pen = None
        self.acting, self.reading = False, True
        yield from self._hand.linger(max(0, read_by - clock.now) + _AFTER_A_STEP)
