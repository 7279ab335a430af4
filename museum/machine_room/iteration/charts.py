"""Probabilities as bars that grow towards their marks, and the error as it falls."""

import math

import numpy as np

from museum.machine_room.fittings import round_step
from museum.machine_room.iteration.run import SETTLED, Iterate
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas
from qas_core.solution.estimate import Vector

BAR = theme.mix(theme.CABINET_BLUE, theme.BLUE, 0.45)
_NARROWEST_BAR = 5
_HEADROOM = 1.35


def draw_bars(canvas: Canvas, box: Box, title: str, now: Vector, answer: Vector, first: int) -> None:
    """The scale suits the answer, so a bar that is far too tall is cut off, and ends in a point."""
    together = math.ceil(len(now) * _NARROWEST_BAR / (box.w - 62))
    plot = _frame(canvas, box, title if together == 1 else f"{title}, {together} to a bar")
    starts = np.arange(0, len(now), together)
    heights, marks = np.add.reduceat(now, starts), np.add.reduceat(answer, starts)
    top = min(float(marks.max()) * _HEADROOM, 1)
    unit = round_step(top * 1000, 4) / 1000
    for level in np.arange(0, top + 1e-9, unit):
        _rule(canvas, plot, plot.bottom - plot.h * level / top, f"{100 * level:g}%")
    slots = plot.columns(len(starts))
    for slot, height, mark in zip(slots, heights.tolist(), marks.tolist(), strict=True):
        bar, rise = slot.inset(slot.w * 0.14 if slot.w > 5 else 0, 0), plot.h * min(height / top, 1)
        canvas.fill(bar.cut_bottom(rise)[0], BAR)
        if height > top * 1.001:
            canvas.polygon([(bar.x, plot.y), (bar.centre[0], plot.y - 6), (bar.right, plot.y)], BAR)
        canvas.fill(Box(slot.x, plot.bottom - plot.h * min(mark / top, 1) - 1, slot.w, 2), theme.AMBER)
    step = round_step(len(now), plot.w / (8 * len(str(len(now))) + 12))
    for value in range(-(-first // step) * step, first + len(now), step):
        _tick(canvas, plot, slots[(value - first) // together].centre[0], str(value))


def draw_errors(canvas: Canvas, box: Box, iterate: Iterate) -> None:
    plot = _frame(canvas, box, "Error, by iteration")
    highest, lowest = math.log10(2), math.log10(SETTLED)

    def height(error: float) -> float:
        return plot.y + plot.h * (highest - math.log10(min(max(error, SETTLED), 2))) / (highest - lowest)

    for power in range(0, round(lowest) - 1, -3):
        _rule(canvas, plot, height(10.0**power), f"1e{power}" if power else "1")
    step = round_step(max(iterate.iterations, 10), min(plot.w / 60, 5))
    span = step * math.ceil(max(iterate.iterations, 10) / step)
    for count in range(0, span + 1, step):
        _tick(canvas, plot, plot.x + plot.w * count / span, str(count))
    points = [(plot.x + plot.w * count / span, height(error)) for count, error in iterate.errors]
    canvas.line(points, theme.GREEN, 2)
    canvas.circle(*points[-1], 4, theme.GREEN)


def _frame(canvas: Canvas, box: Box, title: str) -> Box:
    canvas.fill(box, theme.WELL, theme.RADIUS)
    canvas.text(title, box.x + 10, box.y + 7, theme.SMALL, theme.BLUE, room=box.w - 20)
    return Box(box.x + 46, box.y + 34, box.w - 66, box.h - 56)


def _rule(canvas: Canvas, plot: Box, y: float, words: str) -> None:
    canvas.fill(Box(plot.x, y, plot.w, 1), theme.KEY)
    canvas.text(words, plot.x - 5, y - 6, theme.SMALLEST, theme.QUIET, Align.RIGHT)


def _tick(canvas: Canvas, plot: Box, x: float, words: str) -> None:
    canvas.text(words, x, plot.bottom + 6, theme.SMALLEST, theme.QUIET, Align.CENTRE)
