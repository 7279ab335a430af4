"""The window of `qas display`: a bare 339 running one display file, beside its listing."""

from collections.abc import Mapping
from pathlib import Path

from console339.assembly.loader import load
from console339.console import Console339
from emulator.clock import MILLISECOND, Clock
from museum.display_file import read_program
from museum.window import theme
from museum.window.layout import DEFAULT_SIZE, TWO_BUTTON_ROWS, Layout, arrange
from museum.window.panel import Panel, Place
from museum.window.parts.buttons import PushButtons
from museum.window.parts.header import Header
from museum.window.parts.listing import Listing
from museum.window.shell import Shell

_LOOK_AT_FILE_EVERY = 300 * MILLISECOND


class Viewer(Shell):
    """The file is assembled again whenever it is saved. With a mistake in it, the last picture stays."""

    title = "DEC 339"
    _path: Path
    _changed: int | None
    _console: Console339
    _listing: Listing

    def __init__(self, path: Path, size: tuple[int, int] = DEFAULT_SIZE) -> None:
        super().__init__(size)
        self._buttons = PushButtons(lambda: self.console, with_clear=True)
        self._header = Header(self, "DEC 339", "Save the file to see it anew", self._tabs, self._reopen)
        self._since_look = 0
        self._load(path, top=0)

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
        self.marks = self._listing.marks

    def arrangement(self) -> tuple[Layout, Mapping[str, Panel | None]]:
        layout = arrange(self.surface.get_size(), Place.SIDE)
        if "buttons" not in layout.parts:
            layout.parts["buttons"], layout.parts["tab"] = layout.parts["tab"].cut_bottom(TWO_BUTTON_ROWS, theme.GAP)
        return layout, {"header": self._header, "tab": self._listing, "buttons": self._buttons}

    def open(self, path: str) -> None:
        self._load(Path(path), top=self._listing.top if Path(path) == self._path else 0)

    def _tabs(self) -> tuple[list[str], str]:
        return [f"Restart {self._path.name}"], ""

    def _reopen(self, _label: str = "") -> None:
        self.try_to_open(str(self._path))

    def _load(self, path: Path, top: int) -> None:
        changed, program = _changed_at(path), read_program(path)
        self._path, self._changed = path, changed
        self._console = load(program, Clock())
        self._listing = Listing(program, self._console, top)
        self.say("")


def _changed_at(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None
