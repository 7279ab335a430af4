"""The plane drawn: a cell for each pair of values, the set's rectangles, and events as arrows."""

import math
from collections.abc import Sequence

import numpy as np

from museum.machine_room.compiler.plane import AUTOEVENT, EXOEVENT, SPONTANEOUS, Arrows, Cells, Plane
from museum.machine_room.fittings import draw_pixels, round_step
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas

NO_STATE = theme.mix(theme.WELL, theme.CARD, 0.55)
STATE = theme.mix(theme.WELL, theme.CABINET_BLUE, 0.62)
CUT = (158, 52, 42)
ARROW_COLOURS = {AUTOEVENT: theme.INK, EXOEVENT: theme.GREEN, SPONTANEOUS: theme.AMBER}
_ARROW_OFFSETS = {AUTOEVENT: 0.09, EXOEVENT: 0.24, SPONTANEOUS: 0.0}
_LEFT, _BELOW, _ABOVE = 34, 36, 22
_LARGEST_CELL = 110
_CLOSEST_ARROWS = 40
_SHORTEST_ARROW = 18
_MOST_OUTLINES = 1200


class Grid:
    def __init__(self, box: Box, shape: tuple[int, ...]) -> None:
        room = Box(box.x + _LEFT, box.y + _ABOVE, box.w - _LEFT - 12, box.h - _ABOVE - _BELOW)
        self.columns, self.rows = shape
        self.width, self.height = min(room.w / self.columns, _LARGEST_CELL), min(room.h / self.rows, _LARGEST_CELL)
        self.box = room.inset((room.w - self.width * self.columns) / 2, (room.h - self.height * self.rows) / 2)

    def span(self, left: int, bottom: int, right: int, top: int) -> Box:
        x, y = self.box.x + left * self.width, self.box.bottom - (top + 1) * self.height
        return Box(x, y, (right - left + 1) * self.width, (top - bottom + 1) * self.height)

    def centre(self, across: int, up: int) -> tuple[float, float]:
        return self.span(across, up, across, up).centre


def draw_plane(canvas: Canvas, box: Box, plane: Plane, titles: Sequence[str], events: Sequence[Arrows]) -> None:
    grid = Grid(box, plane.kept.shape)
    _draw_cells(canvas, grid, plane)
    margin = min(grid.width, grid.height) / 16
    if len(plane.rectangles) <= _MOST_OUTLINES:
        for corners in plane.rectangles.tolist():
            canvas.outline(grid.span(*corners).inset(margin), theme.BLUE, 2 if margin > 1.5 else 1, min(margin, 4))
    _draw_axes(canvas, grid, titles, box)
    with canvas.clipped(box):
        _draw_arrows(canvas, grid, events)


def _draw_cells(canvas: Canvas, grid: Grid, plane: Plane) -> None:
    """A cell that has lost only some of its states is half red."""
    rect = canvas.pixels(grid.box)
    across = (np.arange(rect.w, dtype=np.float32) + 0.5) * (grid.columns / rect.w)
    up = (np.arange(rect.h, dtype=np.float32)[::-1] + 0.5) * (grid.rows / rect.h)
    columns, rows = across.astype(np.intp), up.astype(np.intp)
    picture = (plane.kept + 2 * plane.cut).astype(np.uint8).T[:, columns][rows]
    if (plane.kept & plane.cut).any():
        upper = (up % 1)[:, None] > 1 - across % 1
        picture = np.where(picture == 3, upper + np.uint8(1), picture)
    if min(grid.width, grid.height) >= 6:
        picture[:, np.flatnonzero(np.diff(columns))] = picture[np.flatnonzero(np.diff(rows))] = 3
    draw_pixels(canvas, grid.box, (NO_STATE, STATE, CUT, theme.WELL), picture)


def _draw_axes(canvas: Canvas, grid: Grid, titles: Sequence[str], room: Box) -> None:
    box = grid.box
    for value in range(0, grid.columns, round_step(grid.columns, box.w / 32)):
        canvas.text(str(value), grid.centre(value, 0)[0], box.bottom + 4, 12, theme.QUIET, Align.CENTRE)
    canvas.text(titles[0], box.centre[0], box.bottom + 19, theme.SMALL, theme.INK, Align.CENTRE, room.w - 40)
    if len(titles) > 1:
        for value in range(0, grid.rows, round_step(grid.rows, box.h / 20)):
            canvas.text(str(value), box.x - 6, grid.centre(0, value)[1] - 6, 12, theme.QUIET, Align.RIGHT)
        x = max(min(box.x - 24, room.right - canvas.width(titles[1], theme.SMALL)), room.x)
        canvas.text(titles[1], x, box.y - 19, theme.SMALL, room=room.w)


def _draw_arrows(canvas: Canvas, grid: Grid, events: Sequence[Arrows]) -> None:
    """Events that look alike on this plane share arrows. Among small cells, one arrow speaks for a patch."""
    alike: dict[tuple[str, int, int], Cells] = {}
    for each in reversed(events):
        key = each.kind, each.across, each.up
        alike[key] = alike.get(key, False) | each.cells
    spacing = _CLOSEST_ARROWS * (1 if min(grid.width, grid.height) >= _CLOSEST_ARROWS else math.sqrt(len(alike) or 1))
    patch = np.array([math.ceil(spacing / grid.width), math.ceil(spacing / grid.height)])
    for (kind, across, up), cells in alike.items():
        if not across and not up and len(events) > 1:
            continue
        places = np.argwhere(cells)
        places = places[np.argsort(np.abs(places % patch - patch // 2).sum(1), kind="stable")]
        for place in places[np.unique(places // patch @ (256, 1), return_index=True)[1]].tolist():
            _draw_arrow(canvas, grid, grid.centre(*place), kind, across * grid.width, -up * grid.height)


def _draw_arrow(canvas: Canvas, grid: Grid, start: tuple[float, float], kind: str, dx: float, dy: float) -> None:
    (x, y), length, cell = start, math.hypot(dx, dy), min(grid.width, grid.height)
    if not length:
        canvas.circle(x, y, 4, ARROW_COLOURS[kind])
        return
    dx, dy, aside, short = dx / length, dy / length, cell * _ARROW_OFFSETS[kind], cell * 0.16
    x, y, end = x - dy * aside, y + dx * aside, max(length - short, _SHORTEST_ARROW)
    canvas.arrow([(x + dx * short, y + dy * short), (x + dx * end, y + dy * end)], ARROW_COLOURS[kind], 1 + (cell > 36))
