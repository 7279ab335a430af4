"""The still parts of the picture of the line: a telephone on its data set, poles at dusk, and the 360's cabinets.

They are sketches, and copy no photograph. Measures are in points.
"""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import pygame

from museum.window import theme
from museum.window.canvas import Box, Canvas, Point
from museum.window.theme import mix

_FINENESS = 3
_NIGHT, _DUSK, _HILLS, _GROUND = (20, 25, 36), (70, 62, 70), (33, 36, 43), (24, 25, 28)
_PLASTIC = (212, 198, 168)
_CABINET_GREY = (186, 186, 180)
_DATA_SET_WIDTH = 146
_HORIZON = 88
_TAPE, _PROCESSOR, _STORE = 27, 62, 19


class Setting(NamedTuple):
    """Where the parts stand. `wire` runs from the data set to the 360."""

    data_set: Box
    poles: list[Point]
    wire: list[Point]
    tapes: list[Box]
    processor: Box
    stores: list[Box]
    words: Box

    @property
    def front_panel(self) -> Box:
        return Box(self.processor.x + 6, self.processor.y + 9, self.processor.w - 12, 27)

    @property
    def reels(self) -> list[Point]:
        return [(tape.centre[0] + across, tape.y + 17) for tape in self.tapes for across in (-5.6, 5.6)]


@lru_cache(maxsize=4)
def setting(box: Box) -> Setting:
    data_set = Box(theme.GAP, box.h - 50, _DATA_SET_WIDTH, 43)
    tapes = 1 if box.w < 420 else 2 if box.w < 560 else 3
    stores = 1 if box.w < 420 else 2
    width = tapes * (_TAPE + 1) + _PROCESSOR + stores * _STORE + 4
    left = box.w - 14 - width
    processor = Box(left + stores * _STORE, _HORIZON - 60, _PROCESSOR, 60)
    gap = left - data_set.right
    count = 1 + int(gap // 62)
    # The poles grow shorter and closer as they go away.
    poles = [
        (data_set.right + gap * ((index + 0.6) / (count + 0.3)) ** 0.85, 32 + 11.0 * index) for index in range(count)
    ]
    posts = [(data_set.right - 2, data_set.y + 8), *poles, (left + 1, _HORIZON - 24)]
    words_left = max(left - 40, data_set.right + 8)
    return Setting(
        data_set,
        poles,
        [point for ends in pairwise(posts) for point in _sagging(*ends)],
        [Box(processor.right + 4 + index * (_TAPE + 1), _HORIZON - 54, _TAPE, 54) for index in range(tapes)],
        processor,
        [Box(left + index * _STORE, _HORIZON - 56, _STORE, 56) for index in range(stores)],
        Box(words_left, _HORIZON + 4, box.w - 6 - words_left, box.h - _HORIZON - 7),
    )


@lru_cache(maxsize=4)
def backdrop(size: tuple[int, int], scale: float, connected: bool) -> pygame.Surface:
    canvas = Canvas(pygame.Surface((size[0] * _FINENESS, size[1] * _FINENESS), 0, 32), scale * _FINENESS)
    parts = setting(Box(0, 0, size[0] / scale, size[1] / scale))
    _draw_land(canvas)
    for index, (x, top) in enumerate(parts.poles):
        near = 0.75**index
        colour = mix(_DUSK, (150, 128, 104), near)
        canvas.fill(Box(x - 1.4 * near, top - 5 * near, 2.8 * near, _HORIZON + 8 * near - top + 5 * near), colour)
        for drop in (0, 6 * near):
            canvas.fill(Box(x - 10 * near, top + drop, 20 * near, 1.8 * near), colour)
    canvas.line(parts.wire, theme.IVORY if connected else theme.EDGE, 0.9)
    _draw_360(canvas, parts)
    _draw_telephone(canvas, parts.data_set, off_hook=connected)
    return pygame.transform.smoothscale(canvas.surface, size)


def _sagging(start: Point, end: Point) -> list[Point]:
    (x0, y0), (x1, y1) = start, end
    shares = [step / 12 for step in range(13)]
    return [(x0 + (x1 - x0) * t, y0 + (y1 - y0) * t + math.sin(math.pi * t) * (x1 - x0) / 9) for t in shares]


def _draw_land(canvas: Canvas) -> None:
    box = canvas.box
    canvas.fill(box, theme.WALL)
    canvas.fill(box, _GROUND, theme.RADIUS)
    canvas.fill(box._replace(h=30), _NIGHT, theme.RADIUS)
    sky = Box(0, 20, box.w, _HORIZON - 20)
    for index, band in enumerate(bands := sky.rows(34)):
        canvas.fill(band, mix(_NIGHT, _DUSK, (index / len(bands)) ** 1.6))
    ridge = [(x, _HORIZON - 9 - 4 * math.sin(x / 41) - 2 * math.sin(x / 15)) for x in range(0, int(box.w) + 5, 4)]
    canvas.polygon([(0, _HORIZON), *ridge, (box.w, _HORIZON)], _HILLS)
    canvas.outline(box, theme.KEY, 1, theme.RADIUS)


def _draw_telephone(canvas: Canvas, data_set: Box, off_hook: bool) -> None:
    canvas.shade(data_set, theme.BEZEL, mix(theme.BEZEL, theme.WELL, 0.4), 5)
    canvas.fill(data_set.inset(3), theme.WELL, 3)
    x, base = data_set.centre[0], data_set.y
    shadow = mix(_PLASTIC, theme.WELL, 0.35)
    for across in (-15, 11):
        canvas.fill(Box(x + across, base - 38, 4, 8), shadow, 1)
    flank = [(20, -32), (23, -29), (27, -17), (34, -7), (35, -3)]
    canvas.polygon(
        [(x + dx, base + dy) for dx, dy in flank] + [(x - dx, base + dy) for dx, dy in flank[::-1]], _PLASTIC
    )
    canvas.shade(Box(x - 35, base - 6, 70, 6), _PLASTIC, shadow, 2)
    canvas.circle(x, base - 18, 13, shadow)
    canvas.circle(x, base - 18, 12, theme.INK)
    canvas.circle(x, base - 18, 4.5, shadow)
    for hole in range(10):
        angle = math.radians(50 + 28 * hole)
        canvas.circle(x + 8.4 * math.cos(angle), base - 18 - 8.4 * math.sin(angle), 1.9, theme.KEY)
    # The receiver is off its cradle during a call.
    top = base - (50 if off_hook else 44)
    for turn in range(9):
        share = turn / 8
        loop = Box(x - 46 - 7 * math.sin(math.pi * share) + 6 * share, top + 15 + share * (base - top - 21), 7, 4.5)
        canvas.outline(loop, shadow, 1, 2.2)
    canvas.shade(Box(x - 40, top, 80, 8), mix(_PLASTIC, theme.INK, 0.6), _PLASTIC, 4)
    for across in (-45, 25):
        canvas.shade(Box(x + across, top + 1.5, 20, 13), mix(_PLASTIC, theme.INK, 0.5), _PLASTIC, 6)
        canvas.shade(Box(x + across - 1, top + 11, 22, 5), _PLASTIC, shadow, 2)


def _draw_360(canvas: Canvas, parts: Setting) -> None:
    blue, grey = theme.CABINET_BLUE, _CABINET_GREY
    left, right = parts.stores[0].x, parts.tapes[-1].right
    canvas.shade(Box(left - 6, _HORIZON - 1, right - left + 12, 3), grey, theme.EDGE, 1)
    for store in parts.stores:
        canvas.shade(store._replace(w=store.w - 0.7), mix(blue, theme.INK, 0.15), mix(blue, theme.WELL, 0.2))
        canvas.fill(store._replace(h=3), grey)
    processor = parts.processor
    canvas.shade(processor, grey, mix(grey, theme.WELL, 0.25), 1)
    canvas.fill(Box(processor.x + 4, processor.y + 2, processor.w - 8, 4.5), theme.WELL)
    canvas.fill(parts.front_panel.inset(-2, -1), theme.WELL, 1)
    for place, colour in zip(
        Box(processor.x + 5, processor.y + 39, processor.w - 10, 3).columns(9, 2),
        [theme.KEY] * 7 + [blue, (190, 60, 48)],
        strict=True,
    ):
        canvas.fill(place, colour, 1)
    canvas.fill(Box(processor.x - 2, processor.y + 44, processor.w + 4, 2.5), theme.INK, 1)
    canvas.shade(Box(processor.x + 2, processor.y + 46.5, processor.w - 4, 12), mix(blue, theme.WELL, 0.5), blue)
    for tape in parts.tapes:
        canvas.shade(tape, grey, mix(grey, theme.WELL, 0.25), 1)
        canvas.fill(Box(tape.x + 1.5, tape.y + 2, tape.w - 3, 4), theme.KEY)
        canvas.fill(Box(tape.x + 1.5, tape.y + 8, tape.w - 3, 23), theme.WELL, 1)
        canvas.fill(Box(tape.centre[0] - 3, tape.y + 24.5, 6, 4), theme.EDGE, 1)
        canvas.shade(
            Box(tape.x + 1.5, tape.y + 33, tape.w - 3, 19.5), mix(blue, theme.INK, 0.1), mix(blue, theme.WELL, 0.2)
        )
    for x, y in parts.reels:
        canvas.circle(x, y, 5.2, grey)
        canvas.circle(x, y, 4, (120, 78, 52))
        canvas.circle(x, y, 1.7, theme.INK)
    for box in (*parts.stores, processor, *parts.tapes):
        canvas.fill(box.cut_bottom(1.5)[0], theme.WELL)
