"""Sets of n-tuples in core (TR-14 4.6): a head word with the dimension, and a ring of rectangle blocks."""

from collections.abc import Sequence

import numpy as np

from emulator.areas import Area
from emulator.fields import Byte, RingLink
from emulator.grades import documented
from emulator.layout import Record, Tail
from emulator.memory import Addresses, CoreError
from qas_core.structures.bulk import Loader, store_rings
from qas_core.structures.rectangles import RectangleSet

MAX_DIMENSION = 255
SET_HEAD = documented("TR-14 4.6")


class BoundsPair(Record):
    """A rectangle's extent in one dimension."""

    source = documented("TR-14 4.6")
    low = Byte("the lower bound")
    high = Byte("the upper bound")


class RectangleBlock(Record):
    """One rectangle of a set of n-tuples: n + 2 halfwords, rounded to words."""

    source = BoundsPair.source
    ring = RingLink("the set's next rectangle")
    tail = Tail("one pair of bounds for each dimension", BoundsPair)


def store_sets(area: Area, heads: Addresses | Sequence[int], sets: Sequence[RectangleSet]) -> None:
    """Store sets of one dimension, each at its head word."""
    if not sets:
        return
    together = RectangleSet.stack(sets)
    rows = RectangleBlock.pack(len(together), together.dimension)
    first, end = RectangleBlock.size, RectangleBlock.size + 2 * together.dimension
    rows[:, first:end:2], rows[:, first + 1 : end : 2] = together.low, together.high
    store_rings(area, heads, [len(each) for each in sets], rows, top=together.dimension)


def load_sets(loader: Loader, heads: Addresses | Sequence[int], dimension: int) -> list[RectangleSet]:
    _, rows, shares = loader.rings(heads, RectangleBlock.length_for(dimension))
    bounds = rows[:, RectangleBlock.size : RectangleBlock.size + 2 * dimension]
    together = RectangleSet(bounds[:, 0::2].astype(np.int16), bounds[:, 1::2].astype(np.int16))
    if not dimension or (together.low > together.high).any():
        raise CoreError("a set of states has a rectangle that is inside out")
    return [together[share] for share in shares]
