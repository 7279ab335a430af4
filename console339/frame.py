"""What the beam lit, as dots for a test and as lines for a picture."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from console339.encodings import BRIGHTEST, SCREEN
from console339.strokes import BLINK, DARK, Stroke, clip, dot

# Packed strokes, and how far across and up to move them. A subroutine's strokes are packed once and placed often.
Piece = tuple[bytes, int, int]

_STROKE_BYTES = 8 * array("i").itemsize
# From this scale code on, the dots of a vector are too far apart to merge into a line.
_DOTTED_SCALE = 2


class Line(NamedTuple):
    """A lit line on the screen. A lone dot has both ends the same."""

    x0: float
    y0: float
    x1: float
    y1: float
    intensity: int
    blink: bool


def lines_of(stroke: Stroke) -> list[Line]:
    """What one stroke shows on the screen. Ends lie on the true line, so the strokes of one vector join exactly."""
    x, y, dx, dy, first, last, scale, look = stroke
    if look == DARK:
        return []
    if max(x, y, x + (dx << scale), y + (dy << scale)) >= SCREEN:
        if (part := clip(stroke, SCREEN)) is None:
            return []
        first, last = part[4:6]
    intensity, blink = look & BRIGHTEST, bool(look & BLINK)
    if scale >= _DOTTED_SCALE:
        places = (dot(x, y, dx, dy, scale, number) for number in range(first, last + 1))
        return [Line(*place, *place, intensity, blink) for place in places]
    dots = max(abs(dx), abs(dy), 1)
    begin, end = (first - 1 << scale) / dots, (last << scale) / dots
    return [Line(x + dx * begin, y + dy * begin, x + dx * end, y + dy * end, intensity, blink)]


def pack(strokes: Iterable[Stroke]) -> bytes:
    return array("i", chain.from_iterable(stroke for stroke in strokes if stroke[7] != DARK)).tobytes()


def joined(pieces: Sequence[Piece]) -> Piece:
    return _placed(pieces).tobytes(), 0, 0


def _placed(pieces: Sequence[Piece]) -> NDArray[np.int32]:
    packed, across, up = zip(*pieces, strict=True)
    rows = np.frombuffer(bytearray().join(packed), np.int32).reshape(-1, 8)
    counts = np.fromiter(map(len, packed), np.intp) // _STROKE_BYTES
    rows[:, 0] += np.array(across, np.int32).repeat(counts)
    rows[:, 1] += np.array(up, np.int32).repeat(counts)
    return rows


class Frame:
    """The light of one pass through the display file, which took `duration` microseconds at the 339's own speed."""

    def __init__(self, pieces: Sequence[Piece] = (), duration: int = 0) -> None:
        self.pieces = pieces
        self.duration = duration

    def points(self) -> set[tuple[int, int]]:
        """Every raster point that was lit."""
        return {
            dot(x, y, dx, dy, scale, number)
            for x, y, dx, dy, first, last, scale, _ in self.strokes.tolist()
            for number in range(first, last + 1)
        }

    def lines(self) -> list[Line]:
        return [line for stroke in self.strokes.tolist() for line in lines_of(stroke)]

    @cached_property
    def strokes(self) -> NDArray[np.int32]:
        """One row for each stroke on the screen. What was drawn elsewhere on the paper is cut away."""
        if not self.pieces:
            return np.zeros((0, 8), np.int32)
        rows = _placed(self.pieces)
        x, y, dx, dy, _, _, scale, _ = rows.T
        end_x, end_y = x + (dx << scale), y + (dy << scale)
        inside = np.maximum(np.maximum(x, end_x), np.maximum(y, end_y)) < SCREEN
        if inside.all():
            return rows
        crossing = ~inside & (np.minimum(x, end_x) < SCREEN) & (np.minimum(y, end_y) < SCREEN)
        parts = [part for stroke in rows[crossing].tolist() if (part := clip(stroke, SCREEN))]
        return np.concatenate([rows[inside], np.array(parts, np.int32).reshape(-1, 8)])

    @cached_property
    def segments(self) -> NDArray[np.float32]:
        """The same as `lines`, for the tube, which needs them faster: rows of x0, y0, x1, y1, look."""
        dotted = self.strokes[:, 6] >= _DOTTED_SCALE
        x, y, dx, dy, first, last, scale, look = (self.strokes[~dotted] if dotted.any() else self.strokes).T
        dots = np.maximum(np.maximum(np.abs(dx), np.abs(dy)), 1)
        begin, end = (first - 1) / dots, last / dots
        dx, dy = dx << scale, dy << scale
        rows = np.stack([x + dx * begin, y + dy * begin, x + dx * end, y + dy * end, look], axis=1, dtype=np.float32)
        if dotted.any():
            rows = np.concatenate([rows, _dots(self.strokes[dotted])])
        return rows


def _dots(strokes: NDArray[np.int32]) -> NDArray[np.float32]:
    rows = [
        (*dot(x, y, dx, dy, scale, number) * 2, look)
        for x, y, dx, dy, first, last, scale, look in strokes.tolist()
        for number in range(first, last + 1)
    ]
    return np.array(rows, np.float32)
