"""Storing and loading the members of many rings at once, since a closed network has tens of thousands."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from emulator.areas import Area
from emulator.layout import HEAD_MARK, ring_words
from emulator.memory import Addresses, Memory

Rows = NDArray[np.uint8]


class Loader:
    """Reads blocks from core and remembers them, so that all can be freed when they are replaced."""

    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self._blocks: list[tuple[Addresses, int]] = []

    def blocks(self, addresses: Addresses, length: int) -> Rows:
        self._blocks.append((addresses, length))
        return self.memory.gather(addresses, length)

    def rings(self, heads: Addresses | Sequence[int], length: int) -> tuple[Addresses, Rows, list[slice]]:
        """The address and bytes of every member, and which of them each ring has. A member starts with its link."""
        words: list[int] = []
        shares = []
        for head in np.asarray(heads).tolist():
            first = len(words)
            words += ring_words(self.memory, head)
            shares.append(slice(first, len(words)))
        addresses = np.array(words, np.int64)
        return addresses, self.blocks(addresses, length), shares

    def free(self, area: Area) -> None:
        if self._blocks:
            lengths = np.repeat([length for _, length in self._blocks], [len(found) for found, _ in self._blocks])
            area.free_many(np.concatenate([found for found, _ in self._blocks]), lengths)
            self._blocks.clear()


def store_rings(
    area: Area, heads: Addresses | Sequence[int], counts: Sequence[int], rows: Rows, top: int = HEAD_MARK >> 24
) -> Addresses:
    """Make each head, with `top` as its top byte, a ring of the next `counts` of `rows`. Gives their addresses."""
    heads, sizes = np.asarray(heads, np.int64), np.asarray(counts, np.int64)
    addresses = area.get_many(rows.shape[1], len(rows))
    ends, filled = np.cumsum(sizes), sizes > 0
    following, first = np.empty_like(addresses), heads.copy()
    following[:-1] = addresses[1:]
    following[ends[filled] - 1] = heads[filled]
    first[filled] = addresses[(ends - sizes)[filled]]
    rows[:, :4] = as_words(following)
    area.memory.scatter(addresses, rows)
    area.memory.scatter(heads, as_words(first | top << 24))
    return addresses


def as_words(values: Addresses) -> Rows:
    return values.astype(">u4").view(np.uint8).reshape(-1, 4)
