"""How much of the beam falls on each pixel, kept up by adding the lines that came and subtracting those that went."""

from functools import lru_cache
from itertools import pairwise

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

Segments = NDArray[np.float32]


class Exposure:
    """`energy` has a border of `margin` pixels. It holds whole numbers, so subtracting a line leaves no trace."""

    def __init__(self, size: int, side: int, margin: int) -> None:
        self.energy = np.zeros((side + 2 * margin, side + 2 * margin), np.float32)
        self._size = size
        self._margin = margin
        self._pieces: frozenset[Piece] = frozenset()
        self._blinked_off = False
        self._exposed = np.zeros((len(self.energy) // margin,) * 2, np.bool_)

    def show(self, frame: Frame, blinked_off: bool) -> NDArray[np.bool_]:
        """Expose just this frame. Gives a map of what changed, with one cell for each square of `margin` pixels."""
        pieces = frozenset(frame.pieces)
        came, went = pieces - self._pieces, self._pieces - pieces
        changed = np.zeros_like(self._exposed)
        # Starting afresh marks even what stayed as changed, so it pays only when little has.
        if len(went) > _WORTH_A_FRESH_START * (len(pieces) - len(came)):
            self.energy[:] = 0
            self._expose(_showing(pieces, blinked_off), 1, changed)
            self._exposed, changed = changed, changed | self._exposed
        else:
            self._expose(_showing(came, blinked_off), 1, changed)
            self._expose(_showing(went, self._blinked_off), -1, changed)
            if blinked_off != self._blinked_off:
                stayed = _showing(pieces - came, blinked_off=False)
                self._expose(stayed[stayed[:, 4] >= BLINK], -1 if blinked_off else 1, changed)
            self._exposed |= changed
        self._pieces, self._blinked_off = pieces, blinked_off
        return changed

    def _expose(self, segments: Segments, sign: int, changed: NDArray[np.bool_]) -> None:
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
        lines = np.stack([x, y, dx / samples, dy / samples, weight * sign])
        ends = np.cumsum(counts)
        cuts = [0, *np.searchsorted(ends, range(_BATCH, ends[-1], _BATCH)), len(counts)]
        for start, end in pairwise(cuts):
            self._scatter(lines[:, start:end], counts[start:end], changed)

    def _scatter(self, lines: NDArray[np.float32], counts: NDArray[np.intp], changed: NDArray[np.bool_]) -> None:
        """Share each sample of each line among the four pixels around it."""
        x, y, step_x, step_y, weight = np.repeat(lines, counts, axis=1)
        along = (np.arange(len(x)) - np.repeat(np.cumsum(counts) - counts, counts)).astype(np.float32) + 0.5
        width = len(self.energy)
        x = np.clip(x + step_x * along, 0, width - 2)
        y = np.clip(y + step_y * along, 0, width - 2)
        left, top = np.floor(x), np.floor(y)
        right_share = x - left
        lower = weight * (y - top)
        column, row = left.astype(np.int32), top.astype(np.int32)
        pixel = row.astype(np.intp) * width + column
        energy = self.energy.reshape(-1)
        for offset, share in ((0, weight - lower), (width, lower)):
            right = share * right_share
            np.add.at(energy[offset:], pixel, np.rint(share - right))
            np.add.at(energy[offset + 1 :], pixel, np.rint(right))
        changed.reshape(-1)[row // self._margin * len(changed) + column // self._margin] = True


def _with_dots_widened(segments: Segments) -> Segments:
    """A lone dot has no neighbours to add to its light, so it is drawn as a tiny star, which blurs to a round spot."""
    lone = (segments[:, 0] == segments[:, 2]) & (segments[:, 1] == segments[:, 3])
    if not lone.any():
        return segments
    return np.concatenate([segments[~lone], *(segments[lone] + spoke for spoke in _SPOKES)])


# In a drag, what goes in one frame is what came in the last.
@lru_cache(maxsize=4)
def _showing(pieces: frozenset[Piece], blinked_off: bool) -> Segments:
    segments = Frame(list(pieces)).segments
    return segments[segments[:, 4] < BLINK] if blinked_off else segments
