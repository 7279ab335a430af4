"""Laying a chart out as marks."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from museum.charts.chart import Chart, Curve, Dot, Label, Line, Mark, Panel, Picture
from museum.charts.scales import Scale, horizontal_scale, vertical_scale
from qas_core.reporting.text import width

INK, FAINT, GRID, FAILED = "#1c1c1c", "#5c5c5c", "#e2e2e2", "#c1121f"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_RAMP = ((0x30, 0x12, 0x6B), (0x1F, 0x96, 0x8B), (0xE6, 0xA5, 0x00))

_PANEL_WIDTH, _PANEL_HEIGHT = 440, 310
_LEFT, _RIGHT, _TOP, _BOTTOM = 76, 26, 52, 50
_HEADING, _FOOTING, _LEGEND_ROW = 40, 28, 17
_LETTER = 0.56  # of the type size, on average
_MOST_DOTS = 30
_MOST_KEYS = 7


def lay_out(chart: Chart) -> Picture:
    count = len(chart.panels)
    across = count if count < 4 else 2 if count == 4 else 3
    zoom = 1.5 if count == 1 else 1
    panel_width = round(_PANEL_WIDTH * zoom)
    legends = [_legend(panel.curves, panel_width - _LEFT - _RIGHT) for panel in chart.panels]
    room = _LEGEND_ROW * max((len(rows) for rows in legends), default=0)
    panel_height = round(_PANEL_HEIGHT * zoom) + room
    note = " ".join(filter(None, (chart.note, "A cross marks a value with no answer." if chart.failed else "")))
    top = _HEADING if chart.title else 0
    page_width = max(across, 1) * panel_width
    page_height = top + math.ceil(count / max(across, 1)) * panel_height + (_FOOTING if note else 4)
    marks: list[Mark] = [
        Label(20, 30, _fitted(chart.title, page_width - 40, 18), INK, 18),
        Label(20, page_height - 10, _fitted(note, page_width - 40, 12), FAINT),
    ]
    for at, (panel, legend) in enumerate(zip(chart.panels, legends, strict=True)):
        x, y = at % across * panel_width + _LEFT, top + at // across * panel_height
        frame = _Frame(
            chart, panel, x, y + _TOP + room, panel_width - _LEFT - _RIGHT, panel_height - room - _TOP - _BOTTOM
        )
        marks.append(Label(x, y + 24, _fitted(panel.title, frame.width, 14), INK, 14))
        marks.append(Label(x, y + 40, _fitted(panel.subtitle, frame.width, 12), FAINT))
        for row, keys in enumerate(legend):
            for offset, text, colour in keys:
                base = y + 57 + row * _LEGEND_ROW
                marks += [Line([(x + offset, base - 4), (x + offset + 14, base - 4)], colour, 3)]
                marks += [Label(x + offset + 19, base, text, INK)]
        marks += [*frame.axes(), *frame.curves()]
    return Picture(chart.title, page_width, page_height, [mark for mark in marks if not _is_blank(mark)])


def _is_blank(mark: Mark) -> bool:
    return isinstance(mark, Label) and not mark.text


def _fitted(text: str, room: float, size: int) -> str:
    most = int(room / (_LETTER * size))
    if width(text) <= most:
        return text
    text = text[:most]
    while width(text) > most - 3:
        text = text[:-1]
    return text + "..."


def _colour(place: int, count: int) -> str:
    """Distinct colours for a few curves, and a ramp from dark to light for many."""
    if count <= len(COLOURS):
        return COLOURS[place]
    along = place / (count - 1) * (len(_RAMP) - 1)
    stop = min(int(along), len(_RAMP) - 2)
    channels = zip(_RAMP[stop], _RAMP[stop + 1], strict=True)
    return "#" + "".join(f"{round(start + (end - start) * (along - stop)):02x}" for start, end in channels)


def _legend(curves: Sequence[Curve], room: float) -> list[list[tuple[float, str, str]]]:
    """Rows of keys, each with its offset, text and colour. Of many curves, an even sample is named."""
    count = len(curves)
    keys = min(count, _MOST_KEYS)
    rows: list[list[tuple[float, str, str]]] = []
    offset = room
    for place in (round(key * (count - 1) / max(keys - 1, 1)) for key in range(keys)):
        if text := _fitted(curves[place].label, room - 20, 12):
            needed = 19 + width(text) * _LETTER * 12
            if offset + needed > room:
                rows.append([])
                offset = 0
            rows[-1].append((offset, text, _colour(place, count)))
            offset += needed + 10
    return rows


class _Frame:
    """The plotting area of one panel."""

    def __init__(self, chart: Chart, panel: Panel, left: float, top: float, width: float, height: float) -> None:
        self.width = width
        self._chart, self._panel = chart, panel
        self._left, self._bottom, self._height = left, top + height, height
        self._across: Scale = horizontal_scale(chart.xs)
        self._up: Scale = vertical_scale([y for curve in panel.curves for y in curve.ys if math.isfinite(y)])

    def _x(self, value: float) -> float:
        return self._left + self.width * self._across.share(value)

    def _y(self, value: float) -> float:
        return self._bottom - self._height * self._up.share(value)

    def axes(self) -> Iterator[Mark]:
        left, right, bottom = self._left, self._left + self.width, self._bottom
        for tick in self._up.ticks:
            yield Line([(left, self._y(tick)), (right, self._y(tick))], GRID)
            yield Label(left - 8, self._y(tick) + 4, f"{tick:.8g}", FAINT, anchor="end")
        for tick in self._across.ticks:
            yield Line([(self._x(tick), bottom), (self._x(tick), bottom + 4)], FAINT)
            yield Label(self._x(tick), bottom + 18, f"{tick:.8g}", FAINT, anchor="middle")
        yield Line([(left, bottom), (right, bottom)], FAINT)
        yield Label((left + right) / 2, bottom + 37, _fitted(self._chart.x_label, self.width, 12), INK, anchor="middle")
        for x in map(self._x, self._chart.failed):
            yield Line([(x - 4, bottom - 4), (x + 4, bottom + 4)], FAILED, 2)
            yield Line([(x - 4, bottom + 4), (x + 4, bottom - 4)], FAILED, 2)

    def curves(self) -> Iterator[Mark]:
        curves = self._panel.curves
        dotted = len(self._chart.xs) <= _MOST_DOTS and len(curves) <= len(COLOURS)
        for place, curve in enumerate(curves):
            colour = _colour(place, len(curves))
            pairs = sorted(zip(self._chart.xs, curve.ys, strict=True), key=lambda pair: pair[0])
            for finite, run in groupby(pairs, lambda pair: math.isfinite(pair[1])):
                points = [(self._x(x), self._y(y)) for x, y in run if finite]
                if len(points) > 1:
                    yield Line(points, colour, 2)
                if dotted or len(points) == 1:
                    yield from (Dot(x, y, colour, 2.6) for x, y in points)
