"""RUN: tasks move through the drawing, and a measured histogram grows towards the exact one. A modern aid."""

from functools import partial

from emulator.clock import SECOND
from selma9.dialogue import asking
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import Mode
from selma9.dialogue.plotting import span_of
from selma9.dialogue.slider import selected_knob
from selma9.network.diagram import Point
from selma9.paper.geometry import Box
from selma9.picture import plots, screen, wording
from selma9.picture.buttons import Button
from selma9.picture.figures import Piece, Target
from selma9.picture.look import Look
from selma9.run.animator import Animator
from selma9.run.playback import FIRST_SEED, SPEEDS, Playback

# Figures that changed at every frame could not be read, and would flash.
_READOUT_EVERY = SECOND // 2
_HISTOGRAM_EVERY = SECOND // 10
_KEY_WIDTH = 140


def toggle_run(desk: Desk) -> None:
    if isinstance(desk.mode, Running):
        desk.rest()
    else:
        start_run(desk)


def start_run(desk: Desk, speed: int = 1, seed: int = FIRST_SEED) -> None:
    desk.rest()
    desk.bench.check_not_opening()
    if asking.is_complete(desk):
        desk.enter(Running(desk, Playback(desk.bench, min(SPEEDS, key=lambda each: abs(each - speed)), seed)))


class Running(Mode):
    has_slider = True

    def __init__(self, desk: Desk, playback: Playback) -> None:
        super().__init__(desk)
        self._playback = playback
        self._animator: Animator | None = None
        self._running_on = desk.diagram
        self._paused = False
        self._last_tick = self._read_at = self._plotted_at = desk.clock.now
        self._readout = ""
        self._notes: list[Piece] = []
        self._bars: tuple[float, ...] = ()
        self._mean: float | None = None
        desk.selection = None
        if not desk.solver.fresh:
            # The run's first steps go ahead of the solve, which may be long.
            playback.advance(0)
            desk.solver.solve(quietly=True)
        if desk.plotted is None and desk.camera.has_room_for(screen.PANEL_HEIGHT):
            desk.plot(asking.most_telling(desk))

    def hint(self) -> str:
        if self._playback.jammed:
            return "Nothing can ever move again. Tap AGAIN for another run, or STOP."
        if self._paused:
            return "Tap PAUSE again to go on."
        if self.desk.selection:
            return "Drag the slider, and watch what changes. STOP ends the run."
        if not self.panel_height():
            return "Each dot is a task. Tap a queue to measure it, or a server to change its rate."
        if self._playback.followable:
            return "Each dot is a task. Tap FASTER, or tap a server to change its rate."
        return "The longer it runs, the closer the measured bars come to the exact ones."

    def remark(self) -> str:
        return self._readout

    def buttons(self) -> list[Button]:
        speed = self._playback.speed
        return [
            Button("SLOWER", partial(self._change_speed, -1), f"now ×{speed}", "w", enabled=speed > SPEEDS[0]),
            Button("FASTER", partial(self._change_speed, 1), f"now ×{speed}", "t", enabled=speed < SPEEDS[-1]),
            Button("PAUSE", self._pause, key=" ", lit=self._paused),
            Button("AGAIN", self._again, key="g"),
            self.back_button("DONE"),
        ]

    def panel_height(self) -> float:
        return screen.PANEL_HEIGHT if self.desk.plotted in self.desk.diagram.elements else 0

    def panel(self, box: Box) -> list[Piece]:
        desk, answers = self.desk, self.desk.solver.current
        element = desk.diagram.elements[desk.plotted or 0]
        exact = answers.distribution(element.number) if answers and not desk.solver.looks_stale else ()
        span = span_of(desk, exact) if exact else range(max(len(self._bars), 3))
        chart, key = box._replace(right=box.right - _KEY_WIDTH), box._replace(left=box.right - _KEY_WIDTH)
        return [
            *plots.bar_chart(chart, wording.plot_labels(element, desk.diagram), exact, span, measured=self._bars),
            *plots.pointer(chart, span, self._playback.glimpse.tasks[element.number])
            * (self._playback.followable and element.type in ("queue", "pool")),
            *plots.key_to_bars(key, self._mean, _mean(exact)),
        ]

    def look(self, usual: Look) -> Look:
        return usual._replace(answers=None, hollow=True, faulty=usual.faulty if self._playback.jammed else frozenset())

    def marks(self) -> list[Piece]:
        camera, playback = self.desk.camera, self._playback
        if not self._animator or self._animator.made_for != (camera.plan, camera.view, camera.window):
            self._animator = Animator(camera.plan, camera.view, camera.window, self.desk.bench.value_of)
            self._notes = []
        if playback.speed == SPEEDS[0] or not self._notes:
            self._notes = self._animator.notes(playback, self.desk.solver.current)
        return [*self._notes, *self._animator.tasks(playback)]

    def tap(self, place: Point, target: Target | None) -> None:
        desk = self.desk
        if target or desk.camera.window.holds(place):
            desk.selection = target
        if desk.element and desk.diagram.counts_tasks(desk.element):
            desk.plot(desk.element.number)
            self._measure()
        if not selected_knob(desk):
            desk.selection = None

    def tick(self) -> bool:
        desk, playback, now = self.desk, self._playback, self.desk.clock.now
        if playback.failed:
            desk.back()
            return True
        if desk.diagram is not self._running_on:
            if not desk.diagram.behaves_like(self._running_on):
                playback.take_new_values()
            self._running_on = desk.diagram
        elapsed, self._last_tick = now - self._last_tick, now
        if self._paused or not elapsed:
            return False
        playback.advance(elapsed / SECOND)
        if now - self._plotted_at >= _HISTOGRAM_EVERY:
            self._plotted_at = now
            self._measure()
        if now - self._read_at >= _READOUT_EVERY:
            self._read_at, self._notes = now, []
            self._mean = _mean(playback.histogram(desk.plotted or 0))
            time = f"{playback.time:,.0f}" if playback.time >= 10 else f"{playback.time:.2g}"
            self._readout = f"Simulated time {time}" + "  (waiting for the line)" * playback.starved
        return True

    def _measure(self) -> None:
        shares, filled = self._playback.histogram(self.desk.plotted or 0), self._playback.filled
        self._bars = tuple(share * filled for share in shares)
        self.desk.changes += 1

    def _change_speed(self, steps: int) -> None:
        self._playback.speed = SPEEDS[SPEEDS.index(self._playback.speed) + steps]

    def _pause(self) -> None:
        self._paused, self._notes = not self._paused, []

    def _again(self) -> None:
        self._playback, self._paused = self._playback.another(), False


def _mean(shares: tuple[float, ...]) -> float | None:
    return sum(state * share for state, share in enumerate(shares)) if shares else None
