"""Which events can happen in which states, for whole arrays of states at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qas_core.structures.events import Event
from qas_core.structures.rectangles import Indices, RectangleSet

_CHUNK_BYTES = 8_000_000


class Matcher:
    """For each variable and value it keeps one bit for each rectangle that allows the value. A state ANDs its rows."""

    def __init__(self, events: Sequence[Event], tops: NDArray[np.int16]) -> None:
        conditions = RectangleSet.stack([RectangleSet.box(tops)[:0], *(event.where for event in events)])
        self._event_of = np.repeat(np.arange(len(events)), [len(event.where) for event in events])
        self._all = np.packbits(np.ones(len(conditions), bool))
        self._tables = []
        for axis in np.flatnonzero(((conditions.low > 0) | (conditions.high < tops)).any(0)).tolist():
            values = np.arange(tops[axis] + 1)[:, None]
            allowed = (conditions.low[:, axis] <= values) & (values <= conditions.high[:, axis])
            self._tables.append((axis, np.packbits(allowed, axis=1)))

    def __call__(self, states: NDArray[np.integer]) -> tuple[Indices, Indices]:
        """The row of the state and the number of the event, for each pair that is possible."""
        rows = max(1, _CHUNK_BYTES // max(1, len(self._all)))
        if len(states) <= rows:
            return self._match(states)
        found = [(first, *self._match(states[first : first + rows])) for first in range(0, len(states), rows)]
        return np.concatenate([first + at for first, at, _ in found]), np.concatenate([event for _, _, event in found])

    def _match(self, states: NDArray[np.integer]) -> tuple[Indices, Indices]:
        bits = np.empty((len(states), len(self._all)), np.uint8)
        bits[:] = self._all
        for axis, table in self._tables:
            bits &= table.take(states[:, axis], 0)
        cells = np.flatnonzero(bits)
        ones = np.flatnonzero(np.unpackbits(bits.ravel()[cells]))
        rows, columns = np.divmod(cells[ones >> 3], max(1, len(self._all)))
        return rows, self._event_of[columns << 3 | ones & 7]
