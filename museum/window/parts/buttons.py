"""The 339's twelve push buttons, each lit while its bit is set."""

from collections.abc import Callable
from functools import partial

from console339.console import Console339
from console339.encodings import BANK, BUTTONS
from museum.window import theme
from museum.window.canvas import Box, Canvas

_GAP = 4
_UNLIT = (162, 158, 146)
_WHITE = (255, 255, 255)
_FILAMENT = (255, 248, 214)


class PushButtons:
    def __init__(self, console: Callable[[], Console339]) -> None:
        self._console = console

    def look(self) -> object:
        console = self._console()
        return console.buttons, tuple(console.button_labels)

    def draw(self, canvas: Canvas) -> None:
        console = self._console()
        canvas.shade(canvas.box, theme.STEEL, theme.mix(theme.STEEL, theme.WELL, 0.45), theme.RADIUS + 2)
        banks = canvas.box.inset(_GAP)
        if banks.h >= 2 * theme.TARGET:
            boxes = [box for row in banks.rows(2) for box in row.columns(BANK)]
        else:
            boxes = banks.columns(BUTTONS)
        for number, box in enumerate(boxes):
            label = console.button_labels[number] or str(number)
            _draw_key(canvas, box.inset(2 if box.w > 64 else 0.5, 2), label, console.button_is_lit(number))
            canvas.target(box, partial(self._press, number), label)

    def _press(self, number: int) -> None:
        self._console().press_button(number)


def _draw_key(canvas: Canvas, box: Box, label: str, lit: bool) -> None:
    """A moulded cap in its socket, with a lamp behind it."""
    plastic = theme.AMBER if lit else _UNLIT
    canvas.fill(box, theme.WELL, 5)
    canvas.shade(box.inset(1), theme.mix(plastic, _WHITE, 0.25), theme.mix(plastic, theme.WELL, 0.55), 4)
    top = box.inset(3 if box.w > 60 else 2, 2)._replace(h=box.h - 9)
    canvas.shade(top, theme.mix(plastic, theme.WELL, 0.1), theme.mix(plastic, _WHITE, 0.1), 3)
    if lit:
        with canvas.clipped(top):
            canvas.circle(*top.centre, top.w * 0.7, _FILAMENT, softness=top.w * 0.7)
    canvas.label(label, top, 12, theme.DARK_INK)
