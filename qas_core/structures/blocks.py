"""Finding the blocks of a matrix outline: runs of equal elements at equal steps, and runs of such runs (TR-14 6.2).

TR-14 6.3 derives blocks from rectangles and then treats each crossing between rectangles by itself. Looking for the
runs in arrays of state numbers covers both, and also a closed network, where nearly every state is a rectangle.
"""

import numpy as np

from qas_core.structures.outline import BLOCK_LINE, INDEXING_LINE, VALUE_LINE, Lines
from qas_core.structures.rectangles import Indices

MAX_DEPTH = 4
_MAX_REPEATS = 256
_NO_STEP = 1 << 20


def outline_lines(arithmetic: Indices, rows: Indices, offsets: Indices) -> Lines:
    """The outline of elements given by their line of arithmetic, row (from 0) and offset."""
    # The offset keeps its sign here, so that no block's columns wrap round part of the way through.
    keys = np.sort((arithmetic << 17 | offsets & 0x1FFFF) << 16 | rows)
    heads, rows = keys >> 16, keys & 0xFFFF
    kinds, nests = heads, np.zeros((len(keys), 0), np.int64)
    while len(rows) and nests.shape[1] < MAX_DEPTH:
        firsts, repeats, steps = _runs(kinds, rows)
        if len(firsts) == len(rows):
            break
        # Blocks can repeat as one only if they are alike in all but their first row.
        ranks = np.cumsum(np.diff(kinds, prepend=kinds[0]) != 0)[firsts]
        kinds = (ranks << 9 | repeats) << 16 | steps
        order = np.argsort(kinds, kind="stable")
        nests = np.column_stack([nests[firsts], repeats << 16 | steps])[order]
        heads, rows, kinds = heads[firsts][order], rows[firsts][order], kinds[order]
    return _assemble(heads, rows, nests)


def _runs(kinds: Indices, rows: Indices) -> tuple[Indices, Indices, Indices]:
    """Where each run starts, its length, and its step. A row goes with the nearer of its neighbours."""
    gaps = np.diff(rows)
    gaps[(kinds[1:] != kinds[:-1]) | (gaps == 0)] = _NO_STEP
    around = np.concatenate([[_NO_STEP], gaps, [_NO_STEP]])
    opens = np.concatenate([[True], (gaps == _NO_STEP) | (gaps > around[:-2]) | (gaps > around[2:])])
    places = np.arange(len(rows))
    opens |= (places - np.maximum.accumulate(places * opens)) % _MAX_REPEATS == 0
    firsts = np.flatnonzero(opens)
    repeats = np.diff(firsts, append=len(rows))
    return firsts, repeats, np.where(repeats > 1, around[firsts + 1], 0)


def _assemble(heads: Indices, rows: Indices, nests: Indices) -> Lines:
    """Lay the lines out as a table with a row for each block, and keep the cells that are needed."""
    arithmetic = heads >> 17
    new_value = np.diff(arithmetic, prepend=-1) != 0
    nests = np.sort(nests, axis=1)[:, ::-1]  # the most repeats first, for the innermost loop (6.3)
    words = np.column_stack(
        [np.zeros_like(rows), (rows + 1) << 16 | heads & 0xFFFF, INDEXING_LINE << 24 | nests & 0xFFFFFF]
    )
    needed = np.column_stack([new_value, np.ones_like(new_value), nests >> 16 > 1])
    codes = np.array([VALUE_LINE, BLOCK_LINE] + [INDEXING_LINE] * nests.shape[1], np.uint8)
    return Lines(words[needed], np.broadcast_to(codes, words.shape)[needed], arithmetic[new_value])
