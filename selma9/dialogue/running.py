"""RUN: tasks move through the drawing, and a measured histogram grows towards the exact one. A modern aid."""

from functools import partial

from emulator.clock import SECOND
from selma9.dialogue import asking
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import Mode
from selma9.dialogue.plotting import span_of
from selma9.exchange.playback import Playback
from selma9.network.diagram import Point
from selma9.paper.geometry import Box
from selma9.picture import plots, screen, wording
from selma9.picture.buttons import Button
from selma9.picture.figures import Piece, Target
from selma9.picture.look import Look
from selma9.picture.tasks import Animator

_SPEEDS = (1, 2, 4, 10, 30, 100, 300)
# Figures that changed at every frame could not be read.
_READOUT_EVERY = SECOND // 3
_HISTOGRAM_EVERY = SECOND // 10


def toggle_run(desk: Desk) -> None:
    running = isinstance(desk.mode, Running)
    desk.rest()
    if not running and asking.is_complete(desk):
        desk.enter(Running(desk))


class Running(Mode):
    has_slider = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._playback = Playback(desk.bench)
        self._animator = Animator(desk.camera.plan, desk.bench.value_of)
        self._running_on = desk.diagram
        self._paused = False
        self._last_tick = self._read_at = self._plotted_at = desk.clock.now
        self._readout = ""
        self._measured: tuple[float, ...] = ()
        desk.selection = None
        if not desk.solver.fresh:
            # The run's first steps go ahead of the solve, which may be long.
            self._playback.advance(0)
            desk.solver.solve(quietly=True)
        if desk.plotted is None and desk.camera.has_room_for(screen.PANEL_HEIGHT):
            desk.plot(asking.most_telling(desk))

    def hint(self) -> str:
        if self._playback.jammed:
            return "Nothing can ever move again. Tap AGAIN for another run, or STOP."
        if self._paused:
            return "Tap PAUSE again to go on."
        if self._playback.speed == _SPEEDS[0]:
            return "Each dot is a task. Tap FASTER to see the bars fill, or tap a server to change its rate."
        return "The longer it runs, the closer the measured bars come to the exact ones."

    def remark(self) -> str:
        return self._readout

    def buttons(self) -> list[Button]:
        speed = self._playback.speed
        return [
            Button("SLOWER", partial(self._change_speed, -1), f"now ×{speed}", "w", enabled=speed > _SPEEDS[0]),
            Button("FASTER", partial(self._change_speed, 1), f"now ×{speed}", "t", enabled=speed < _SPEEDS[-1]),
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
        span = span_of(desk, exact) if exact else range(max(len(self._measured), 3))
        title = f"{element.name}: share of the time, as measured (filled)" + " and exact (outlined)" * bool(exact)
        return plots.bar_chart(box, title, exact, span, measured=self._measured, of_server=element.type == "server")

    def look(self, usual: Look) -> Look:
        return usual._replace(answers=None, hollow=True, faulty=usual.faulty if self._playback.jammed else frozenset())

    def marks(self) -> list[Piece]:
        camera = self.desk.camera
        if self._animator.plan is not camera.plan:
            self._animator = Animator(camera.plan, self.desk.bench.value_of)
        return self._animator.pieces(self._playback, camera.view, camera.window)

    def tap(self, place: Point, target: Target | None) -> None:
        desk = self.desk
        if target or desk.camera.window.holds(place):
            desk.selection = target
        if desk.element and desk.element.type in ("queue", "pool"):
            desk.plot(desk.element.number)

    def tick(self) -> bool:
        desk, playback, now = self.desk, self._playback, self.desk.clock.now
        if playback.failed:
            desk.back()
            return True
        if desk.diagram is not self._running_on and not desk.bench.on_trial:
            if not desk.diagram.behaves_like(self._running_on):
                playback.take_new_values()
            self._running_on = desk.diagram
        elapsed, self._last_tick = now - self._last_tick, now
        if self._paused or not elapsed:
            return False
        playback.advance(elapsed / SECOND)
        if now - self._plotted_at >= _HISTOGRAM_EVERY:
            self._plotted_at, self._measured = now, playback.histogram(desk.plotted or 0)
            desk.changes += 1
        if now - self._read_at >= _READOUT_EVERY:
            self._read_at, self._readout = now, self._figures()
        return True

    def _figures(self) -> str:
        desk, playback = self.desk, self._playback
        text = (
            f"Simulated time {playback.time:,.0f}." if playback.time >= 100 else f"Simulated time {playback.time:.3g}."
        )
        element, answers = desk.diagram.elements.get(desk.plotted or 0), desk.solver.fresh
        if element and self._measured:
            text += f"  Mean in {element.name}: {wording.figure(_mean(self._measured), 3)} measured"
            exact = answers.distribution(element.number) if answers else ()
            text += f", {wording.figure(_mean(exact), 3)} exact." if exact else "."
        return text + "  Waiting for the line." * playback.starved

    def _change_speed(self, steps: int) -> None:
        self._playback.speed = _SPEEDS[_SPEEDS.index(self._playback.speed) + steps]

    def _pause(self) -> None:
        self._paused = not self._paused

    def _again(self) -> None:
        self._playback, self._paused = self._playback.another(), False


def _mean(shares: tuple[float, ...]) -> float:
    return sum(state * share for state, share in enumerate(shares))
