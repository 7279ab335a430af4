"""The small things that the views are made of: rows of keys, legends, grades and bytes."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pygame
from numpy.typing import NDArray

from emulator.grades import Grade, Source
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas
from museum.window.theme import Colour

GRADE_COLOURS = {
    Grade.DOCUMENTED: theme.GREEN,
    Grade.INFERRED: theme.BLUE,
    Grade.RECONSTRUCTED: theme.RED,
    Grade.MODERN_AID: theme.QUIET,
}
KEY_GAP = 4
LEGEND_HEIGHT = 18
WIDE = 900  # a view this wide has room for a column at its side
CHOSEN = theme.mix(theme.WELL, theme.CABINET_BLUE, 0.42)


class Key(NamedTuple):
    label: str
    action: Callable[[], object]
    enabled: bool = True
    on: bool = False


def draw_keys(canvas: Canvas, box: Box, keys: Sequence[Key]) -> None:
    for place, key in zip(box.columns(len(keys), KEY_GAP), keys, strict=True):
        canvas.button(place, key.label, key.action, key.on, key.enabled)


def keys_below(canvas: Canvas, box: Box, keys: Sequence[Key]) -> Box:
    """Put a row of keys along the bottom, and give the room that is left."""
    row, rest = box.cut_bottom(theme.TARGET, theme.GAP)
    draw_keys(canvas, row, keys)
    return rest


def draw_legend(canvas: Canvas, box: Box, entries: Iterable[tuple[Colour, str]], arrows: bool = False) -> float:
    """Gives the x at which it ends."""
    x = box.x
    for colour, words in entries:
        if arrows:
            canvas.arrow([(x, box.y + 8), (x + 18, box.y + 8)], colour)
        else:
            canvas.fill(Box(x + 6, box.y + 2, 12, 12), colour, 2)
        x += 23 + canvas.text(words, x + 23, box.y + 2, 12, theme.QUIET, room=box.right - x - 23) + 8
    return x


def draw_source(canvas: Canvas, x: float, y: float, source: Source, room: float) -> None:
    width = canvas.text(source.grade.value, x, y, 12, GRADE_COLOURS[source.grade]) + 8
    canvas.text(source.citation, x + width, y, 12, theme.QUIET, room=room - width)


def draw_card(canvas: Canvas, box: Box, heading: str, words: str, source: Source | None = None) -> None:
    canvas.fill(box, theme.CARD, theme.RADIUS)
    box = box.inset(10, 7)
    canvas.text(heading, box.x, box.y, 15, room=box.w)
    if source:
        line, box = box.cut_bottom(13, 2)
        draw_source(canvas, line.x, line.y, source, line.w)
    canvas.paragraph(words, box.cut_top(20)[1], theme.SMALL, theme.INK)


def draw_byte(canvas: Canvas, cell: Box, byte: int, changed: bool, size: float) -> None:
    if changed:
        canvas.fill(cell, theme.AMBER, 2)
    colour = theme.DARK_INK if changed else theme.INK if byte else theme.QUIET
    canvas.text(f"{byte:02X}", cell.centre[0], cell.y + (cell.h - size) / 2, size, colour, Align.CENTRE, mono=True)


def draw_pixels(canvas: Canvas, box: Box, palette: Sequence[Colour], picture: NDArray[np.uint8]) -> None:
    """Rows of places in the palette, stretched to the box."""
    surface = pygame.image.frombuffer(np.ascontiguousarray(picture).tobytes(), picture.shape[::-1], "P")
    surface.set_palette(list(palette))
    canvas.image(surface, box)


def counted(count: int, noun: str, plural: str = "") -> str:
    figure = f"{count:,}" if count < 10**12 else f"about 1e{len(str(count)) - 1}"
    return f"{figure} {noun if count == 1 else plural or noun + 's'}"


def round_step(span: float, most: float) -> int:
    """The least of 1, 2, 5, 10, 20… that divides a span into at most so many parts."""
    steps: Iterable[int] = (step * 10**power for power in range(20) for step in (1, 2, 5))
    return next(step for step in steps if span <= step * max(most, 1))
