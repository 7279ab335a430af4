"""The view of records: it follows the pen on the tube, and the visitor's taps along pointers."""

from collections.abc import Callable
from functools import partial

from emulator.grades import reconstructed
from museum.inspector.atlas import Atlas
from museum.machine_room.copies import Surveyed
from museum.machine_room.fittings import KEY_GAP, Key, counted, draw_card, keys_below
from museum.machine_room.records.rows import Rows
from museum.machine_room.records.sheet import Sheet
from museum.machine_room.view import Machines, View
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas
from qas_core.areas import NETWORK, PURPOSES
from qas_core.audit.blocks import Block
from qas_core.generation.network import Network

_CARD_HEIGHT = 82
_LONGEST_TRAIL = 200


class RecordsView(View):
    name = "Records"
    caption = (
        "The drawing as the 360 holds it. Touch an element on the tube to see its block, and a box to follow the "
        "pointer. The bytes that changed last are amber."
    )
    source = reconstructed("after TR-14 3.3")

    def __init__(self, machines: Machines) -> None:
        super().__init__(machines)
        self._core: Surveyed | None = None
        self._trail: list[Sheet] = []  # a sheet with no block is the list of areas
        self._decoded: tuple[Block, Rows] | None = None
        self._selected: int | None = None
        self._sought: Callable[[Atlas], Block | None] | None = None
        self._moves = 0

    @property
    def block(self) -> Block | None:
        return self._trail[-1].block if self._trail else None

    def look(self) -> object:
        self._follow_pen()
        core = self.machines.surveyed()
        if core is not self._core:
            self._core = core
            self._find_trail_again()
        self._arrive()
        return core is None, self._moves, self.machines.survey.changes

    def note(self) -> str:
        return self._core.cause(self.block.area) if self._core and self.block else ""

    def seek(self, address: int) -> None:
        """Go to the block at an address, once the core on show has been surveyed."""
        self._sought, self._selected = lambda atlas: atlas.block_at(address), self.machines.installation.selma.selected

    def go_to(self, block: Block | None) -> None:
        """Core may have changed under the finger, so the block is looked up afresh."""
        self._sought = None
        if block and self._core:
            block = self._core.atlas.block_at(block.address)
            if block is None or block.record is None:
                return
        if not self._trail or block != self.block:
            self._trail = [*self._trail[-_LONGEST_TRAIL:], Sheet(block)]
            self._moves += 1

    def draw(self, canvas: Canvas, box: Box) -> None:
        core = self._core
        if core is None:
            self.draw_nothing(canvas, box, self.machines.survey.trouble)
            return
        sheet, body = self._trail[-1], box.cut_bottom(theme.TARGET, theme.GAP)[1]
        if sheet.block is None:
            self._draw_areas(canvas, body, core)
        else:
            self._draw_record(canvas, body, core, sheet, self._rows(core, sheet.block))
        keys = [
            Key("Go back", self._trail.pop, len(self._trail) > 1),
            Key("Areas", partial(self.go_to, None), on=sheet.block is None),
            Key("Changed", self._go_to_change, bool(core.changed)),
            Key("Up", partial(sheet.scroll, -sheet.groups_shown), sheet.top > 0),
            Key("Down", partial(sheet.scroll, sheet.groups_shown), sheet.more_below),
        ]
        keys_below(canvas, box, keys)

    def _follow_pen(self) -> None:
        selected, watch = self.machines.installation.selma.selected, self.machines.watch
        if selected != self._selected and selected is not None and watch.host.local:
            watch.return_to_drawing()
            self._sought = lambda atlas: atlas.element(selected)
        self._selected = selected

    def _arrive(self) -> None:
        """An element that has only just been drawn is waited for, until QAS has it too."""
        core = self._core
        if self._sought and core and core.snapshot is self.machines.watch.on_show:
            block = self._sought(core.atlas)
            if block:
                self.go_to(block)

    def _find_trail_again(self) -> None:
        """Keep the sheets whose records are still there in a new snapshot."""
        if self._core is None:
            return
        atlas, kept = self._core.atlas, []
        for sheet in self._trail:
            old, new = sheet.block, sheet.block and atlas.block_at(sheet.block.address)
            if old is None or (new and new.address == old.address and type(new.record) is type(old.record)):
                sheet.block = new
                kept.append(sheet)
        self._trail = kept or [Sheet(atlas.block_at(Network(atlas.areas).block.address))]

    def _rows(self, core: Surveyed, block: Block) -> Rows:
        if self._decoded is None or self._decoded[0] is not block:
            assert block.record is not None
            self._decoded = block, Rows(core.atlas, block.record)
        return self._decoded[1]

    def _go_to_change(self) -> None:
        core = self._core
        if core is None or not core.changed:
            return
        place = core.changed.index(self.block) + 1 if self.block in core.changed else 0
        block = core.changed[place % len(core.changed)]
        self.go_to(block)
        first = block.address + int(core.snapshot.changed(block.area, block.address, block.length).argmax())
        self._trail[-1].top = self._rows(core, block).group_at(first)

    def _draw_record(self, canvas: Canvas, box: Box, core: Surveyed, sheet: Sheet, rows: Rows) -> None:
        record = rows.decoded
        card, box = box.cut_bottom(_CARD_HEIGHT, KEY_GAP)
        canvas.fill(box, theme.WELL, theme.RADIUS)
        title, box = box.inset(6, 3).cut_top(26)
        assert sheet.block is not None
        place = f"{counted(sheet.block.length, 'byte')} at {record.address:06X} in {sheet.block.area}"
        taken = canvas.text(place, title.right - 2, title.y + 7, 12, theme.QUIET, Align.RIGHT)
        canvas.text(
            record.summary or record.layout, title.x + 2, title.y + 3, 18, theme.BLUE, room=title.w - taken - 16
        )
        with canvas.clipped(box):
            sheet.draw(canvas, box, core, rows, self.go_to)
        chosen = [] if sheet.chosen is None else rows.group(rows.group_at(sheet.chosen))
        if row := next((row for row in chosen if row.address == sheet.chosen), None):
            draw_card(canvas, card, f"{row.name}: {row.value}", row.meaning, row.source)
        else:
            heading = f"{record.layout}. Touch a field for its meaning and source."
            draw_card(canvas, card, heading, record.meaning, record.source)

    def _draw_areas(self, canvas: Canvas, box: Box, core: Surveyed) -> None:
        areas = list(core.atlas.areas)
        rows = box._replace(h=min(box.h, 62 * len(areas))).rows(len(areas), KEY_GAP)
        for place, area in zip(rows, areas, strict=True):
            canvas.fill(place, theme.KEY, theme.RADIUS)
            x, y = place.x + 12, place.centre[1]
            canvas.text(area.name, x, y - 18, 16, theme.BLUE if area.name == NETWORK else theme.INK)
            canvas.text(PURPOSES.get(area.name, ""), x, y + 3, theme.SMALL, theme.QUIET, room=place.w - 24)
            size = f"{counted(area.used(), 'byte')} in use, from {area.entry.root:06X}"
            canvas.text(size, place.right - 12, y - 16, 12, theme.QUIET, Align.RIGHT)
            canvas.target(place, partial(self.go_to, core.atlas.root(area.name)), area.name)
