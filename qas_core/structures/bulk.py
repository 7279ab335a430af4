"""Storing and loading the members of many rings at once, since a closed network has tens of thousands."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from emulator.areas import Area
from emulator.layout import HEAD_MARK, ring_words
from emulator.memory import ADDRESS_MASK, Addresses, Memory

Rows = NDArray[np.uint8]

_MANY_RINGS = 24
_MOST_STEPS = 512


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
        walk = _walk_together if len(heads) >= _MANY_RINGS else _walk_in_turn
        addresses, counts = walk(self.memory, np.asarray(heads, np.int64))
        ends = list(accumulate(counts))
        return addresses, self.blocks(addresses, length), list(map(slice, [0, *ends], ends))

    def free(self, area: Area) -> None:
        if self._blocks:
            lengths = np.repeat([length for _, length in self._blocks], [len(found) for found, _ in self._blocks])
            area.free_many(np.concatenate([found for found, _ in self._blocks]), lengths)
            self._blocks.clear()


def _walk_in_turn(memory: Memory, heads: Addresses) -> tuple[Addresses, list[int]]:
    """The members of all the rings, and how many each has."""
    rings = [ring_words(memory, head) for head in heads.tolist()]
    return np.array([word for ring in rings for word in ring], np.int64), list(map(len, rings))


def _walk_together(memory: Memory, heads: Addresses) -> tuple[Addresses, list[int]]:
    """One step along every ring at a time. The few that are long, or broken, are left to be walked in turn."""
    rings, here = np.arange(len(heads)), _words(memory, heads) & ADDRESS_MASK
    steps: list[tuple[Addresses, Addresses]] = []
    while True:
        going = here != heads[rings]
        rings, here = rings[going], here[going]
        if len(rings) < _MANY_RINGS or len(steps) == _MOST_STEPS or (here > ADDRESS_MASK).any():
            break
        steps.append((rings, here))
        here = _words(memory, here)
    rest, counts = _walk_in_turn(memory, heads[rings])
    owners, members = (np.concatenate([here[:0], *(step[column] for step in steps)]) for column in (0, 1))
    finished = ~np.isin(owners, rings)
    owners = np.concatenate([owners[finished], np.repeat(rings, np.array(counts, np.int64))])
    members = np.concatenate([members[finished], rest])
    return members[np.argsort(owners, kind="stable")], np.bincount(owners, minlength=len(heads)).tolist()


def _words(memory: Memory, addresses: Addresses) -> Addresses:
    return memory.gather(addresses, 4).view(">u4")[:, 0].astype(np.int64)


def store_rings(
    area: Area, heads: Addresses | Sequence[int], counts: Sequence[int], rows: Rows, top: int = HEAD_MARK >> 24
) -> Addresses:
    """Make each head, with `top` as its top byte, a ring of the next `counts` of `rows`. Gives their addresses."""
    heads, sizes = np.asarray(heads, np.int64), np.asarray(counts, np.int64)
    if not len(rows):
        area.memory.scatter(heads, as_words(heads | top << 24))
        return heads[:0]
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
