"""Sieves pick out the rectangles of an event's condition that are worth keeping."""

from collections.abc import Callable

import numpy as np

from qas_core.compilation.scout import Place, Scout
from qas_core.definition.flat import Mask
from qas_core.structures.pieces import Piece
from qas_core.structures.rectangles import RectangleSet

Sieve = Callable[[RectangleSet], Mask]


def sieve_at(place: Place, piece: Piece, scout: Scout | None) -> Sieve:
    return _Visited(piece, scout, place) if scout else meeting(piece.states)


def meeting(states: RectangleSet) -> Sieve:
    """Keeps what has a state of the state set."""

    def sieve(rectangles: RectangleSet) -> Mask:
        kept = np.zeros(len(rectangles), bool)
        rows = max(1, 4_000_000 // max(1, len(states)))
        for first in range(0, len(rectangles), rows):
            kept[first + rectangles[first : first + rows].overlaps(states)[0]] = True
        return kept

    return sieve


class _Visited:
    """Keeps what has a state that the scout saw at a place. A set of such states is one bit for each."""

    def __init__(self, piece: Piece, scout: Scout, place: Place) -> None:
        self._visits, self._tops = scout.visits(place), piece.tops
        columns = {variable: column for column, variable in enumerate(scout.variables)}
        self._columns = [columns.get(variable, 0) for variable in piece.variables]
        self._all = (1 << len(self._visits)) - 1
        self._bands: dict[tuple[int, int, int], int] = {}

    def __call__(self, rectangles: RectangleSet) -> Mask:
        rows, axes = np.nonzero((rectangles.low > 0) | (rectangles.high < self._tops))
        bands = list(
            zip(axes.tolist(), rectangles.low[rows, axes].tolist(), rectangles.high[rows, axes].tolist(), strict=True)
        )
        kept, first = [], 0
        for end in np.cumsum(np.bincount(rows, minlength=len(rectangles))).tolist():
            inside = self._all
            for band in bands[first:end]:
                inside &= self._bands.get(band) or self._band(*band)
                if not inside:
                    break
            kept.append(bool(inside))
            first = end
        return np.array(kept, bool)

    def _band(self, axis: int, low: int, high: int) -> int:
        if (axis, low, high) not in self._bands:
            values = self._visits[:, self._columns[axis]]
            bits = np.packbits((low <= values) & (values <= high), bitorder="little")
            self._bands[axis, low, high] = int.from_bytes(bits.tobytes(), "little")
        return self._bands[axis, low, high]
