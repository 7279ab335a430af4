"""One record, drawn as a column of its bytes, with each field's value or what it leads to at the side."""

from collections.abc import Callable
from functools import partial

from museum.machine_room.copies import Surveyed
from museum.machine_room.fittings import CHOSEN, GRADE_COLOURS, draw_byte
from museum.machine_room.records import boxes
from museum.machine_room.records.rows import Row, Rows
from museum.window import theme
from museum.window.canvas import Box, Canvas
from qas_core.audit.blocks import Block

_BLOCK_WIDTH = 238
_ADDRESS_WIDTH = 52
_BYTE = 21
_SPARE_HEIGHT = 20


class Sheet:
    """`top` is the first group of rows on show, and `chosen` the address of the field that was tapped."""

    def __init__(self, block: Block | None) -> None:
        self.block = block
        self.top = 0
        self.chosen: int | None = None
        self.groups_shown = 1
        self.more_below = False
        self._ring_starts: dict[int, int] = {}

    def scroll(self, groups: int) -> None:
        if groups < 0 or self.more_below:
            self.top = max(self.top + groups, 0)

    def draw(self, canvas: Canvas, box: Box, core: Surveyed, rows: Rows, follow: Callable[[Block], None]) -> None:
        canvas.scroll(box, self.scroll)
        self.top = max(min(self.top, rows.groups - 1), 0)
        y, number = box.y, self.top
        while number < rows.groups:
            group = rows.group(number)
            heights = [_height(row, box.w - _BLOCK_WIDTH) for row in group]
            if y + sum(heights) > box.bottom and number > self.top:
                break
            for row, height in zip(group, heights, strict=True):
                self._draw_row(canvas, Box(box.x, y, box.w, height), core, row, follow)
                y += height
            number += 1
        self.groups_shown, self.more_below = max(number - self.top, 1), number < rows.groups
        if self.more_below and box.bottom - y >= 18:
            canvas.text(f"{rows.groups - number:,} more below", box.x + 5, y + 5, 12, theme.QUIET)

    def _draw_row(self, canvas: Canvas, box: Box, core: Surveyed, row: Row, follow: Callable[[Block], None]) -> None:
        cell, side = box.cut_left(_BLOCK_WIDTH)
        canvas.fill(cell._replace(h=cell.h - 1), CHOSEN if row.address == self.chosen else theme.CARD)
        line = cell._replace(h=min(cell.h, theme.TARGET))
        canvas.text(f"{row.address:06X}", line.x + 5, line.centre[1] - 6, theme.SMALLEST, theme.QUIET, mono=True)
        assert self.block is not None
        _draw_bytes(canvas, line.cut_left(_ADDRESS_WIDTH)[1], row, core.bytes_of(self.block, row.address, row.length))
        x = line.x + _ADDRESS_WIDTH + 4 * _BYTE + 8
        if _is_spare(row):
            canvas.text("unused", x, line.y + 4, theme.SMALLEST, theme.QUIET)
            return
        name = row.name.replace("_", " ")
        size = 14 if canvas.width(name, 14) <= line.right - x - 2 else theme.SMALLEST
        canvas.text(name, x, line.y + 7, size, room=line.right - x - 2)
        canvas.text(row.source.grade.value, x, line.y + 25, theme.SMALLEST, GRADE_COLOURS[row.source.grade])
        canvas.target(cell, partial(self._choose, row.address), row.name)
        if row.leads_to:
            first = self._ring_starts.get(row.address, 0) % len(row.leads_to)
            boxes.draw_boxes(
                canvas, side, core, row, first, follow, partial(self._ring_starts.__setitem__, row.address)
            )
        else:
            canvas.text(row.value, side.x + 20, side.y + 6, 15, room=side.w - 24)
            canvas.text(row.meaning, side.x + 20, side.y + 25, 12, theme.QUIET, room=side.w - 24)

    def _choose(self, address: int) -> None:
        self.chosen = None if address == self.chosen else address


def _is_spare(row: Row) -> bool:
    return row.meaning == "unused"


def _height(row: Row, side: float) -> float:
    if row.ring and row.leads_to:
        return boxes.slots(row, side)[1] * boxes.PITCH
    return _SPARE_HEIGHT if _is_spare(row) else theme.TARGET + 2


def _draw_bytes(canvas: Canvas, box: Box, row: Row, data: list[tuple[int, bool]]) -> None:
    """Each byte stands at its place in its word."""
    skipped = row.address % 4 if row.address % 4 + row.length <= 8 else 0
    top = box.centre[1] - 9 * -(-(skipped + row.length) // 4)
    for index, (byte, changed) in enumerate(data):
        line, column = divmod(skipped + index, 4)
        cell = Box(box.x + column * _BYTE, top + 18 * line, _BYTE - 1, 17)
        canvas.fill(cell, theme.WELL, 2)
        draw_byte(canvas, cell, byte, changed, theme.SMALL)
