"""The machine room as a tab of the window: a key for each view, the view's caption, and the view."""

from functools import partial
from pathlib import Path

from emulator.areas import Areas
from museum.inspector.images import open_image
from museum.inspector.summaries import shown
from museum.machine_room.compiler.view import CompilerView
from museum.machine_room.display_file.view import DisplayFileView
from museum.machine_room.fittings import KEY_GAP, WIDE, draw_source
from museum.machine_room.free_core.view import FreeCoreView
from museum.machine_room.iteration.view import IterationView
from museum.machine_room.matrix.view import MatrixView
from museum.machine_room.processor_view import ProcessorView
from museum.machine_room.records.view import RecordsView
from museum.machine_room.snapshots import CoreWatch, Snapshot, StandIn
from museum.machine_room.view import Machines, View
from museum.machine_room.worker import Worker
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas
from museum.window.panel import Place
from museum.window.window import Window
from qas_core.areas import NETWORK
from qas_core.errors import Refusal

_CAPTION_HEIGHT = 38
_FOOT_HEIGHT = 14


def add_machine_room(window: Window, label: str = "Machine room") -> "MachineRoom":
    """Call this once for a window. The room starts afresh by itself whenever the installation is reset."""
    room = MachineRoom(window, label)
    window.add_tab(label, room, Place.HALF)
    window.each_frame.append(room.frame)
    window.open_image = room.open_image
    return room


class MachineRoom:
    def __init__(self, window: Window, label: str) -> None:
        self._window, self._label = window, label
        self._on_show = False
        self._move_in()

    def _move_in(self) -> None:
        installation = self._window.installation
        machines = self.machines = Machines(installation, CoreWatch(installation.host), Worker(installation.threaded))
        self._records, self._compiler = RecordsView(machines), CompilerView(machines, self._open)
        self.views: list[View] = [
            self._records,
            FreeCoreView(machines, self._open),
            self._compiler,
            MatrixView(machines),
            IterationView(machines),
            DisplayFileView(machines),
            ProcessorView(machines),
        ]
        self.view: View = self._records
        self._tube_wanted = True
        self._revision = installation.selma.revision

    def frame(self, _microseconds: int) -> None:
        self._follow_host()
        window, on_show = self._window, self._window.tab == self._label
        if on_show:
            window.marks, window.on_tube = self.view.marks(), self.view.on_tube
        elif self._on_show:
            window.marks, window.on_tube = [], None
            self.view.leave()
        self._on_show = on_show

    def look(self) -> object:
        self._follow_host()
        view = None
        while view is not self.view:  # one view may hand over to another
            view, look = self.view, self.view.look()
        return view, look, self._stand_in, self.view.note()

    def draw(self, canvas: Canvas) -> None:
        keys, box = canvas.box.cut_top(theme.TARGET, theme.GAP)
        self._draw_keys(canvas, keys)
        if self.view.caption:
            caption, box = box.cut_top(theme.TARGET if self._stand_in else _CAPTION_HEIGHT, KEY_GAP)
            self._draw_caption(canvas, caption)
            foot, box = box.cut_bottom(_FOOT_HEIGHT, 6)
            self._draw_foot(canvas, foot.inset(2, 0))
        self.view.draw(canvas, box)

    def show(self, view: View) -> None:
        if view is not self.view:
            self.view.leave()
        if not isinstance(view, RecordsView | FreeCoreView):
            self.machines.watch.step = None
        self.view = view
        self._place()

    def open_image(self, path: str) -> None:
        """Show a saved core image in place of the live 360. Raises Refusal if it is not sound."""
        self._follow_host()
        watch = self.machines.watch
        areas = Areas(open_image(path))
        if NETWORK not in areas:
            raise Refusal("the image has no network area. `qas core` shows what it does have.", file=path)
        watch.example = StandIn(Snapshot(areas), f"A saved image: {shown(Path(path).name)}")
        watch.step, self._tube_wanted = None, False
        self.show(self._records)
        self._window.show(self._label)

    def _open(self, address: int) -> None:
        self._records.seek(address)
        self.show(self._records)

    @property
    def _stand_in(self) -> StandIn | None:
        return None if isinstance(self.view, DisplayFileView) else self.machines.watch.stand_in

    def _put_away(self) -> None:
        if self.machines.watch.step:
            self.show(self._compiler)
        else:
            self.machines.watch.return_to_drawing()

    def _follow_host(self) -> None:
        if self._window.installation.host is not self.machines.watch.host:
            self.view.leave()
            self._move_in()
            self._place()
        watch, revision = self.machines.watch, self._window.installation.selma.revision
        watch.catch_up()
        if revision != self._revision and watch.host.local:
            watch.return_to_drawing()
        self._revision = revision

    @property
    def _beside_tube(self) -> bool:
        return self._tube_wanted and not isinstance(self.view, ProcessorView)

    def _place(self) -> None:
        self._window.move_tab(self._label, Place.HALF if self._beside_tube else Place.WHOLE)

    def _toggle_tube(self) -> None:
        self._tube_wanted = not self._beside_tube
        self.show(self._records if isinstance(self.view, ProcessorView) else self.view)

    def _draw_keys(self, canvas: Canvas, box: Box) -> None:
        toggle, *places = box.columns(len(self.views) + 1, KEY_GAP)
        canvas.button(toggle, "Hide tube" if self._beside_tube else "Show tube", self._toggle_tube)
        for place, view in zip(places, self.views, strict=True):
            lit = view is self.view
            canvas.fill(place, theme.CABINET_BLUE if lit else theme.CARD, theme.RADIUS)
            if lit:
                canvas.outline(place, theme.BLUE, 2, theme.RADIUS)
            canvas.label(view.name, place.inset(3), 15 if place.w > 100 else theme.SMALL)
            canvas.target(place, partial(self.show, view), view.name)

    def _draw_caption(self, canvas: Canvas, box: Box) -> None:
        stand_in = self._stand_in
        if stand_in is None:
            canvas.paragraph(self.view.caption, box.inset(2, 0), 14 if box.w < WIDE else 15)
            return
        key, box = box.cut_right(110, theme.GAP)
        canvas.text(stand_in.about, box.x + 2, box.y + 4, 15, theme.AMBER, room=box.w)
        canvas.text("This is not the core of the 360 on the line.", box.x + 2, box.y + 25, theme.SMALL, theme.QUIET)
        canvas.button(key, "Put it away", self._put_away)

    def _draw_foot(self, canvas: Canvas, box: Box) -> None:
        source = self.view.source
        taken = canvas.width(f"{source.grade.value}   {source.citation}", 12) + 2 * theme.GAP
        draw_source(canvas, box.x, box.y, source, box.w)
        canvas.text(self.view.note(), box.right, box.y, 12, theme.QUIET, Align.RIGHT, box.w - taken)
