"""Light buttons: boxed words on the tube that act when the pen is lifted from them."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from selma9.paper.geometry import Box
from selma9.picture.figures import (
    BRIGHT,
    CENTRE,
    DIM,
    FAINTEST,
    LARGE,
    SMALL,
    STRONG,
    TINY,
    Figure,
    Piece,
    Target,
    fitted,
    rectangle,
    strokes,
    text,
    width,
)
from selma9.picture.screen import GAP, TOUCH


class Button(NamedTuple):
    """`note` is a second line, and `icon` a figure above the label. `key` works it from the keyboard."""

    label: str
    action: Callable[[], object]
    note: str = ""
    key: str = ""
    lit: bool = False
    enabled: bool = True
    icon: Figure | None = None


class Placed(NamedTuple):
    """`group` tells apart two buttons with the same label."""

    button: Button
    box: Box
    group: int

    @property
    def target(self) -> Target:
        return Target("button", self.group, self.button.label)


def grid(buttons: Sequence[Button], box: Box, columns: int, group: int, height: float = TOUCH) -> list[Placed]:
    """In rows, from the top left of the box."""
    step = (box.width + GAP) / columns
    placed = []
    for index, button in enumerate(buttons):
        row, column = divmod(index, columns)
        left, top = round(box.left + column * step), round(box.top - row * (height + GAP))
        placed.append(Placed(button, Box(left, top - height, left + round(step - GAP), top), group))
    return placed


def button_pieces(placed: Placed, pressed: bool = False) -> tuple[Piece, Piece]:
    """The frame is dimmer than the words, so that two rows of buttons do not outshine the drawing."""
    button = placed.button
    face = _face(button.label, button.note, button.key, button.icon, placed.box.width)
    return _pieces(placed.box, face, placed.target, button.lit or pressed, button.enabled)


@lru_cache(256)
def _pieces(box: Box, face: Figure, target: Target, lit: bool, enabled: bool) -> tuple[Piece, Piece]:
    edge, words = (FAINTEST, DIM) if not enabled else (BRIGHT, BRIGHT) if lit else (DIM, STRONG)
    x, y = (round(each) for each in box.centre)
    return (
        Piece(_frame(box.width, box.height, lit), x, y, edge, target=target, about="a button's frame"),
        Piece(face, x, y, words, target=target, about=f"button {target.part}"),
    )


@lru_cache(64)
def _frame(wide: float, high: float, lit: bool) -> Figure:
    box = Box(-wide / 2, -high / 2, wide / 2, high / 2)
    return Figure(strokes([rectangle(box, 6), *[rectangle(box.grown(-2), 5)] * lit]))


@lru_cache(512)
def _face(label: str, note: str, key: str, icon: Figure | None, wide: float) -> Figure:
    """The letter that works it from the keyboard is underlined."""
    lines = []
    room = wide - 14
    sizes = (TINY,) if icon else (LARGE,) if len(label) == 1 and not note else (SMALL, TINY)
    shown, size = fitted(label, room, *sizes)
    baseline = -23 if icon else 6 if note else -size / 2
    words = [text(shown, 0, baseline, size, CENTRE)]
    if note:
        shown_note, note_size = fitted(note, room, SMALL, TINY)
        words.append(text(shown_note, 0, -19, note_size, CENTRE))
    if len(label) > 1 and key.isalpha() and (index := shown.casefold().find(key)) >= 0:
        left, right = (words[0].x + width(shown[:count], size) for count in (index, index + 1))
        lines.append([(left, baseline - 4), (right - 3, baseline - 4)])
    above = strokes(icon.strokes, origin=(0, -12)) if icon else ()
    return Figure(strokes(lines) + above, tuple(words))
