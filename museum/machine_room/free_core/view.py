"""The map of free core, with the manager's eight rings of free blocks."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from emulator.freecore import CATEGORIES
from emulator.grades import documented
from museum.inspector.decoding import label, meaning_of
from museum.machine_room.fittings import (
    CHOSEN,
    KEY_GAP,
    LEGEND_HEIGHT,
    Key,
    counted,
    draw_card,
    draw_legend,
    keys_below,
)
from museum.machine_room.free_core.chart import FREE, FREED, GOT, IN_USE, MANAGER, PALETTE, Chart
from museum.machine_room.view import Machines, View
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas
from qas_core.areas import NETWORK, PURPOSES
from qas_core.audit.blocks import Block, Kind
from qas_core.audit.free_core import CATEGORY_NAMES

_LEGEND = {IN_USE: "in use", GOT: "just got", FREE: "free", FREED: "just freed", MANAGER: "tables"}
_CARD_HEIGHT = 82
_MOST_ARROWS = 60


class FreeCoreView(View):
    name = "Free core"
    caption = (
        "Every word of one area of core. Draw on the tube, and free blocks are split to make records. "
        "Delete something, and its blocks rejoin their free neighbours."
    )
    source = documented("method of TR-14 Appendix A; our code")

    def __init__(self, machines: Machines, open_record: Callable[[int], None]) -> None:
        super().__init__(machines)
        self.chart: Chart | None = None
        self._open_record = open_record
        self._area = NETWORK
        self._block: Block | None = None
        self._category: int | None = None

    def look(self) -> object:
        core = self.machines.surveyed()
        if core is None:
            self.chart = None
        elif self.chart is None or self.chart.core is not core or self.chart.area != self._area:
            self._area = self._area if self._area in core.atlas.areas else NETWORK
            self.chart, self._block = Chart(core, self._area), None
        return self.chart, self.machines.survey.changes

    def note(self) -> str:
        return self.chart.core.cause(self.chart.area) if self.chart else ""

    def draw(self, canvas: Canvas, box: Box) -> None:
        chart, block = self.chart, self._block
        if chart is None:
            self.draw_nothing(canvas, box, self.machines.survey.trouble)
            return
        keys = [
            Key("Next area", partial(self._next_area, chart)),
            Key("Next free block", partial(self._next_free_block, chart), bool(chart.free)),
            Key("See its bytes", lambda: block and self._open_record(block.address), bool(block and block.record)),
        ]
        card, box = keys_below(canvas, box, keys).cut_bottom(_CARD_HEIGHT, KEY_GAP)
        self._draw_card(canvas, card, chart)
        rings, box = box.cut_bottom(theme.TARGET + 18, KEY_GAP)
        self._draw_categories(canvas, rings, chart)
        canvas.fill(box, theme.WELL, theme.RADIUS)
        title, box = box.inset(8, 4).cut_top(26)
        taken = canvas.text(chart.area, title.x, title.y + 2, 18, theme.BLUE) + 10
        canvas.text(PURPOSES.get(chart.area, ""), title.x + taken, title.y + 7, 12, theme.QUIET, room=title.w - taken)
        legend, box = box.cut_bottom(LEGEND_HEIGHT, KEY_GAP)
        draw_legend(canvas, legend, [(PALETTE[colour], words) for colour, words in _LEGEND.items()])
        chart.draw(canvas, box)
        canvas.touch(box, lambda x, y: self._choose(chart.block_at(x, y)))
        self._draw_ring(canvas, chart)
        for strip in chart.strips(block) if block else ():
            canvas.outline(strip.inset(-2), theme.INK, 2)

    def _choose(self, block: Block) -> None:
        self._block, self._category = block, None

    def _choose_category(self, category: int) -> None:
        self._block, self._category = None, None if category == self._category else category

    def _next_area(self, chart: Chart) -> None:
        names = [area.name for area in chart.core.atlas.areas]
        self._area = names[(names.index(chart.area) + 1) % len(names)]

    def _next_free_block(self, chart: Chart) -> None:
        after = self._block.address if self._block else -1
        self._choose(next((block for block in chart.free if block.address > after), chart.free[0]))

    def _draw_categories(self, canvas: Canvas, box: Box, chart: Chart) -> None:
        heading, box = box.cut_top(18)
        words = "Free blocks are kept in eight rings, by their size in words. Touch one to follow it."
        canvas.text(words, heading.x + 2, heading.y + 2, 12, theme.QUIET, room=heading.w)
        for category, (place, name) in enumerate(zip(box.columns(CATEGORIES, KEY_GAP), CATEGORY_NAMES, strict=True)):
            count, x = sum(block.via == name for block in chart.free), place.centre[0]
            canvas.fill(place, CHOSEN if category == self._category else theme.KEY, theme.RADIUS)
            sizes = name.removesuffix("s").removesuffix(" word").replace(" or more", "+")
            canvas.text(f"size {sizes}", x, place.y + 5, 12, theme.QUIET, Align.CENTRE)
            canvas.text(f"{count:,}", x, place.y + 21, 18, theme.GREEN if count else theme.QUIET, Align.CENTRE)
            canvas.target(place, partial(self._choose_category, category), name)

    def _draw_ring(self, canvas: Canvas, chart: Chart) -> None:
        """Each region has its own head for a category."""
        if self._category is None:
            return
        atlas = chart.core.atlas
        for region in filter(None, (extent.region for extent in atlas.areas[chart.area].extents)):
            words = [self._category, *(start for start, _ in region.free_blocks(self._category))][:_MOST_ARROWS]
            blocks = filter(None, (atlas.block_at(region.address + 4 * word) for word in words))
            strips = [next(chart.strips(block)) for block in blocks]
            for strip in strips:
                canvas.outline(strip.inset(-2), theme.INK, 2)
            for one, other in pairwise(strips):
                canvas.arrow([one.centre, other.centre], theme.INK, 2)

    def _draw_card(self, canvas: Canvas, box: Box, chart: Chart) -> None:
        block = self._block
        if block is None:
            free = sum(each.length for each in chart.free) // 4
            news = "The last change here got no words, and freed none."
            if chart.got or chart.freed:
                news = (
                    f"The last change got {counted(chart.got, 'word')} and freed {chart.freed:,}. "
                    f"Before it, free core was in {counted(chart.free_before, 'block')}."
                )
            heading = f"{counted(free, 'word')} free, in {counted(len(chart.free), 'block')}"
            draw_card(canvas, box, heading, f"{news} Touch the map to ask what a word is.")
            return
        heading = (
            f"{label(chart.core.atlas, block.address)}: {counted(block.length // 4, 'word')} at {block.address:06X}"
        )
        if block.record is None:
            draw_card(canvas, box, heading, "No record has these words.")
        elif block.kind is Kind.FREE:
            draw_card(canvas, box, heading, f"It is in the ring for blocks of {block.via}.", block.record.source)
        else:
            draw_card(canvas, box, heading, meaning_of(type(block.record)), block.record.source)
