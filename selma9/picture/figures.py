"""The stuff of a picture. A figure becomes a display subroutine, and a piece is one call of it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from console339 import font
from selma9.network.diagram import Point
from selma9.paper.geometry import Box

FAINTEST, FAINT, DIM, MEDIUM, NORMAL, STRONG, BRIGHT = range(1, 8)
# Each size of letter takes its own room in core, so there are few.
TINY, SMALL, BODY, LARGE = 12, 14, 16, 20
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0

Stroke = tuple[tuple[int, int], ...]


class Text(NamedTuple):
    """The place is the left end of the baseline."""

    string: str
    x: int
    y: int
    size: int

    @property
    def box(self) -> Box:
        return Box(self.x, self.y - font.descent(self.size), self.x + width(self.string, self.size), self.y + self.size)


@dataclass(frozen=True, slots=True)
class Figure:
    """It is looked up in every frame, so it keeps its hash."""

    strokes: tuple[Stroke, ...] = ()
    texts: tuple[Text, ...] = ()
    _hash: int = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_hash", hash((self.strokes, self.texts)))

    def __hash__(self) -> int:
        return self._hash


class Target(NamedTuple):
    """What the pen can point at."""

    kind: str
    number: int = 0
    part: str | int = ""


class Piece(NamedTuple):
    """`aim` is where a pen should go to point at it, from (x, y). `about` says what it is, for the curious."""

    figure: Figure
    x: int
    y: int
    intensity: int = NORMAL
    blink: bool = False
    target: Target | None = None
    aim: tuple[int, int] = (0, 0)
    about: str = ""

    @property
    def spot(self) -> tuple[int, int]:
        return self.x + self.aim[0], self.y + self.aim[1]

    @property
    def box(self) -> Box:
        """Where its first words lie."""
        left, bottom, right, top = _box_of(self.figure.texts[0])
        return Box(left + self.x, bottom + self.y, right + self.x, top + self.y)

    def moved(self, across: int, up: int) -> "Piece":
        figure, x, y, intensity, blink, target, aim, about = self
        return Piece(figure, x + across, y + up, intensity, blink, target, aim, about)


width = lru_cache(4096)(font.width)
fit = lru_cache(4096)(font.fit)


@lru_cache(4096)
def _box_of(text: Text) -> Box:
    return text.box


def strokes(lines: Iterable[Sequence[Point]], scale: float = 1, origin: Point = (0, 0)) -> tuple[Stroke, ...]:
    x0, y0 = origin
    return tuple([tuple([(round((x - x0) * scale), round((y - y0) * scale)) for x, y in line]) for line in lines])


def text(string: str, x: float, y: float, size: int, align: float = LEFT) -> Text:
    return Text(string, round(x - align * width(string, size)), round(y), size)


def fitted(string: str, room: float, *sizes: int) -> tuple[str, int]:
    """The first size at which the string has room; failing all, the last, with the string cut short."""
    size = next((size for size in sizes if width(string, size) <= room), sizes[-1])
    return fit(string, size, int(room)), size


def writing(string: str, x: float, y: float, size: int, align: float = LEFT, intensity: int = NORMAL) -> Piece:
    placed = text(string, x, y, size, align)
    return Piece(Figure((), (Text(string, 0, 0, size),)), placed.x, placed.y, intensity)


def sketch(lines: Sequence[Sequence[Point]], intensity: int = NORMAL) -> Piece:
    """Lines given in the tube's coordinates. Equal shapes make equal figures, and so share a subroutine."""
    x, y = (round(each) for each in lines[0][0]) if lines else (0, 0)
    return Piece(Figure(strokes(lines, origin=(x, y))), x, y, intensity)


def circle(radius: float, centre: Point = (0, 0), sides: int = 24) -> list[Point]:
    turns = (2 * math.pi * step / sides for step in range(sides + 1))
    return [(centre[0] + radius * math.cos(turn), centre[1] + radius * math.sin(turn)) for turn in turns]


def disc(radius: float, centre: Point = (0, 0)) -> list[Point]:
    """A beam cannot fill, so it scribbles."""
    line: list[Point] = []
    rows = max(round(radius), 2)
    for row in range(rows + 1):
        y = radius * (2 * row / rows - 1)
        x = math.sqrt(max(radius**2 - y**2, 0)) * (-1) ** row
        line += [(centre[0] - x, centre[1] + y), (centre[0] + x, centre[1] + y)]
    return line


def rectangle(box: Box, corner: float = 0) -> list[Point]:
    left, bottom, right, top = box
    if not corner:
        return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
    return [
        *((left + corner, bottom), (right - corner, bottom), (right, bottom + corner), (right, top - corner)),
        *((right - corner, top), (left + corner, top), (left, top - corner), (left, bottom + corner)),
        (left + corner, bottom),
    ]


def brackets(box: Box, arm: float = 10) -> list[list[Point]]:
    corners = (
        (x, y, dx, dy)
        for x, dx in ((box.left, arm), (box.right, -arm))
        for y, dy in ((box.bottom, arm), (box.top, -arm))
    )
    return [[(x + dx, y), (x, y), (x, y + dy)] for x, y, dx, dy in corners]


def dotted(lines: Iterable[Sequence[Point]], dash: float = 2, period: float = 9) -> list[list[Point]]:
    dashes: list[list[Point]] = []
    for (x0, y0), (x1, y1) in (segment for line in lines for segment in pairwise(line)):
        length = math.hypot(x1 - x0, y1 - y0)
        for step in range(math.ceil(length / period)):
            ends = (step * period / length, min((step * period + dash) / length, 1))
            dashes.append([(x0 + (x1 - x0) * end, y0 + (y1 - y0) * end) for end in ends])
    return dashes


def arrowhead(behind: Point, tip: Point, length: float) -> list[Point]:
    distance = math.dist(behind, tip) or 1
    dx, dy = (tip[0] - behind[0]) / distance * length, (tip[1] - behind[1]) / distance * length
    return [(tip[0] - dx - 0.4 * dy, tip[1] - dy + 0.4 * dx), tip, (tip[0] - dx + 0.4 * dy, tip[1] - dy - 0.4 * dx)]
