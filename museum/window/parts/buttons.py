"""The 339's twelve push buttons, each lit while its bit is set."""

from collections.abc import Callable
from functools import partial

from console339.console import Console339
from console339.encodings import BANK
from museum.window import theme
from museum.window.canvas import Box, Canvas

_GAP = 4
_UNLIT = (162, 158, 146)
_WHITE = (255, 255, 255)
_FILAMENT = (255, 248, 214)


class PushButtons:
    """`with_clear` adds each bank's clear button, which is of no use while a program keeps the lamps."""

    def __init__(self, console: Callable[[], Console339], with_clear: bool = False) -> None:
        self._console = console
        self._with_clear = with_clear

    def look(self) -> object:
        console = self._console()
        return id(console), console.buttons, tuple(console.button_labels)

    def draw(self, canvas: Canvas) -> None:
        console = self._console()
        canvas.shade(canvas.box, theme.STEEL, theme.mix(theme.STEEL, theme.WELL, 0.45), theme.RADIUS + 2)
        inside = canvas.box.inset(_GAP)
        for bank, place in enumerate(inside.rows(2) if inside.h >= 2 * theme.TARGET else inside.columns(2)):
            boxes = place.columns(BANK + self._with_clear)
            for number, box in enumerate(boxes[:BANK], bank * BANK):
                label = console.button_labels[number] or str(number)
                _draw_key(canvas, box, label, console.button_is_lit(number))
                canvas.target(box, partial(console.press_button, number), label)
            if self._with_clear:
                _draw_key(canvas, boxes[-1], "CLEAR", lit=False)
                canvas.target(boxes[-1], partial(console.press_clear, bank), "CLEAR")


def _draw_key(canvas: Canvas, box: Box, label: str, lit: bool) -> None:
    """A moulded cap in its socket, with a lamp behind it."""
    box = box.inset(2 if box.w > 64 else 0.5, 2)
    plastic = theme.AMBER if lit else _UNLIT
    canvas.fill(box, theme.WELL, 5)
    canvas.shade(box.inset(1), theme.mix(plastic, _WHITE, 0.25), theme.mix(plastic, theme.WELL, 0.55), 4)
    top = box.inset(3 if box.w > 60 else 2, 2)._replace(h=box.h - 9)
    canvas.shade(top, theme.mix(plastic, theme.WELL, 0.1), theme.mix(plastic, _WHITE, 0.1), 3)
    if lit:
        with canvas.clipped(top):
            canvas.circle(*top.centre, top.w * 0.7, _FILAMENT, softness=top.w * 0.7)
    canvas.label(label, top, 12, theme.DARK_INK)
