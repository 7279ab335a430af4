"""What the room's views have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from console339.frame import Line
from emulator.areas import Areas
from emulator.grades import Source
from museum.inspector.studies import STUDIES
from museum.installation import Installation
from museum.machine_room.copies import Surveyed, surveyed
from museum.machine_room.fittings import Key, draw_keys
from museum.machine_room.snapshots import CoreWatch, Snapshot, StandIn
from museum.machine_room.worker import Steps, Worker
from museum.window import theme
from museum.window.canvas import Box, Canvas

T = TypeVar("T")

EXAMPLES = {"One server": "solved", "A random branch": "figure-5-14"}


class Machines(NamedTuple):
    """What there is to look at. The views share one survey of core."""

    installation: Installation
    watch: CoreWatch
    survey: Worker[Surveyed]

    def surveyed(self) -> Surveyed | None:
        snapshot = self.watch.on_show
        if snapshot is None:
            return None
        self.survey.want(snapshot, partial(surveyed, snapshot))
        return self.survey.result

    def work_on_drawing(self, worker: Worker[T], work: Callable[[Snapshot], Steps[T]]) -> None:
        """Have the work done again whenever the drawing in core changes, or QAS compiles it."""
        if snapshot := self.watch.subject:
            worker.want(snapshot.drawing, partial(work, snapshot))
        else:
            worker.forget()


class View(ABC):
    name: str  # on its key
    caption: str  # what it shows, in plain words
    source: Source  # how we know what it shows
    on_tube: Callable[[float, float], object] | None = None  # takes the pen's place

    def __init__(self, machines: Machines) -> None:
        self.machines = machines

    @abstractmethod
    def look(self) -> object:
        """As for a panel. It is asked only while the view is on show, so the view's work is driven from here."""

    @abstractmethod
    def draw(self, canvas: Canvas, box: Box) -> None: ...

    def note(self) -> str:
        """A few words for the foot of the room."""
        return "Catching up with the drawing…" if self.behind else "Worked out on a copy of core"

    @property
    def behind(self) -> bool:
        """What is on show comes from an earlier drawing."""
        return False

    def marks(self) -> list[Line]:
        """What to light up on the tube."""
        return []

    def leave(self) -> None:  # noqa: B027
        """The view has gone out of sight."""

    def draw_nothing(self, canvas: Canvas, box: Box, trouble: str = "") -> None:
        """Say why there is nothing to show, and offer an example in its place."""
        watch = self.machines.watch
        if watch.subject is None and not watch.host.local:
            heading = "The 360 is somewhere else."
            trouble = "This console has dialled it, and only commands and replies cross the line, never its core."
        else:
            heading = "There is nothing to show for this drawing."
        canvas.fill(box, theme.WELL, theme.RADIUS)
        if not trouble:
            canvas.label("Working on a copy of core…", box, colour=theme.QUIET)
            return
        box = box.inset(max(24, (box.w - 520) / 2), max(16, (box.h - 300) / 2))
        canvas.text(heading, box.x, box.y, 20, room=box.w)
        y = canvas.paragraph(trouble, Box(box.x, box.y + 36, box.w, box.h - 130), 15, theme.AMBER)
        canvas.text("Meanwhile, you can look inside an example:", box.x, y + 18, 15, theme.QUIET)
        keys = [Key(label, partial(self._show_example, label, study)) for label, study in EXAMPLES.items()]
        draw_keys(canvas, Box(box.x, y + 46, min(box.w, 360), theme.TARGET), keys)

    def _show_example(self, label: str, study: str) -> None:
        self.machines.watch.example = StandIn(Snapshot(Areas(STUDIES[study].build())), f"An example: {label}")
