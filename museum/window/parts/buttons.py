"""The 339's twelve push buttons, each lit while its bit is set."""

from collections.abc import Callable
from functools import partial

from console339.console import Console339
from console339.encodings import BANK, BUTTONS
from museum.window import theme
from museum.window.canvas import Canvas

_GAP = 4


class PushButtons:
    def __init__(self, console: Callable[[], Console339]) -> None:
        self._console = console

    def look(self) -> object:
        console = self._console()
        return console.buttons, tuple(console.button_labels)

    def draw(self, canvas: Canvas) -> None:
        console = self._console()
        canvas.fill(canvas.box, theme.WELL, theme.RADIUS + 2)
        banks = canvas.box.inset(_GAP)
        if banks.h >= 2 * theme.TARGET:
            boxes = [box for row in banks.rows(2, _GAP) for box in row.columns(BANK, _GAP)]
        else:
            boxes = banks.columns(BUTTONS, _GAP / 2)
        for number, box in enumerate(boxes):
            label = console.button_labels[number] or str(number)
            face = theme.AMBER if console.button_is_lit(number) else theme.KEY
            canvas.fill(box, theme.mix(face, theme.WELL, 0.45), theme.RADIUS)
            canvas.fill(box.inset(1)._replace(h=box.h - 5), face, theme.RADIUS - 1)
            ink = theme.DARK_INK if console.button_is_lit(number) else theme.IVORY
            canvas.label(label, box.inset(1)._replace(h=box.h - 5), 12, ink)
            canvas.target(box, partial(self._press, number), label)

    def _press(self, number: int) -> None:
        self._console().press_button(number)
