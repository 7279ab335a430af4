"""A stroke is a run of dots along one vector.

A vector of (dx, dy) has max(|dx|, |dy|) dots, numbered from 1: the beam steps, then lights. A halt or an edge cuts it
into strokes, each holding dots `first` to `last`. A single point is a vector of no length, with one dot.
"""

from bisect import bisect_left
from collections.abc import Callable

# x and y of the vector's start, dx, dy, first, last, scale code, look
Stroke = tuple[int, int, int, int, int, int, int, int]

# A look is an intensity, plus BLINK; or DARK.
BLINK = 0o10
DARK = -1


def dot(x: int, y: int, dx: int, dy: int, scale: int, number: int) -> tuple[int, int]:
    """Where a vector's dot falls: on the raster point nearest the true line, then spread by the scale."""
    dots = max(abs(dx), abs(dy), 1)
    across = (2 * number * abs(dx) + dots) // (2 * dots) << scale
    up = (2 * number * abs(dy) + dots) // (2 * dots) << scale
    return x - across if dx < 0 else x + across, y - up if dy < 0 else y + up


def first_where(first: int, last: int, holds: Callable[[int], bool]) -> int:
    """The first dot for which something holds that then goes on holding; `last + 1` if there is none."""
    return first + bisect_left(range(first, last + 1), True, key=holds)


def clip(stroke: Stroke, side: int) -> Stroke | None:
    """The part of a stroke with x and y both below `side`."""
    x, y, dx, dy, first, last, scale, look = stroke
    for axis, delta in enumerate((dx, dy)):

        def beyond(number: int, axis: int = axis) -> bool:
            return dot(x, y, dx, dy, scale, number)[axis] >= side

        if delta < 0:
            first = first_where(first, last, lambda number: not beyond(number))
        else:
            last = first_where(first, last, beyond) - 1
    return (x, y, dx, dy, first, last, scale, look) if first <= last else None
