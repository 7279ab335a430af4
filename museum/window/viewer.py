"""The window of `qas display`: a bare 339 running one display file, beside its listing."""

from collections.abc import Callable, Mapping
from pathlib import Path

from console339.assembly.assembler import listing
from console339.assembly.loader import load
from console339.console import Console339
from emulator.clock import MILLISECOND, Clock
from museum.display_file import read_program
from museum.window import theme
from museum.window.canvas import Canvas
from museum.window.layout import DEFAULT_SIZE, Layout, arrange
from museum.window.panel import Panel, Place
from museum.window.parts.buttons import PushButtons
from museum.window.parts.header import Header
from museum.window.parts.switches import draw_switch
from museum.window.shell import Shell

_LOOK_AT_FILE_EVERY = 300 * MILLISECOND
_ROW = 16
_BUTTONS_HEIGHT = 104


class Viewer(Shell):
    """The file is assembled again whenever it is saved."""

    title = "DEC 339"
    _console: Console339
    _changed: int | None
    _name: str

    def __init__(self, path: Path, size: tuple[int, int] = DEFAULT_SIZE) -> None:
        super().__init__(size)
        self._listing = _Listing(self)
        self._buttons = PushButtons(lambda: self.console)
        self._header = Header(self, "DEC 339", "Save the file to see it anew", lambda: ([self._name], ""), self._reopen)
        self._since_look = 0
        self._load(path)

    @property
    def console(self) -> Console339:
        return self._console

    def advance(self, microseconds: int) -> None:
        self._since_look += microseconds
        if self._since_look >= _LOOK_AT_FILE_EVERY:
            self._since_look = 0
            if (changed := _changed_at(self._path)) not in (None, self._changed):
                self._changed = changed
                self._reopen()
        self._console.clock.advance(microseconds)

    def arrangement(self) -> tuple[Layout, Mapping[str, Panel | None]]:
        layout = arrange(self.surface.get_size(), Place.SIDE)
        if "buttons" not in layout.parts:
            layout.parts["buttons"], layout.parts["tab"] = layout.parts["tab"].cut_bottom(_BUTTONS_HEIGHT, theme.GAP)
        return layout, {"header": self._header, "tab": self._listing, "buttons": self._buttons}

    def open(self, path: str) -> None:
        self._load(Path(path))

    def _reopen(self, _label: str = "") -> None:
        self.try_to_open(str(self._path))

    def _load(self, path: Path) -> None:
        self.program = read_program(path)
        self._path, self._changed, self._name = path, _changed_at(path), f"Restart {path.name}"
        self._console = load(self.program, Clock())
        self._listing.lines = listing(self.program)
        self.say("")


def _changed_at(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None


class _Listing:
    """The source with its octal, the registers, and the means to step through it."""

    def __init__(self, viewer: Viewer) -> None:
        self.lines: list[str] = []
        self._viewer = viewer
        self._top = 0
        self._rows = 1

    def look(self) -> object:
        console = self._viewer.console
        return id(console), console.flicker, console.held and console.registers.state(), console.frame.duration // 100

    def draw(self, canvas: Canvas) -> None:
        console = self._viewer.console
        controls, rest = canvas.box.cut_bottom(theme.TARGET, theme.GAP)
        status, page = rest.cut_bottom(2 * _ROW + 2, theme.GAP)
        canvas.fill(page, theme.WELL, theme.RADIUS)
        canvas.scroll(page, self._scroll)
        page = page.inset(theme.GAP)
        self._rows = int(page.h // _ROW)
        self._scroll(0)
        for index, line in enumerate(self.lines[self._top : self._top + self._rows]):
            next_up = console.held and self._top + index == self._next_row()
            y = page.y + index * _ROW
            canvas.text(line[:18], page.x, y, theme.SMALLEST, theme.AMBER if next_up else theme.QUIET, mono=True)
            x = page.x + canvas.width(19 * "0", theme.SMALLEST, mono=True) + 14 * line[20:].startswith(" ")
            source = " ".join(line[20:].split())
            colour = theme.AMBER if next_up else theme.GREEN if source.startswith("/") else theme.INK
            canvas.text(source, x, y, 12, colour, room=page.right - x)
        canvas.paragraph(self._status(), status, theme.SMALL, theme.QUIET)
        step, hold, flicker = controls.columns(3, 4)
        canvas.button(step, "Step", self._step)
        canvas.button(hold, "Run" if console.held else "Hold", self._toggle("held"), on=console.held)
        draw_switch(
            canvas, flicker, "Flicker", "on" if console.flicker else "off", console.flicker, self._toggle("flicker")
        )

    def _status(self) -> str:
        console = self._viewer.console
        at = console.registers
        if not console.held:
            return (
                f"One frame takes the 339 {console.frame.duration / MILLISECOND:.1f} ms. Beyond 33 ms it would flicker."
            )
        return (
            f"Next word {at.address:05o}, {'data' if at.data_state else 'control'} state. Beam at {at.x}, {at.y}. "
            f"Scale {1 << at.scale}, intensity {at.intensity}, push-down pointer {at.push_down_pointer:04o}."
        )

    def _next_row(self) -> int | None:
        address = self._viewer.console.registers.address
        rows = enumerate(self._viewer.program.rows)
        return next((index for index, row in rows if row.address <= address < row.address + len(row.words)), None)

    def _step(self) -> None:
        """The font's subroutines are not in the listing, so a letter is one step."""
        console = self._viewer.console
        console.held = True
        frames = console.frames
        console.step()
        while (row := self._next_row()) is None and console.frames == frames:
            console.step()
        if row is not None and not self._top <= row < self._top + self._rows:
            self._top = row - self._rows // 2

    def _toggle(self, switch: str) -> Callable[[], None]:
        console = self._viewer.console
        return lambda: setattr(console, switch, not getattr(console, switch))

    def _scroll(self, rows: int) -> None:
        self._top = max(min(self._top + rows, len(self.lines) - self._rows), 0)
