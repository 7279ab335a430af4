"""Labelled plots: a distribution as bars, and a result against a parameter as a curve."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from selma9.network.diagram import Point
from selma9.paper.geometry import Box
from selma9.picture.figures import (
    BRIGHT,
    CENTRE,
    DIM,
    FAINT,
    FAINTEST,
    LEFT,
    MEDIUM,
    NORMAL,
    RIGHT,
    SMALL,
    STRONG,
    TINY,
    Piece,
    arrowhead,
    circle,
    dotted,
    fitted,
    rectangle,
    sketch,
    writing,
)
from selma9.picture.wording import PlotLabels, figure

_WIDEST_BAR = 64
_NARROWEST_BAR = 9
_NARROWEST_WITH_FIGURES = 64


def round_step(span: float, most: float) -> float:
    """The smallest of 1, 2, 5, 10... that crosses the span in at most this many steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= most * 1.0001)


class Axes(NamedTuple):
    """A box on the tube, and the box of values that it stands for."""

    box: Box
    values: Box

    def place(self, x: float, y: float) -> Point:
        box, values = self.box, self.values
        across, up = (x - values.left) / values.width, (y - values.bottom) / values.height
        return box.left + across * box.width, box.bottom + min(up, 1) * box.height


def plotting_area(panel: Box) -> Box:
    return Box(panel.left + 84, panel.bottom + 52, panel.right - 30, panel.top - 56)


def _axes(
    panel: Box, title: str, x_label: str, across: tuple[float, float], ys: Sequence[float], ruled: bool = True
) -> tuple[Axes, list[Piece]]:
    """The scale of heights starts at zero, so that they can be compared by eye."""
    box = plotting_area(panel)
    highest = max(max(ys, default=0), 1e-300) if any(ys) else 1
    step = round_step(highest, box.height // 30)
    steps = math.ceil(highest / step - 1e-9)
    axes = Axes(box, Box(across[0], 0, across[1], steps * step))
    heights = [axes.place(across[0], count * step)[1] for count in range(steps + 1)]
    heading, size = fitted(title, panel.width, SMALL, TINY)
    return axes, [
        sketch([[(box.left, box.top), (box.left, box.bottom), (box.right, box.bottom)]], MEDIUM),
        sketch(
            [[(box.left - 5, y), (box.right if ruled else box.left, y)] for y in heights[1:]],
            FAINTEST if ruled else MEDIUM,
        ),
        *(writing(figure(n * step, 3), box.left - 10, y - TINY / 2, TINY, RIGHT) for n, y in enumerate(heights)),
        writing(heading, panel.left, panel.top - 22, size, LEFT, STRONG),
        writing(fitted(x_label, box.width, SMALL)[0], box.centre[0], panel.bottom + 8, SMALL, CENTRE),
    ]


def _ticks(axes: Axes, labels: Sequence[tuple[float, str]]) -> list[Piece]:
    bottom = axes.box.bottom
    xs = [axes.place(value, 0)[0] for value, _ in labels]
    marks = sketch([[(x, bottom), (x, bottom - 5)] for x in xs], MEDIUM)
    return [marks, *(writing(label, x, bottom - 21, TINY, CENTRE) for x, (_, label) in zip(xs, labels, strict=True))]


@lru_cache(2)
def bar_chart(
    panel: Box,
    labels: PlotLabels,
    exact: tuple[float, ...],
    span: range,
    *,
    measured: tuple[float, ...] | None = None,
    stale: bool = False,
) -> list[Piece]:
    """With `measured`, the exact bars are left hollow and the measured ones fill them."""
    heights = [exact[state] if state < len(exact) else 0 for state in span]
    # A run's scale keeps still. A measured bar that passes its top gets an arrowhead.
    scale_by = heights if measured is None else [min(1.25 * max(heights), 1)] if exact else [*measured, 0.5]
    title, x_label, state_names = labels
    pitch = plotting_area(panel).width / len(span)
    figured = measured is None and pitch >= _NARROWEST_WITH_FIGURES
    axes, pieces = _axes(panel, title, x_label, (span.start - 0.5, span.stop - 0.5), scale_by, ruled=not figured)
    step = max(round(round_step(len(span), 16)), 1)
    names = [
        (state, state_names[state] if state < len(state_names) else str(state)) for state in span if not state % step
    ]
    pieces += _ticks(axes, names)
    half = min(pitch * 0.36, _WIDEST_BAR / 2)
    tops = [axes.place(state, height) for state, height in zip(span, heights, strict=True)]
    bottom, intensity = axes.box.bottom, DIM if stale else STRONG
    if exact and pitch < _NARROWEST_BAR:
        pieces.append(sketch([tops], intensity))
    elif exact:
        pieces += (
            sketch([[(x - half, bottom), (x - half, y), (x + half, y), (x + half, bottom)]], intensity) for x, y in tops
        )
    filled = (
        tops if measured is None else [axes.place(state, measured[state]) for state in span if state < len(measured)]
    )
    pieces += _shading(
        filled, bottom, half - 3 if pitch >= _NARROWEST_BAR else 0, FAINT if measured is None else NORMAL
    )
    over = (x for (x, _), state in zip(filled, span, strict=False) if measured and measured[state] > axes.values.top)
    pieces += (sketch([arrowhead((x, 0), (x, axes.box.top + 12), 10)], BRIGHT) for x in over)
    if figured:
        shown = ((height, top) for height, top in zip(heights, tops, strict=True) if height >= 0.0005)
        pieces += (writing(f"{height:.3f}", x, y + 6, TINY, CENTRE, intensity) for height, (x, y) in shown)
    return pieces


def pointer(panel: Box, span: range, state: int) -> list[Piece]:
    """A line under the bar that is growing now."""
    box = plotting_area(panel)
    x = round(box.left + (state - span.start + 0.5) * box.width / len(span))
    half = min(box.width / len(span) * 0.36, _WIDEST_BAR / 2)
    return [sketch([[(x - half, box.bottom - dy), (x + half, box.bottom - dy)] for dy in (1, 2, 3, 4)], BRIGHT)] * (
        state in span
    )


def key_to_bars(box: Box, measured_mean: float | None, exact_mean: float | None) -> list[Piece]:
    left, pieces = box.left, []
    for row, (word, mean) in enumerate((("measured", measured_mean), ("exact", exact_mean))):
        y = box.top - 76 - 76 * row
        if row and mean is None:
            break
        swatch = Box(left, y - 2, left + 16, y + 18)
        pieces += [sketch([rectangle(swatch)], STRONG)] if row else _shading([(left + 8, y + 18)], y - 2, 8, NORMAL)
        pieces.append(writing(word, left + 28, y, SMALL))
        if mean is not None:
            pieces.append(writing(f"mean {mean:.{2 if mean < 100 else 1}f}", left, y - 28, SMALL, LEFT, BRIGHT))
    return pieces


def _shading(tops: Sequence[Point], bottom: float, half: float, intensity: int) -> list[Piece]:
    tall = [(x, y) for x, y in tops if y - bottom >= 1]
    if half < 3:
        groups = (tall[start : start + 32] for start in range(0, len(tall), 32))
        return [sketch([[(x, bottom), (x, y)] for x, y in group], intensity) for group in groups]
    offsets = [4 * step for step in range(-int(half // 4), int(half // 4) + 1)]
    return [sketch([[(round(x) + dx, bottom), (round(x) + dx, y)] for dx in offsets], intensity) for x, y in tall]


def curve(
    panel: Box,
    title: str,
    x_label: str,
    across: Sequence[float],
    points: Sequence[tuple[float, float | None]],
    present: float | None,
    marked: tuple[float, float | None] | None = None,
) -> list[Piece]:
    """A point with no answer is a cross on the axis. A dotted line marks the `present` value."""
    low, high = across[0], across[-1]
    axes, pieces = _axes(panel, title, x_label, (low, high), [y for _, y in points if y is not None])
    step = round_step(high - low, 9)
    if all(value == round(value) for value in across):
        step = max(step, 1)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    pieces += _ticks(axes, [(count * step, figure(count * step)) for count in counts])
    runs: list[list[Point]] = [[]]
    for x, y in points:
        left, bottom = at = axes.place(x, y or 0)
        if y is None:
            runs.append([])
            pieces.append(sketch([[(left - 4, bottom + tilt), (left + 4, bottom - tilt)] for tilt in (4, -4)], BRIGHT))
        else:
            runs[-1].append(at)
            pieces.append(sketch([circle(3, (round(left), round(bottom)), 8)], BRIGHT))
    pieces.append(sketch([run for run in runs if len(run) > 1], NORMAL))
    if marked:
        pieces.append(sketch([circle(9, axes.place(marked[0], marked[1] or 0), 16)], BRIGHT))
    if present is not None and low <= present <= high:
        x = axes.place(present, 0)[0]
        pieces.append(sketch(dotted([[(x, axes.box.bottom), (x, axes.box.top)]]), NORMAL))
        pieces.append(writing("now", max(x, axes.box.left + 18), axes.box.top + 3, TINY, CENTRE))
    return pieces
