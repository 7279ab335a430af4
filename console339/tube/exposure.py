"""How much of the beam falls on each pixel, kept up by adding the lines that came and subtracting those that went."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from console339.encodings import BRIGHTEST, SCREEN
from console339.frame import Frame, Piece
from console339.strokes import BLINK

# What a pixel's length of line receives at each intensity, as a share of FULL. Nobody recorded the real curve.
FULL = 1024
_CURRENT = np.array([0.004, 0.13, 0.26, 0.45, 0.60, 0.80, 1.05, 1.55], np.float32) * FULL
_SPOKES = np.array([(-x, -y, x, y, 0) for x, y in ((1.1, 0), (0.8, 0.8), (0, 1.1), (-0.8, 0.8))], np.float32)
# Lines are sampled in batches, which stay in the host's cache.
_BATCH = 12_000
_WORTH_A_FRESH_START = 8
_MOST_BATCHES_KEPT = 8

Segments = NDArray[np.float32]


class _Samples(NamedTuple):
    """Each falls in one of the `cells`, and has `shares` for a pixel and for those to its right, below and across."""

    cells: NDArray[np.intp]
    pixels: NDArray[np.intp]
    shares: list[NDArray[np.float32]]


class Exposure:
    """`energy` has a border of `margin` pixels. It holds whole numbers, so subtracting a line leaves no trace."""

    def __init__(self, size: int, side: int, margin: int) -> None:
        self.energy = np.zeros((side + 2 * margin, side + 2 * margin), np.float32)
        self._size = size
        self._margin = margin
        self._pieces: frozenset[Piece] = frozenset()
        self._blinked_off = False
        self._newest: tuple[frozenset[Piece], list[_Samples]] = (frozenset(), [])
        self._exposed = np.zeros((len(self.energy) // margin,) * 2, np.bool_)

    def show(self, frame: Frame, blinked_off: bool) -> NDArray[np.bool_]:
        """Expose just this frame. Gives a map of what changed, with one cell for each square of `margin` pixels."""
        pieces = frozenset(frame.pieces)
        came, went = pieces - self._pieces, self._pieces - pieces
        changed = np.zeros_like(self._exposed)
        (newest, samples), self._newest = self._newest, (frozenset(), [])
        # Starting afresh marks even what stayed as changed, so it pays only when little has.
        if len(went) > _WORTH_A_FRESH_START * (len(pieces) - len(came)):
            self.energy[:] = 0
            self._add(self._sampled(_showing(pieces, blinked_off)), np.add, changed)
            self._exposed, changed = changed, changed | self._exposed
        else:
            # In a drag, what goes in one frame is what came in the last.
            if newest <= went:
                went -= newest
                self._add(samples, np.subtract, changed)
            self._add(self._sampled(_showing(went, self._blinked_off)), np.subtract, changed)
            self._add_new(came, blinked_off, changed)
            if blinked_off != self._blinked_off:
                stayed = _showing(pieces - came, blinked_off=False)
                self._add(self._sampled(stayed[stayed[:, 4] >= BLINK]), np.subtract if blinked_off else np.add, changed)
            self._exposed |= changed
        self._pieces, self._blinked_off = pieces, blinked_off
        return changed

    def _add_new(self, came: frozenset[Piece], blinked_off: bool, changed: NDArray[np.bool_]) -> None:
        batches = self._sampled(_showing(came, blinked_off))
        first = list(islice(batches, _MOST_BATCHES_KEPT))
        self._add(chain(first, batches), np.add, changed)
        if len(first) < _MOST_BATCHES_KEPT:
            self._newest = (came, first)

    def _add(self, batches: Iterable[_Samples], operation: np.ufunc, changed: NDArray[np.bool_]) -> None:
        energy, width = self.energy.reshape(-1), len(self.energy)
        for cells, pixels, shares in batches:
            for offset, share in zip((0, 1, width, width + 1), shares, strict=True):
                operation.at(energy[offset:], pixels, share)
            changed.reshape(-1)[cells] = True

    def _sampled(self, segments: Segments) -> Iterator[_Samples]:
        if not len(segments):
            return
        zoom = np.float32(self._size / SCREEN)
        segments = _with_dots_widened(segments)
        x0, y0, x1, y1, look = segments.T
        x, y = (x0 + 0.5) * zoom + (self._margin - 0.5), (SCREEN - 0.5 - y0) * zoom + (self._margin - 0.5)
        dx, dy = (x1 - x0) * zoom, (y0 - y1) * zoom
        length = np.hypot(dx, dy)
        # One sample to a pixel along the longer axis gives an even line.
        counts = np.maximum(np.abs(dx), np.abs(dy)).astype(np.intp) + 1
        samples = counts.astype(np.float32)
        weight = _CURRENT[look.astype(np.intp) & BRIGHTEST] * length / samples
        lines = np.stack([x, y, dx / samples, dy / samples, weight])
        ends = np.cumsum(counts)
        cuts = [0, *np.searchsorted(ends, range(_BATCH, ends[-1], _BATCH)), len(counts)]
        for start, end in pairwise(cuts):
            yield self._shared_out(lines[:, start:end], counts[start:end])

    def _shared_out(self, lines: NDArray[np.float32], counts: NDArray[np.intp]) -> _Samples:
        """Share each sample of each line among the four pixels around it."""
        x, y, step_x, step_y, weight = np.repeat(lines, counts, axis=1)
        along = (np.arange(len(x)) - np.repeat(np.cumsum(counts) - counts, counts)).astype(np.float32) + 0.5
        width = len(self.energy)
        x = (x + step_x * along).clip(0, width - 2)
        y = (y + step_y * along).clip(0, width - 2)
        left, top = np.floor(x), np.floor(y)
        right_share = x - left
        lower = weight * (y - top)
        column, row = left.astype(np.int32), top.astype(np.int32)
        shares = []
        for share in (weight - lower, lower):
            right = share * right_share
            shares += [np.rint(share - right), np.rint(right)]
        cells = row // self._margin * len(self._exposed) + column // self._margin
        return _Samples(cells.astype(np.intp), (row * width + column).astype(np.intp), shares)


def _with_dots_widened(segments: Segments) -> Segments:
    """A lone dot has no neighbours to add to its light, so it is drawn as a tiny star, which blurs to a round spot."""
    lone = (segments[:, 0] == segments[:, 2]) & (segments[:, 1] == segments[:, 3])
    if not lone.any():
        return segments
    return np.concatenate([segments[~lone], *(segments[lone] + spoke for spoke in _SPOKES)])


def _showing(pieces: frozenset[Piece], blinked_off: bool) -> Segments:
    if not pieces:
        return np.zeros((0, 5), np.float32)
    segments = Frame(list(pieces)).segments
    return segments[segments[:, 4] < BLINK] if blinked_off else segments
