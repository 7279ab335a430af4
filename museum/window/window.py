"""The exhibit's window: the 339's tube and buttons, the dataphone, the distant 360, and tabs for the rest."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager

from console339.console import Console339
from museum.installation import Installation
from museum.window.layout import DEFAULT_SIZE, Layout, arrange
from museum.window.pane import Pane
from museum.window.panel import Panel, Place
from museum.window.parts.buttons import PushButtons
from museum.window.parts.header import Header
from museum.window.parts.line import TelephoneLine
from museum.window.parts.monitor import LineMonitor
from museum.window.parts.switches import Switches
from museum.window.shell import Shell

CONSOLE = "Console"


class Window(Shell):
    """A tour's `narration` takes the caption's place, on every tab. Input anywhere else calls `on_takeover`."""

    title = "SELMA and QAS, 1969"

    def __init__(self, installation: Installation, size: tuple[int, int] = DEFAULT_SIZE, kiosk: bool = False) -> None:
        super().__init__(size, kiosk)
        self.installation = installation
        self.tab = CONSOLE
        self.caption: Panel | None = None
        self.overlay: Panel | None = None
        self.narration: Panel | None = None
        self.on_takeover: list[Callable[[], object]] = []
        self.open_image: Callable[[str], None] | None = None
        self.monitor = LineMonitor(installation)
        self._tabs: dict[str, tuple[Panel, Place]] = {}
        self._header = Header(
            self, "SELMA", "Queues by light pen, Michigan 1969", lambda: ([CONSOLE, *self._tabs], self.tab), self.show
        )
        self._hardware: dict[str, Panel] = {
            "buttons": PushButtons(lambda: installation.console),
            "dataphone": TelephoneLine(installation),
            "monitor": self.monitor,
            "switches": Switches(installation, kiosk, self.say),
        }

    @property
    def console(self) -> Console339:
        return self.installation.console

    def add_tab(self, label: str, panel: Panel, place: Place = Place.SIDE) -> None:
        self._tabs[label] = (panel, place)

    def move_tab(self, label: str, place: Place) -> None:
        self._tabs[label] = (self._tabs[label][0], place)

    def show(self, label: str) -> None:
        if label != CONSOLE and label not in self._tabs:
            raise LookupError(f"the window has no tab {label!r}")
        self.tab = label
        self.monitor.large = False

    def advance(self, microseconds: int) -> None:
        self.installation.advance(microseconds)

    def undisturbed(self) -> AbstractContextManager[object]:
        return self.installation.host.giving_way()

    def rest(self, seconds: float) -> None:
        """Answers that follow the pen are shown as soon as they come."""
        host = self.installation.host
        (host.wait if host.busy and self.console.pen.down else super().rest)(seconds)

    def arrangement(self) -> tuple[Layout, Mapping[str, Panel | None]]:
        panel, place = self._tabs.get(self.tab, (None, None))
        layout = arrange(self.surface.get_size(), place, self.monitor.large, narrated=self.narration is not None)
        panels = {"header": self._header, "caption": self.narration or self.caption, "tab": panel}
        return layout, {**panels, **self._hardware, "overlay": self.overlay}

    def notice_input(self, pane: Pane | None) -> None:
        super().notice_input(pane)
        if pane is None or pane.panel is not self.narration:
            for hook in list(self.on_takeover):
                hook()

    def open(self, path: str) -> None:
        """A network goes on the tube, and a core image to whoever has set `open_image`."""
        if self.open_image is not None and path.lower().endswith(".core"):
            self.open_image(path)
        else:
            self.installation.open(path)
            self.show(CONSOLE)
