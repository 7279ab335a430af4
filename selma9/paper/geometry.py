"""Sizes on the paper, in the units of `at=`, which are the tube's own at a scale of 1. Up is positive."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from selma9.network.diagram import Point

GRID = 20
PORT_REACH = 40
PORT_SPACING = 40
HALF_HEIGHT = 28
# An element with its name above and its answers below, and room for an arrow to pass.
PITCH = 160
ROOM_ABOVE, ROOM_BELOW, ROOM_BESIDE = 56, 80, 72


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top

    def encloses(self, other: "Box") -> bool:
        return self.holds((other.left, other.bottom)) and self.holds((other.right, other.top))

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def nearest(self, point: Point) -> Point:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.bottom), self.top)


def box_around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def on_grid(point: Point) -> tuple[int, int]:
    return round(point[0] / GRID) * GRID, round(point[1] / GRID) * GRID


def port_heights(count: int) -> list[int]:
    """Where the ports on one side lie, above and below the element's centre, top first."""
    return [(count - 1 - 2 * index) * PORT_SPACING // 2 for index in range(count)]


def length_of(line: Sequence[Point]) -> float:
    return sum(math.dist(*stretch) for stretch in pairwise(line))


def along(line: Sequence[Point], fraction: float) -> Point:
    lengths = [math.dist(*stretch) for stretch in pairwise(line)]
    left = fraction * sum(lengths)
    for ((x0, y0), (x1, y1)), length in zip(pairwise(line), lengths, strict=True):
        if left <= length and length:
            return x0 + (x1 - x0) * left / length, y0 + (y1 - y0) * left / length
        left -= length
    return line[-1]


def clipped(line: Sequence[Point], box: Box) -> list[list[Point]]:
    """The parts of a line that lie in the box. The 339 scissors only at the edge of the tube."""
    left, bottom, right, top = box
    sides = [(x < left) | (x > right) << 1 | (y < bottom) << 2 | (y > top) << 3 for x, y in line]
    if not any(sides):
        return [list(line)]
    parts: list[list[Point]] = []
    for (start, end), (start_side, end_side) in zip(pairwise(line), pairwise(sides), strict=True):
        if start_side & end_side:
            continue
        if inside := _clipped_segment(start, end, box) if start_side or end_side else (start, end):
            if parts and parts[-1][-1] == inside[0]:
                parts[-1].append(inside[1])
            else:
                parts.append(list(inside))
    return parts


def _clipped_segment(start: Point, end: Point, box: Box) -> tuple[Point, Point] | None:
    (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
    enters, leaves = 0.0, 1.0
    for origin, change, low, high in ((x, dx, box.left, box.right), (y, dy, box.bottom, box.top)):
        if change:
            first, last = sorted(((low - origin) / change, (high - origin) / change))
            enters, leaves = max(enters, first), min(leaves, last)
        elif not low <= origin <= high:
            return None
    if enters >= leaves:
        return None
    return (x + dx * enters, y + dy * enters), (x + dx * leaves, y + dy * leaves)
