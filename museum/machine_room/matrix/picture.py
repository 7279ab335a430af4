"""A square part of the matrix, drawn with a dot for each entry."""

import numpy as np
from numpy.typing import NDArray

from museum.machine_room.fittings import draw_pixels, round_step
from museum.machine_room.matrix.runs import Runs
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas

ENTRY = theme.mix(theme.CABINET_BLUE, theme.BLUE, 0.75)
_PALETTE = (theme.mix(theme.WELL, theme.CARD, 0.55), theme.KEY, ENTRY, theme.AMBER, theme.WELL)
_EMPTY, _DIAGONAL, _ENTRY, _CHOSEN, _RULE = range(5)
_SMALLEST_DOT = 2
_RULED_CELL = 8
_LETTERED_CELL = 24
_ABOVE = 34


class Square:
    """`span` rows and columns, about a row and column."""

    def __init__(self, box: Box, runs: Runs, span: int, about: tuple[int, int]) -> None:
        self._runs, self._span = runs, span
        self._top, self._left = (min(max(at - span // 2, 0), runs.size - span) for at in about)
        margin = max(8 * len(str(runs.size)) + 8, 36)
        side = min(box.w - margin - 6, box.h - _ABOVE)
        self.box = Box(box.x + margin + (box.w - margin - 6 - side) / 2, box.y + _ABOVE, side, side)
        self._cell = side / span

    def shows(self, row: int, column: int) -> bool:
        return 0 <= row - self._top < self._span and 0 <= column - self._left < self._span

    def place(self, x: float, y: float) -> tuple[float, float]:
        """The row and column at a point."""
        return self._top + (y - self.box.y) / self._cell - 0.5, self._left + (x - self.box.x) / self._cell - 0.5

    def draw(self, canvas: Canvas, chosen: slice, entry: int | None) -> None:
        runs, side = self._runs, canvas.pixels(self.box).w
        dots = min(self._span, side // _SMALLEST_DOT)
        picture = np.zeros((dots, dots), np.uint8)
        states = np.arange(runs.size)
        picture[self._dots(states, states, dots)] = _DIAGONAL
        picture[self._dots(runs.rows, runs.columns, dots)] = _ENTRY
        picture[self._dots(runs.rows[chosen], runs.columns[chosen], dots)] = _CHOSEN
        if self._cell >= _RULED_CELL:
            cells = np.arange(side) * dots // side
            picture, rules = picture[:, cells][cells], np.flatnonzero(np.diff(cells))
            picture[rules] = picture[:, rules] = _RULE
        draw_pixels(canvas, self.box, _PALETTE, picture)
        self._draw_axes(canvas)
        if self._cell >= _LETTERED_CELL:
            self._draw_values(canvas)
        if entry is not None:
            cell = self._cell_box(int(runs.rows[entry]), int(runs.columns[entry]))
            canvas.outline(cell.inset(min(cell.w / 2 - 8, -1)), theme.INK, 2, 3)

    def _inside(self, rows: NDArray[np.int64], columns: NDArray[np.int64]) -> NDArray[np.bool_]:
        top, left, span = self._top, self._left, self._span
        return (rows >= top) & (rows < top + span) & (columns >= left) & (columns < left + span)

    def _dots(self, rows: NDArray[np.int64], columns: NDArray[np.int64], dots: int) -> tuple[NDArray[np.int64], ...]:
        if self._span < self._runs.size:
            inside = self._inside(rows, columns)
            rows, columns = rows[inside] - self._top, columns[inside] - self._left
        return rows * dots // self._span, columns * dots // self._span

    def _cell_box(self, row: int, column: int) -> Box:
        cell = self._cell
        return Box(self.box.x + (column - self._left) * cell, self.box.y + (row - self._top) * cell, cell, cell)

    def _draw_values(self, canvas: Canvas) -> None:
        runs = self._runs
        totals: dict[tuple[int, int], float] = {}
        for entry in np.flatnonzero(self._inside(runs.rows, runs.columns)):
            place = int(runs.rows[entry]), int(runs.columns[entry])
            totals[place] = totals.get(place, 0) + runs.values[entry]
        for place, total in totals.items():
            cell, size = self._cell_box(*place), 15 if self._cell > 44 else theme.SMALLEST
            if canvas.width(figure := f"{total:.3g}", size) < cell.w - 2:
                canvas.text(figure, cell.centre[0], cell.centre[1] - size / 2, size, theme.DARK_INK, Align.CENTRE)

    def _draw_axes(self, canvas: Canvas) -> None:
        box, digits = self.box, len(str(self._runs.size))
        canvas.text("to state", box.centre[0], box.y - 32, 12, theme.INK, Align.CENTRE)
        canvas.text("from", box.x - 5, box.y - 18, 12, theme.INK, Align.RIGHT)
        step = round_step(self._span, box.w / (8 * digits + 10))
        for column in range(self._left + -(self._left + 1) % step, self._left + self._span, step):
            x = self._cell_box(self._top, column).centre[0]
            if box.x + 3.5 * digits - 2 <= x <= box.right - 3.5 * digits + 6:
                canvas.text(str(column + 1), x, box.y - 15, theme.SMALLEST, theme.QUIET, Align.CENTRE)
        for row in range(self._top + -(self._top + 1) % step, self._top + self._span, step):
            y = min(max(self._cell_box(row, self._left).centre[1] - 6, box.y - 2), box.bottom - 10)
            canvas.text(str(row + 1), box.x - 5, y, theme.SMALLEST, theme.QUIET, Align.RIGHT)
