"""A wall label: a heading, some words and a row of buttons."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from museum.window import theme
from museum.window.canvas import Box, Canvas

MARGIN = 12
_HEADING = 32


class Button(NamedTuple):
    label: str
    action: Callable[[], object]
    lit: bool = False
    enabled: bool = True


def card(canvas: Canvas) -> Box:
    """Draw the ground, and give the room inside it."""
    canvas.fill(canvas.box, theme.CARD, theme.RADIUS)
    return canvas.box.inset(MARGIN)


def heading(canvas: Canvas, box: Box, text: str) -> Box:
    """Draw at the top of the box, and give the rest."""
    fitted_line(canvas, box, text, theme.TITLE, theme.AMBER)
    return box.cut_top(_HEADING)[1]


def fitted_line(canvas: Canvas, box: Box, text: str, size: int, colour: theme.Colour) -> None:
    """One line at the top of the box, in smaller type if need be."""
    while size > theme.SMALLEST and canvas.width(text, size) > box.w:
        size -= 1
    canvas.text(text, box.x, box.y, size, colour, room=box.w)


def button_row(canvas: Canvas, box: Box, buttons: Sequence[Button]) -> Box:
    """Draw at the bottom of the box, and give the rest."""
    row, rest = box.cut_bottom(theme.TARGET, theme.GAP)
    for place, button in zip(row.columns(len(buttons), theme.GAP), buttons, strict=True):
        canvas.button(place, button.label, button.action, button.lit, button.enabled)
    return rest


def label(canvas: Canvas, title: str, words: str, buttons: Sequence[Button], size: int = theme.BODY + 1) -> None:
    canvas.paragraph(words, button_row(canvas, heading(canvas, card(canvas), title), buttons), size)


def entry(canvas: Canvas, box: Box, title: str, words: str, action: Callable[[], object], lit: bool = False) -> None:
    """A button with a title and, if there is room, a few words under it."""
    canvas.fill(box, theme.KEY, theme.RADIUS)
    canvas.outline(box, theme.AMBER if lit else theme.EDGE, 1, theme.RADIUS)
    roomy = box.h > 2 * theme.TARGET
    inside = box.inset(MARGIN, MARGIN if roomy else (box.h - 36) / 2)
    fitted_line(canvas, inside, title, theme.BODY + 2 * roomy, theme.INK)
    rest = inside.cut_top(28 if roomy else 21)[1]
    canvas.paragraph(words, rest, theme.BODY if roomy else theme.SMALL, theme.QUIET)
    canvas.target(box, action, title)
