"""Sets of n-tuples as unions of rectangles, and their algebra (TR-14 4.6).

This is a set as a routine holds it while working on it. `sets.py` has its form in core.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

Bounds = NDArray[np.int16]
Indices = NDArray[np.int64]

_AT_ONCE = 20_000  # up to this many comparisons, one broadcast beats a loop over the dimensions
_CHUNK = 4_000_000


class RectangleSet:
    """Row i of `low` and `high` bounds rectangle i, both ends included. No two rectangles overlap."""

    __slots__ = ("high", "low")

    def __init__(self, low: Bounds, high: Bounds) -> None:
        self.low, self.high = low, high

    @classmethod
    def of(cls, *rectangles: Sequence[tuple[int, int]]) -> "RectangleSet":
        bounds = np.array(rectangles, np.int16)
        return cls(bounds[..., 0], bounds[..., 1])

    @classmethod
    def box(cls, tops: Bounds) -> "RectangleSet":
        """Every tuple from all zeros up to `tops`."""
        return cls(np.zeros((1, len(tops)), np.int16), tops[None])

    @classmethod
    def of_points(cls, points: NDArray[np.integer]) -> "RectangleSet":
        corners = points.astype(np.int16)
        return cls(corners, corners).rejoined()

    @classmethod
    def stack(cls, sets: Iterable["RectangleSet"]) -> "RectangleSet":
        """The rectangles of one or more sets together: their union, if the sets are disjoint."""
        sets = list(sets)
        return cls(np.concatenate([each.low for each in sets]), np.concatenate([each.high for each in sets]))

    def __len__(self) -> int:
        """The number of rectangles."""
        return len(self.low)

    def __getitem__(self, rows: slice | NDArray[np.bool_] | Indices) -> "RectangleSet":
        return RectangleSet(self.low[rows], self.high[rows])

    def __repr__(self) -> str:
        return f"RectangleSet.of(*{np.stack([self.low, self.high], 2).tolist()})"

    @property
    def dimension(self) -> int:
        return int(self.low.shape[1])

    def cardinality(self) -> int:
        """The number of tuples, which may be far too many for a machine word."""
        return int(np.prod((self.high - self.low + 1).astype(object), axis=1).sum())

    def points(self) -> Iterator[Bounds]:
        for low, high in zip(self.low.tolist(), self.high.tolist(), strict=True):
            for point in itertools.product(*(range(first, last + 1) for first, last in zip(low, high, strict=True))):
                yield np.array(point, np.int16)

    def bounding_box(self) -> "RectangleSet":
        return RectangleSet(self.low.min(0, keepdims=True), self.high.max(0, keepdims=True))

    def back_projected(self, increment: Bounds) -> "RectangleSet":
        """η(S, g): the tuples that `increment` carries into this set."""
        return RectangleSet(self.low - increment, self.high - increment)

    def overlaps(self, other: "RectangleSet") -> tuple[Indices, Indices]:
        """Each pair (one of ours, one of theirs) of rectangles that meet, in order."""
        if self.low.size * len(other) <= _AT_ONCE:
            meet = ((self.low[:, None] <= other.high) & (other.low <= self.high[:, None])).all(2)
            ours, theirs = np.nonzero(meet)
            return ours, theirs
        telling = (self.low.max(0) > other.high.min(0)) | (other.low.max(0) > self.high.min(0))
        their_low, their_high = other.low.T[telling], other.high.T[telling]
        found = []
        rows = max(1, _CHUNK // len(other))
        for first in range(0, len(self), rows):
            some = self[first : first + rows]
            meet = np.ones((len(some), len(other)), bool)
            for axis, (low, high) in enumerate(zip(some.low.T[telling], some.high.T[telling], strict=True)):
                meet &= low[:, None] <= their_high[axis]
                meet &= their_low[axis] <= high[:, None]
            found.append(np.flatnonzero(meet) + first * len(other))
        return np.divmod(np.concatenate(found), len(other))

    def common(self, other: "RectangleSet", ours: Indices, theirs: Indices) -> "RectangleSet":
        """The part that each of the pairs from `overlaps` has in common."""
        return RectangleSet(
            np.maximum(self.low[ours], other.low[theirs]), np.minimum(self.high[ours], other.high[theirs])
        )

    def meets(self, other: "RectangleSet") -> bool:
        return len(self.overlaps(other)[0]) > 0

    def __and__(self, other: "RectangleSet") -> "RectangleSet":
        return self.common(other, *self.overlaps(other)).rejoined()

    def __or__(self, other: "RectangleSet") -> "RectangleSet":
        return RectangleSet.stack([self, other.cut(self)]).rejoined()

    def __sub__(self, other: "RectangleSet") -> "RectangleSet":
        return self.cut(other).rejoined()

    def __mul__(self, other: "RectangleSet") -> "RectangleSet":
        """Every tuple of ours followed by every tuple of theirs (eq. 5.6)."""
        ours, theirs = np.divmod(np.arange(len(self) * len(other)), max(1, len(other)))
        return RectangleSet(
            np.hstack([self.low[ours], other.low[theirs]]), np.hstack([self.high[ours], other.high[theirs]])
        )

    def cut(self, other: "RectangleSet") -> "RectangleSet":
        """The difference, left in splinters. The rectangles of `other` may overlap one another."""
        rest = self
        for row in dict.fromkeys(other.overlaps(self)[0].tolist()):
            rest = rest._without(other.low[row], other.high[row])
            if not rest:
                break
        return rest

    def rejoined(self) -> "RectangleSet":
        """The same set, with neighbours that make a rectangle together joined."""
        joined = self
        while len(joined) > 1:
            before = len(joined)
            for axis in joined._promising_axes():
                joined = joined._joined_along(axis)
            if len(joined) == before:
                break
        return joined

    def _without(self, low: Bounds, high: Bounds) -> "RectangleSet":
        hit = np.asarray(((self.low <= high) & (low <= self.high)).all(1))
        if not hit.any():
            return self
        pieces = [self[~hit]]
        inner = self[hit]
        for axis in np.flatnonzero(((inner.low < low) | (inner.high > high)).any(0)).tolist():
            below, above = inner[inner.low[:, axis] < low[axis]], inner[inner.high[:, axis] > high[axis]]
            below.high[:, axis], above.low[:, axis] = low[axis] - 1, high[axis] + 1
            pieces += [below, above]
            np.maximum(inner.low[:, axis], low[axis], out=inner.low[:, axis])
            np.minimum(inner.high[:, axis], high[axis], out=inner.high[:, axis])
        return RectangleSet.stack(pieces)

    def _promising_axes(self) -> list[int]:
        """Where neighbours may lie. The widest axis comes first, which leaves the fewest rectangles."""
        if self.low.size * len(self) <= _AT_ONCE:
            alike = ((self.low[:, None] != self.low) | (self.high[:, None] != self.high)).sum(2) == 1
            ours, theirs = np.nonzero(alike)
            axes = np.flatnonzero((self.high[ours] + 1 == self.low[theirs]).any(0))
        else:
            axes = np.flatnonzero(self.low.max(0) > self.high.min(0))
        return list(axes[np.argsort(-self.high.max(0)[axes], kind="stable")].tolist()) if len(axes) else []

    def _joined_along(self, axis: int) -> "RectangleSet":
        elsewhere = self.low.astype(np.uint16) << 8 ^ self.high.astype(np.uint16)
        elsewhere[:, axis] = 0
        # Sorting by a hash brings candidates together; the comparison after it is exact.
        order = np.argsort(fingerprints(elsewhere) << np.uint64(10) | (self.low[:, axis] + 512).astype(np.uint64))
        touching = np.flatnonzero(self.high[order[:-1], axis] + 1 == self.low[order[1:], axis])
        before, after = order[touching], order[touching + 1]
        same = (self.low[before] == self.low[after]) & (self.high[before] == self.high[after])
        same[:, axis] = True
        opens = np.ones(len(self) + 1, bool)
        opens[touching[same.all(1)] + 1] = False
        if opens.all():
            return self
        joined = self[order[opens[:-1]]]
        joined.high[:, axis] = self.high[order[opens[1:]], axis]
        return joined


def fingerprints(rows: NDArray[np.integer]) -> NDArray[np.uint64]:
    """A 64-bit hash of each row. It is linear: the hash of a state plus an increment is the sum of their hashes."""
    hashes: NDArray[np.uint64] = rows.astype(np.uint64) @ _weights(rows.shape[1])
    return hashes


@cache
def _weights(count: int) -> NDArray[np.uint64]:
    """Fixed odd numbers with no pattern (the SplitMix64 mixer), so that core comes out the same on every run."""
    mixed = np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ mixed >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ mixed >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    weights: NDArray[np.uint64] = mixed ^ mixed >> np.uint64(31) | np.uint64(1)
    return weights
