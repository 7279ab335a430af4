"""The 360/67's front panel: lamps, the keys that run and stop the processor, and the routine's source."""

from functools import partial

from museum.installation import Installation
from museum.machine_room.front_panel_jobs import Job
from museum.machine_room.front_panel_lamps import draw_lamps
from museum.machine_room.front_panel_operator import ROUTINES, Operator
from museum.machine_room.front_panel_source import SourceView, draw_next_instruction, named_registers
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas


class FrontPanel:
    def __init__(self, installation: Installation) -> None:
        self._installation = installation
        self.operator = Operator(lambda: installation.host, installation.threaded)
        self._source = SourceView()
        self._looked_at = installation.clock.now

    def look(self) -> object:
        """The processor runs from here, so that it costs nothing while the panel is out of sight."""
        now = self._installation.clock.now
        self.operator.advance(max(0, now - self._looked_at))
        self._looked_at = now
        return self.operator.changes, self._source.scrolled

    def draw(self, canvas: Canvas) -> None:
        keys, rest = canvas.box.cut_top(theme.TARGET, theme.GAP)
        self._draw_keys(canvas, keys)
        job = self.operator.job
        if job is None:
            waiting = self.operator.trouble or "Copying QAS's core and loading the routine…"
            canvas.label(waiting, rest, colour=theme.QUIET)
            return
        left, right = rest.cut_left(min(0.44 * rest.w, 520), theme.GAP)
        draw_lamps(canvas, left, job.processor, named_registers(job.program, job.processor.address))
        status, right = right.cut_top(88, theme.GAP)
        self._draw_status(canvas, status, job)
        card, source = right.cut_bottom(130, theme.GAP)
        self._source.draw(canvas, source, job, self.operator.stop_at, self.operator.toggle_address_stop)
        if self.operator.ended:
            canvas.fill(card, theme.CARD, theme.RADIUS)
            canvas.label("The routine has ended. Reset starts it again.", card.inset(10))
        else:
            draw_next_instruction(canvas, card, job)

    def _draw_keys(self, canvas: Canvas, box: Box) -> None:
        operator, job = self.operator, self.operator.job
        ready = job is not None and not operator.ended
        chooser, keys = box.cut_right(0.29 * box.w, 3 * theme.GAP)
        run, slow, stop, step, address_stop, reset = keys.columns(6, theme.GAP)
        canvas.button(run, "Run", partial(operator.run, True), operator.running and operator.fast, ready)
        canvas.button(slow, "Run slowly", partial(operator.run, False), operator.running and not operator.fast, ready)
        canvas.button(stop, "Stop", operator.stop, enabled=operator.running or operator.following)
        canvas.button(step, "Step", operator.step, enabled=ready)
        canvas.button(address_stop, "Address stop", self._press_address_stop, operator.stop_at is not None, ready)
        canvas.button(reset, "Reset", partial(operator.choose, operator.routine))
        caption, chooser = chooser.cut_left(64, theme.GAP)
        canvas.label("Routine", caption, theme.SMALL, theme.QUIET)
        for place, name in zip(chooser.columns(len(ROUTINES), theme.GAP), ROUTINES, strict=True):
            canvas.button(place, name, partial(operator.choose, name), on=name == operator.routine)

    def _press_address_stop(self) -> None:
        if job := self.operator.job:
            self.operator.toggle_address_stop(self.operator.stop_at or job.processor.address)

    def _draw_status(self, canvas: Canvas, box: Box, job: Job) -> None:
        operator, processor = self.operator, job.processor
        canvas.fill(box, theme.CARD, theme.RADIUS)
        box, going = box.inset(10, 8), operator.running or operator.following
        canvas.lamp(box.x + 7, box.y + 8, True, theme.GREEN if going else theme.RED, 5)
        state = "Running" if going else "At the address stop" if operator.at_address_stop else "Stopped"
        canvas.text(state, box.x + 22, box.y)
        spent = f"{processor.instructions:,} instructions, {1000 * processor.seconds:,.2f} ms on a 360/67"
        canvas.text(spent, box.right, box.y + 2, theme.SMALL, theme.QUIET, Align.RIGHT, box.w - 180)
        canvas.text(job.news(), box.x, box.y + 22, theme.SMALL, theme.AMBER, room=box.w)
        if operator.following:
            note = "This is QAS's own run. Stop or Step carries on with a copy, and leaves QAS at work."
        else:
            note = f"It works on a copy of {job.subject}. Tap an instruction to stop there."
        canvas.paragraph(f"{note} The code and the panel are reconstructions.", box.cut_top(40)[1], 12, theme.QUIET)
