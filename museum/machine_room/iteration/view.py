"""Watching the probabilities converge."""

from functools import partial

from emulator.clock import SECOND
from emulator.grades import documented
from museum.machine_room.fittings import KEY_GAP, LEGEND_HEIGHT, Key, draw_legend, keys_below
from museum.machine_room.iteration.charts import BAR, draw_bars, draw_errors
from museum.machine_room.iteration.run import SETTLED, Iterate, Run, prepare
from museum.machine_room.view import Machines, View
from museum.machine_room.worker import Worker
from museum.window import theme
from museum.window.canvas import Box, Canvas

_BETWEEN_PICTURES = SECOND // 5


class IterationView(View):
    name = "Iteration"
    caption = (
        "How 1969 found the answer. Begin certain of the starting state, and multiply by the matrix again and "
        "again. The probabilities spread out, and then stop changing."
    )
    source = documented("method of TR-14 section 7; our code")

    def __init__(self, machines: Machines) -> None:
        super().__init__(machines)
        self._preparer = Worker[Run](machines.installation.threaded)
        self._iterator = Worker[Iterate](machines.installation.threaded)
        self._run: Run | None = None
        self._wanted = 0
        self._playing = False
        self._due = 0
        self._axis = 0

    @property
    def iterate(self) -> Iterate | None:
        result = self._iterator.result
        return result if result and result.run is self._run else None

    @property
    def behind(self) -> bool:
        return self._preparer.busy

    def look(self) -> object:
        self.machines.work_on_drawing(self._preparer, prepare)
        if self._preparer.result is not self._run:
            self._run, self._wanted = self._preparer.result, 0
            self._axis = int(self._run.states.max(0).argmax()) if self._run else 0
        now, iterate = self.machines.installation.clock.now, self.iterate
        if self._playing and iterate and iterate.iterations == self._wanted and now >= self._due:
            self._due, self._playing = now + _BETWEEN_PICTURES, not iterate.ended
            self._wanted += iterate.run.stride(self._wanted) * self._playing
        if self._run:
            self._iterator.want((self._run, self._wanted), partial(self._run.after, self._wanted))
        return self._preparer.changes, self._iterator.changes, self._playing

    def leave(self) -> None:
        self._playing = False
        self._preparer.give_up()

    def draw(self, canvas: Canvas, box: Box) -> None:
        iterate = self.iterate
        if iterate is None:
            self.draw_nothing(canvas, box, self._preparer.trouble)
            return
        run, going = iterate.run, not iterate.ended
        keys = [
            Key("Start again", partial(self._go, 0), self._wanted > 0),
            Key("Step", partial(self._go, self._wanted + 1), going),
            Key("Stop" if self._playing else "Watch", self._toggle, going, on=True),
            Key("Next element", self._next_element, len(run.names) > 1),
        ]
        status, box = keys_below(canvas, box, keys).cut_top(56, KEY_GAP)
        self._draw_status(canvas, status, iterate)
        states, rest = box.rows(2, KEY_GAP)
        element, errors = rest.columns(2, KEY_GAP)
        draw_bars(canvas, states, "The chance of each state", iterate.vector, run.answer, 1)
        now, answer = (run.by_value(self._axis, vector) for vector in (iterate.vector, run.answer))
        draw_bars(canvas, element, f"The state of {run.names[self._axis]}", now, answer, 0)
        draw_errors(canvas, errors, iterate)

    def _go(self, iterations: int) -> None:
        self._wanted, self._playing = iterations, False

    def _toggle(self) -> None:
        self._playing = not self._playing

    def _next_element(self) -> None:
        self._axis = (self._axis + 1) % len(self._run.names) if self._run else 0

    def _draw_status(self, canvas: Canvas, box: Box, iterate: Iterate) -> None:
        canvas.fill(box, theme.CARD, theme.RADIUS)
        legend, box = box.inset(10, 6).cut_bottom(LEGEND_HEIGHT)
        if iterate.error <= SETTLED:
            news, colour = "settled, to nine places", theme.GREEN
        else:
            news, colour = f"{'given up, ' * iterate.ended}out by {iterate.error:.2g} in all", theme.INK
        canvas.text(f"Iteration {iterate.iterations:,}: {news}", box.x, box.y + 1, 18, colour, room=box.w)
        entries = [(BAR, "the probabilities so far"), (theme.AMBER, "the answer, found by a modern method")]
        draw_legend(canvas, legend._replace(x=legend.x - 6), entries)
