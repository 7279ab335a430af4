"""The matrix-event generator (TR-14 6.3): the last element's autoevents become the matrix outline."""

import numpy as np
from numpy.typing import NDArray

from emulator import hexfloat
from emulator.areas import AreaFull, Areas
from qas_core.areas import TRANSITION_MATRIX
from qas_core.errors import Refusal
from qas_core.structures.arithmetic import Arithmetic
from qas_core.structures.blocks import outline_lines
from qas_core.structures.matching import Matcher
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.outline import MAX_ENTRIES, store_outline
from qas_core.structures.rectangles import Indices, fingerprints
from qas_core.structures.states import StateSpace


def build_matrix(areas: Areas, arithmetic: Arithmetic) -> None:
    space = StateSpace(areas)
    piece, keys = space.piece, fingerprints(space.states)
    order = np.argsort(keys)
    ordered = keys[order]

    def number(wanted: NDArray[np.uint64]) -> Indices:
        """The state mapper of table 6.1, for many states."""
        return order[np.searchsorted(ordered, wanted)]

    # An event that changes no state still moves tasks, but it adds nothing to the matrix.
    events = [event for event in piece.autoevents if event.increment.any()]
    rows, which = Matcher(events, piece.tops)(space.states)
    if len(rows) > MAX_ENTRIES:
        raise AreaFull(TRANSITION_MATRIX)
    increments = np.array([event.increment for event in events], np.int16).reshape(-1, len(piece.variables))
    columns = number(keys[rows] + fingerprints(increments)[which])
    moves = outline_lines(np.array([event.weight for event in events], np.int64)[which], rows, columns - rows)
    start_rows = number(fingerprints(np.array([event.where.low[0] for event in piece.start])))
    start = outline_lines(np.array([event.weight for event in piece.start]), start_rows, np.zeros_like(start_rows))

    values = arithmetic.evaluate()
    arithmetic.store(evaluated=True)
    check_range(values[moves.arithmetic])
    area = areas.acquire(TRANSITION_MATRIX, MatrixTable)
    table = area.root(MatrixTable)
    table.states = len(keys)
    table.outline, table.start = store_outline(area, moves, values), store_outline(area, start, values)


def check_range(rates: NDArray[np.float64]) -> None:
    """A rate below the 360's range is harmless only beside others that are far larger."""
    if len(rates) and rates.min() < hexfloat.SMALLEST and rates.max() < 1e30 * hexfloat.SMALLEST:
        raise Refusal("a rate works out below 5e-79, the smallest number of the 360. Use a longer unit of time.")
