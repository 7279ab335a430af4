"""A page with a network's title, its drawing, and beneath that any warnings and the table of results."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from museum.charts.chart import Dot, Label, Line, Mark, Picture
from museum.export.drawing import ANSWER
from museum.export.lettering import FAINT, INK, text_width, wrapped
from qas_core.reporting.answers import Answers, Result
from qas_core.reporting.text import figure

_WARNING, _RULE = "#a4161a", "#d0d0d0"
_MARGIN, _GAP = 24, 16
_TITLE, _BODY, _ROW = 20, 13, 20
_NARROWEST = 640
_WIDEST_WORDS = 260
_VALUE_WIDTH = 170
_BARS_HEIGHT = 30


def sheet(drawing: Picture, names: Sequence[str], answers: Answers | None) -> Picture:
    page = _Page(max(drawing.width, _NARROWEST))
    page.paragraph(drawing.title, _TITLE, INK, most=3)
    page.place(drawing)
    written = {word for mark in drawing.marks if isinstance(mark, Label) for word in mark.text.split()}
    if missing := [name for name in names if name not in written]:
        page.paragraph(f"Names with too little room in the drawing: {', '.join(missing)}", _BODY, FAINT, most=40)
    if answers:
        for warning in answers.warnings:
            page.paragraph(f"Warning: {warning}", _BODY, _WARNING, most=8)
        page.table(answers.results)
        for line in answers.summary():
            page.paragraph(line, _BODY, FAINT, most=2)
    return Picture(drawing.title, page.width, round(page.y) + _GAP, page.marks)


def transformed(mark: Mark, scale: float = 1, across: float = 0, down: float = 0) -> Mark:
    if isinstance(mark, Line):
        points = [(x * scale + across, y * scale + down) for x, y in mark.points]
        return mark._replace(points=points, width=mark.width * scale)
    moved = mark._replace(x=mark.x * scale + across, y=mark.y * scale + down)
    if isinstance(moved, Dot):
        return moved._replace(radius=moved.radius * scale)
    return moved._replace(size=int(moved.size * scale))


class _Page:
    """Filled from the top. `y` is how far down it has got."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.y: float = _GAP / 2
        self.marks: list[Mark] = []

    def paragraph(self, text: str, size: int, colour: str, most: int) -> None:
        for line in wrapped(text, size, self.width - 2 * _MARGIN, most):
            self.y += size * 1.4
            self.marks.append(Label(_MARGIN, self.y, line, colour, size))
        self.y += size / 2 if text else 0

    def place(self, picture: Picture) -> None:
        across = (self.width - picture.width) // 2
        self.marks += (transformed(mark, 1, across, round(self.y)) for mark in picture.marks)
        self.y += picture.height

    def table(self, results: Sequence[Result]) -> None:
        """In as many columns as the page has room for."""
        if not results:
            return
        room = self.width - 2 * _MARGIN
        widest = min(_WIDEST_WORDS, (room - _VALUE_WIDTH) / 2 - _GAP)
        names = min(max(text_width(result.of.partition(".")[0], _BODY) for result in results) + 1, widest)
        labels = min(max(text_width(result.label, _BODY) for result in results) + 1, widest)
        pitch = names + labels + _VALUE_WIDTH + 4 * _GAP
        columns = max(1, int((room + 2 * _GAP) // pitch))
        rows = math.ceil(len(results) / columns)
        self.y += _GAP / 2
        self.marks.append(Line([(_MARGIN, self.y), (self.width - _MARGIN, self.y)], _RULE))
        top = bottom = self.y + _GAP / 4
        for first in range(0, len(results), rows):
            self.y = top
            self._column(results[first : first + rows], _MARGIN + first // rows * pitch, names, labels)
            bottom = max(bottom, self.y)
        self.y = bottom + _GAP * 0.75
        self.marks.append(Line([(_MARGIN, self.y), (self.width - _MARGIN, self.y)], _RULE))

    def _column(self, results: Sequence[Result], x: float, names: float, labels: float) -> None:
        previous, value_at = "", x + names + labels + 2 * _GAP
        for result in results:
            self.y += _ROW
            name = result.of.partition(".")[0]
            for text, at, room in (
                ("" if name == previous else name, x, names),
                (result.label, x + names + _GAP, labels),
            ):
                self.marks += (Label(at, self.y, line, INK, _BODY) for line in wrapped(text, _BODY, room, 1))
            previous = name
            if isinstance(result.value, np.ndarray):
                self.y += _BARS_HEIGHT - _BODY + 3
                self.marks += _bars(result.value, value_at, self.y)
                self.y += _BODY
            else:
                self.marks.append(Label(value_at, self.y, figure(result.value), ANSWER, _BODY))


def _bars(shares: NDArray[np.float64], left: float, base: float) -> Iterator[Mark]:
    """A distribution, with its first and last states numbered and its highest chance given."""
    highest = float(shares.max()) or 1
    step = min((_VALUE_WIDTH - 64) / len(shares), 16)
    right = left + step * len(shares)
    for state, share in enumerate(shares.tolist()):
        x = left + step * (state + 0.5)
        yield Line([(x, base), (x, base - _BARS_HEIGHT * share / highest)], ANSWER, round(max(step - 2, step * 0.8), 2))
    yield Line([(left, base), (right, base)], FAINT)
    for state in {0, len(shares) - 1}:
        yield Label(left + step * (state + 0.5), base + 12, str(state), FAINT, 11, "middle")
    yield Label(right + 5, base - _BARS_HEIGHT + 8, f"peak {highest:.2g}", FAINT, 11)
