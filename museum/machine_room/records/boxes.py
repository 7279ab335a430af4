"""What a pointer leads to, as boxes of bytes joined by arrows. A ring's last arrow goes back to its head."""

from collections.abc import Callable
from functools import partial

from museum.inspector.decoding import label
from museum.machine_room.copies import Surveyed
from museum.machine_room.fittings import draw_byte
from museum.machine_room.records.rows import Row
from museum.window import theme
from museum.window.canvas import Box, Canvas
from qas_core.audit.blocks import Block

PITCH = theme.TARGET + 10
_ARROW = 20
_MARGIN = 10  # at the right, for the arrow that turns back
_NARROWEST = 130
_WIDEST = 290
_MOST_LINES = 3
_BYTE, _WORD = 14, 62


def slots(row: Row, width: float) -> tuple[int, int]:
    """How many boxes go across, and how many lines of them."""
    across = max(min(int((width - _MARGIN) // (_NARROWEST + _ARROW)), len(row.leads_to)), 1)
    return across, min(-(-len(row.leads_to) // across), _MOST_LINES)


def draw_boxes(
    canvas: Canvas,
    box: Box,
    core: Surveyed,
    row: Row,
    first: int,
    follow: Callable[[Block], None],
    turn_to: Callable[[int], None],
) -> None:
    """A ring too long for its room is shown from member `first`, and its last box turns to the members that follow."""
    across, lines = slots(row, box.w)
    width = min((box.w - _MARGIN) / across - _ARROW, _WIDEST)
    too_long = len(row.leads_to) > across * lines
    members = row.leads_to[first : first + across * lines - 1] if too_long else row.leads_to
    start = box.x, box.y + 1 + theme.TARGET / 2
    x, y = start
    for slot in range(len(members) + too_long):
        line, column = divmod(slot, across)
        place = Box(box.x + _ARROW + column * (width + _ARROW), box.y + 1 + line * PITCH, width, theme.TARGET)
        middle = place.centre[1]
        turn = [(x + 7, y), (x + 7, place.y - 5), (box.x + 9, place.y - 5), (box.x + 9, middle)]
        canvas.arrow([(x, y), *(turn if line and not column else ()), (place.x - 1, middle)], theme.BLUE)
        x, y = place.right, middle
        if slot < len(members):
            _draw_block(canvas, place, core, members[slot], follow)
        else:
            last = first + len(members)
            words = (
                f"{first + 1:,}–{last:,} of {len(row.leads_to):,}. {'More' if last < len(row.leads_to) else 'Again'}"
            )
            canvas.button(place, words, partial(turn_to, last % len(row.leads_to)))
    if row.ring:
        below = y + theme.TARGET / 2 + 4
        way_back = [(x, y), (x + 7, y), (x + 7, below), (box.x + 4, below), (box.x + 4, start[1] + 7)]
        canvas.arrow(way_back, theme.BLUE)


def _draw_block(canvas: Canvas, box: Box, core: Surveyed, address: int, follow: Callable[[Block], None]) -> None:
    block, name = core.atlas.block_at(address), label(core.atlas, address)
    canvas.fill(box, theme.KEY, 4)
    canvas.outline(box, theme.EDGE, 1, 4)
    size = theme.SMALL if canvas.width(name, theme.SMALL) <= box.w - 10 else theme.SMALLEST
    canvas.text(name, box.x + 6, box.y + 3, size, theme.BLUE, room=box.w - 10)
    if block is None:
        return
    words = int((box.w - 6) // _WORD)
    # An ellipsis takes the place of the last byte that there is room for.
    length = block.length if block.length <= 8 * words else 8 * words - 1
    data = core.bytes_of(block, block.address, length)
    for index in range(length + (length < block.length)):
        line, column = divmod(index, 4 * words)
        cell = Box(box.x + 6 + column // 4 * _WORD + column % 4 * _BYTE, box.y + 18 + 12 * line, _BYTE, 12)
        if index < length:
            draw_byte(canvas, cell, *data[index], theme.SMALLEST)
        else:
            canvas.text("…", cell.x + 1, cell.y, theme.SMALLEST, theme.QUIET)
    if block.record is not None:
        canvas.target(box, partial(follow, block), name)
