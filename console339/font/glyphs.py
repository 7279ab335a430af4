"""A letter at one size, fitted to the raster, as the words of a display subroutine."""

import math
from functools import lru_cache

from console339 import words
from console339.font.outlines import CAPITAL_HEIGHT, Knot, outline

_LEFT_BEARING = 2
# The weight that makes a conic inside a right angle a quarter of an ellipse.
_ROUNDNESS = math.sqrt(0.5)

Point = tuple[int, int]


@lru_cache(maxsize=8192)
def advance(character: str, size: int) -> int:
    return _nearest(outline(character).advance * size / CAPITAL_HEIGHT)


@lru_cache(maxsize=4096)
def subroutine(character: str, size: int) -> tuple[int, ...]:
    """From the left end of the letter's baseline to the right end."""
    moves: list[words.Move] = []
    x, y = 0, 0
    for stroke in polylines(character, size):
        for index, (to_x, to_y) in enumerate(stroke):
            if (to_x, to_y) != (x, y):
                moves.append((to_x - x, to_y - y, index > 0))
            x, y = to_x, to_y
    moves.append((advance(character, size) - x, -y, False))
    return (*words.path(moves), *words.pop())


def polylines(character: str, size: int) -> list[list[Point]]:
    return [_flatten(stroke, size / CAPITAL_HEIGHT) for stroke in outline(character).strokes]


def _flatten(stroke: tuple[Knot, ...], scale: float) -> list[Point]:
    fitted = [(_nearest(_LEFT_BEARING * scale) + _nearest(x * scale), _nearest(y * scale)) for x, y, _ in stroke]
    points: list[Point] = []
    for index, knot in enumerate(stroke):
        points += _curve(*fitted[index - 1 : index + 2]) if knot.corner else [fitted[index]]
    return points


def _curve(start: Point, corner: Point, end: Point) -> list[Point]:
    """The points between a curve's ends. They are rounded about the corner, so that mirrored curves stay mirrored."""
    length = math.dist(start, corner) + math.dist(corner, end)
    if length < 4:
        return []
    pieces = 2 if length < 7.5 else max(3, round(math.sqrt(length) * 0.8))
    points = []
    for piece in range(1, pieces):
        t = piece / pieces
        total = (1 - t) ** 2 + 2 * _ROUNDNESS * t * (1 - t) + t**2
        x, y = (
            corner[axis]
            + _nearest(((1 - t) ** 2 * (start[axis] - corner[axis]) + t**2 * (end[axis] - corner[axis])) / total)
            for axis in (0, 1)
        )
        points.append((x, y))
    return points


def _nearest(value: float) -> int:
    return int(value + math.copysign(0.5, value))
