"""A student's display file beside its octal, with the registers and the means to step through it."""

from collections.abc import Callable

from console339.assembly.assembler import Program, listing
from console339.console import STEADY_FRAME, Console339
from console339.encodings import BRIGHTEST, SCREEN
from console339.frame import Line
from console339.trace import Step, trace
from emulator.clock import MILLISECOND
from museum.window import theme
from museum.window.canvas import Box, Canvas
from museum.window.parts.switches import draw_switch

_ROW = 17
_OCTAL_COLUMNS = 20
_MOST_MARKS = 3000


class Listing:
    """`marks` are for the tube: what the chosen line draws or where it ends, and the beam while it is held."""

    def __init__(self, program: Program, console: Console339, top: int = 0) -> None:
        self.top = top
        self._console = console
        self._lines = listing(program)
        self._row_at = {
            row.address + offset: index for index, row in enumerate(program.rows) for offset in range(len(row.words))
        }
        self._rows = 1
        self._chosen: int | None = None
        self._drawn: list[Line] = []

    @property
    def marks(self) -> list[Line]:
        at = self._console.registers
        beam = [_spot(at.x, at.y)] if self._console.held and at.on_screen else []
        return self._drawn + beam

    def look(self) -> object:
        console = self._console
        return console.flicker, console.held and console.registers.state(), console.frame.duration // 100

    def draw(self, canvas: Canvas) -> None:
        console = self._console
        controls, rest = canvas.box.cut_bottom(theme.TARGET, theme.GAP)
        status, page = rest.cut_bottom(3 * _ROW, theme.GAP)
        canvas.fill(page, theme.WELL, theme.RADIUS)
        canvas.scroll(page, self._scroll)
        bar, page = page.inset(theme.GAP).cut_right(4, 4)
        self._rows = int(page.h // _ROW)
        self._scroll(0)
        for index in range(self.top, min(self.top + self._rows, len(self._lines))):
            self._draw_row(canvas, index, Box(page.x, page.y + (index - self.top) * _ROW, page.w, _ROW))
        canvas.touch(page, lambda _, y: self._choose(self.top + int((y - page.y) // _ROW)))
        if len(self._lines) > self._rows:
            share = bar.h / len(self._lines)
            canvas.fill(Box(bar.x, bar.y + self.top * share, bar.w, max(self._rows * share, 6)), theme.EDGE, 2)
        canvas.paragraph(self._status(), status, theme.SMALL, theme.QUIET)
        step, hold, flicker = controls.columns(3, 4)
        canvas.button(step, "Step", self._step)
        canvas.button(hold, "Run" if console.held else "Hold", self._toggle("held"), on=console.held)
        setting = "on" if console.flicker else "off"
        draw_switch(canvas, flicker, "Flicker", setting, console.flicker, self._toggle("flicker"))

    def _draw_row(self, canvas: Canvas, index: int, box: Box) -> None:
        octal, source = self._lines[index][:_OCTAL_COLUMNS], self._lines[index][_OCTAL_COLUMNS:]
        text = " ".join(source.split())
        if index == self._chosen:
            canvas.fill(box.inset(-3, 0), theme.KEY, 3)
        if text.startswith(("/", "#")):
            canvas.text(text, box.x, box.y + 2, 12, theme.GREEN, room=box.w)
            return
        next_up = self._console.held and index == self._next_row()
        canvas.text(
            octal.rstrip(), box.x, box.y + 3, theme.SMALLEST, theme.AMBER if next_up else theme.QUIET, mono=True
        )
        x = box.x + canvas.width("0" * (_OCTAL_COLUMNS - 1), theme.SMALLEST, mono=True) + 14 * source.startswith(" ")
        canvas.text(text, x, box.y + 2, 12, theme.AMBER if next_up else theme.INK, room=box.right - x)

    def _status(self) -> str:
        console, at = self._console, self._console.registers
        if console.held:
            return (
                f"Next word {at.address:05o}, in {'data' if at.data_state else 'control'} state. "
                f"Beam at {at.x}, {at.y}. Scale {1 << at.scale}, intensity {at.intensity}, "
                f"push-down pointer {at.push_down_pointer:04o}."
            )
        if console.refresh.running_away:
            return "The display has run for a second without coming back to its start. Is an ESC or a POP missing?"
        return (
            f"A frame takes {console.frame.duration / MILLISECOND:.1f} ms. Beyond {STEADY_FRAME // MILLISECOND} ms "
            "the 339 would flicker. Touch a line here to see what it draws."
        )

    def _choose(self, index: int) -> None:
        self._chosen = None if index == self._chosen else index
        steps = [] if self._chosen is None else [step for step in trace(self._console) if self._is_chosen(step)]
        self._drawn = [line for step in steps[:_MOST_MARKS] for line in step.lines][:_MOST_MARKS]
        if not self._drawn:
            ends = {(step.x, step.y) for step in steps[:_MOST_MARKS] if max(step.x, step.y) < SCREEN}
            self._drawn = [_spot(x, y) for x, y in ends]

    def _is_chosen(self, step: Step) -> bool:
        return any(self._row_at.get(address) == self._chosen for address in (step.address, *step.callers))

    def _next_row(self) -> int | None:
        return self._row_at.get(self._console.registers.address)

    def _step(self) -> None:
        """The font's subroutines are not in the listing, so a letter is one step."""
        console = self._console
        console.held = True
        frames = console.frames
        console.step()
        while (row := self._next_row()) is None and console.frames == frames:
            console.step()
        if row is not None and not self.top <= row < self.top + self._rows:
            self.top = row - self._rows // 2

    def _toggle(self, switch: str) -> Callable[[], None]:
        return lambda: setattr(self._console, switch, not getattr(self._console, switch))

    def _scroll(self, rows: int) -> None:
        self.top = max(min(self.top + rows, len(self._lines) - self._rows), 0)


def _spot(x: int, y: int) -> Line:
    return Line(x, y, x, y, BRIGHTEST, blink=False)
