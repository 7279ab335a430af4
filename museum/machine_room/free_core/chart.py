"""An area's words in rows, each block a strip."""

import math
from collections.abc import Iterator

import numpy as np

from emulator.areas import Areas
from emulator.freecore import CATEGORIES
from emulator.memory import Memory
from museum.machine_room.copies import Surveyed
from museum.machine_room.fittings import draw_pixels
from museum.window import theme
from museum.window.canvas import Box, Canvas
from qas_core.audit.blocks import Block, Kind

GAP, IN_USE, FREE, GOT, FREED, MANAGER, UNUSED = range(7)
PALETTE = (
    theme.WELL,
    theme.mix(theme.CABINET_BLUE, theme.BLUE, 0.25),
    theme.mix(theme.WELL, theme.GREEN, 0.5),
    theme.AMBER,
    (214, 255, 214),
    theme.mix(theme.EDGE, theme.QUIET, 0.5),
    theme.CARD,
)
_COLOUR_OF = {Kind.RECORD: IN_USE, Kind.LEAKED: IN_USE, Kind.FREE: FREE, Kind.UNUSED: UNUSED}
_LARGEST_CELL = 20


class Chart:
    """Words are numbered from the area's start, with its segments end to end."""

    def __init__(self, core: Surveyed, area: str) -> None:
        self.core, self.area = core, area
        self.blocks = core.atlas.blocks(area)
        self.free = [block for block in self.blocks if block.kind is Kind.FREE]
        lengths = np.array([block.length // 4 for block in self.blocks])
        self._addresses = np.array([block.address for block in self.blocks])
        self._starts = np.cumsum(lengths) - lengths
        self._owners = np.repeat(np.arange(len(lengths)), lengths)
        colours = np.array([_COLOUR_OF.get(block.kind, MANAGER) for block in self.blocks], np.uint8)[self._owners]
        self._colours = colours
        self.free_before = len(self.free)
        if change := core.snapshot.changes.get(area):
            self._mark_changes(Areas(Memory(change.frames)))
        self.got, self.freed = int((colours == GOT).sum()), int((colours == FREED).sum())
        self._origin, self._columns, self._cell = (0.0, 0.0), 1, (1.0, 1.0)

    def _mark_changes(self, areas: Areas) -> None:
        """Compare with the free blocks of an earlier core."""
        was_in_use = np.zeros(len(self._colours), bool)
        self.free_before = 0
        for extent in areas[self.area].extents if self.area in areas else ():
            was_in_use[self._words(extent.start, extent.length)] = True
            for category in range(CATEGORIES):
                for start, words in extent.region.free_blocks(category) if extent.region else ():
                    was_in_use[self._words(extent.start + 4 * start, 4 * words)] = False
                    self.free_before += 1
        self._colours[(self._colours == IN_USE) & ~was_in_use] = GOT
        self._colours[(self._colours == FREE) & was_in_use] = FREED

    def _words(self, address: int, length: int) -> slice:
        """Empty for a page that the area no longer has."""
        index = int(np.searchsorted(self._addresses, address, "right")) - 1
        if index < 0 or address >= self.blocks[index].end:
            return slice(0, 0)
        first = int(self._starts[index]) + (address - self.blocks[index].address) // 4
        return slice(first, first + length // 4)

    def draw(self, canvas: Canvas, box: Box) -> None:
        """Rows are whole pixels high. Where there are more words than pixels, a pixel shows the first of several."""
        rect, words = canvas.pixels(box), len(self._owners)
        height = max(round(min(math.sqrt(rect.w * rect.h / words), _LARGEST_CELL * canvas.scale)), 1)
        columns = max(math.ceil(words / (rect.h // height)), int(box.w / _LARGEST_CELL))
        rows = math.ceil(words / columns)
        self._origin, self._columns, self._cell = (box.x, box.y), columns, (box.w / columns, height / canvas.scale)
        word = np.minimum(np.arange(rows)[:, None] * columns + np.arange(rect.w) * columns // rect.w, words)
        picture = np.append(self._colours, np.uint8(GAP))[word]
        owners, rule = np.append(self._owners, -1)[word], (height >= 3) + (height >= 8)
        for back in range(1, 1 + rule):
            picture[:, :-back][owners[:, :-back] != owners[:, back:]] = GAP
        picture = picture.repeat(height, 0)
        for back in range(1, 1 + rule):
            picture[height - back :: height] = GAP
        draw_pixels(canvas, box._replace(h=len(picture) / canvas.scale), PALETTE, picture)

    def block_at(self, x: float, y: float) -> Block:
        column = min(int((x - self._origin[0]) / self._cell[0]), self._columns - 1)
        word = int((y - self._origin[1]) / self._cell[1]) * self._columns + column
        return self.blocks[int(self._owners[min(max(word, 0), len(self._owners) - 1)])]

    def strips(self, block: Block) -> Iterator[Box]:
        """The end of its first row, its whole rows, and the start of its last."""
        words, columns = self._words(block.address, block.length), self._columns
        first = words.start
        while first < words.stop:
            row, column = divmod(first, columns)
            rows = 1 if column else max((words.stop - first) // columns, 1)
            width = min(columns - column, words.stop - first)
            (x, y), (across, down) = self._origin, self._cell
            yield Box(x + column * across, y + row * down, width * across, rows * down)
            first += width * rows
