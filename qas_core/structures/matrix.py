"""The matrix area: the transition intensities in outline form, and where the chain starts (TR-14 6.2)."""

import numpy as np

from emulator.areas import Areas
from emulator.fields import Pointer, Word
from emulator.grades import modern_aid, reconstructed
from emulator.layout import Record
from emulator.memory import CoreError
from qas_core.areas import TRANSITION_MATRIX
from qas_core.structures.chain import Chain
from qas_core.structures.outline import OutlineBlock, read_entries
from qas_core.structures.states import MAX_STATES


class MatrixTable(Record):
    """The root of the matrix area."""

    source = reconstructed("TR-14 6.3")
    states = Word("how many rows and columns")
    outline = Pointer("Q, the intensities off the diagonal (eq. 7.3)", "OutlineBlock", owns=True)
    start = Pointer(
        "the probability of starting in each state, as a matrix of one column",
        "OutlineBlock",
        modern_aid("TR-14 has no start state"),
        owns=True,
    )


def read_chain(areas: Areas) -> Chain:
    table = areas[TRANSITION_MATRIX].root(MatrixTable)
    size = table.states
    moves, start = (read_entries(OutlineBlock(areas.memory, at)) for at in (table.outline, table.start))
    columns = (moves.rows + moves.offsets) & 0xFFFF
    outside = (len(at) and not 0 <= at.min() <= at.max() < size for at in (moves.rows, columns, start.rows))
    if size > MAX_STATES or not len(start.rows) or any(outside):
        raise CoreError("the matrix outline refers to a state that is not there")
    chances = np.bincount(start.rows, start.values, size)
    return Chain(size, moves.rows, columns, moves.values, chances / chances.sum())
