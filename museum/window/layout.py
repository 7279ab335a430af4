"""Where everything goes, for a window of any size. The tube takes all that it can."""

from typing import NamedTuple

from museum.window.box import Box
from museum.window.panel import Place
from museum.window.theme import GAP, TARGET

DEFAULT_SIZE = (1280, 800)
SMALLEST_SIZE = (400, 300)
RIM = 12  # from the picture to the outside of the bezel
ONE_ROW_HEADER = 680
ONE_ROW_SWITCHES = 440
TWO_BUTTON_ROWS = 104
_NARROW_SIZE = (1024, 768)
_UPRIGHT_SIZE = (800, 1420)
_UPRIGHT_RATIO = 1.4
_MARGIN = 4
_EDGE = 10
_NARROWEST_SIDE = 312
_WIDEST_SIDE = 640
_HALF_TUBE_SHARE = 0.42
_LINE_HEIGHT = 128
_CAPTION_HEIGHT = 236
_WIDE_CAPTION = 560
_WIDE_CAPTION_HEIGHT = 200
_BUTTON_ROW = 54
_ROOM_FOR_PHONE_AND_LARGE_MONITOR = 430

Parts = dict[str, Box]


class Layout(NamedTuple):
    """Boxes are in points, of `scale` pixels each."""

    scale: float
    tube: Box | None
    parts: Parts
    overlay: Box
    whole: Box


def arrange(size: tuple[int, int], place: Place | None, large_monitor: bool = False, narrated: bool = False) -> Layout:
    """With no `place`, the console's own hardware is beside the tube. With one, the part "tab" is there.

    In an upright window, what would be beside the tube is under it.
    """
    width, height = size
    upright = height >= width * _UPRIGHT_RATIO
    if upright:
        scale = _fitting(size, _UPRIGHT_SIZE)
    else:
        scale = max(_fitting(size, DEFAULT_SIZE), min(_fitting(size, _NARROW_SIZE), 1))
    whole = Box(0, 0, width / scale, height / scale)
    parts: Parts = {}
    bezel, side = None, whole.inset(_EDGE)
    if place is Place.HALF:
        bezel, side, spare = _divide_for_small_tube(whole, upright)
        _stack_by_small_tube(spare, parts, large_monitor, narrated)
    elif place is not Place.WHOLE:
        bezel, side = _divide_upright(whole) if upright else _divide(whole, parts)
    parts["header"], side = side.cut_top(TARGET if side.w >= ONE_ROW_HEADER else 2 * TARGET + GAP / 2, GAP)
    if place is None:
        _stack_hardware(side, parts, large_monitor, narrated, upright)
    elif not narrated or place is Place.HALF:
        parts["tab"] = side
    elif upright and place is Place.SIDE:
        left, parts["tab"] = side.columns(2, GAP)
        parts["caption"] = _cut_caption(left)[0]
    else:
        parts["caption"], parts["tab"] = _cut_caption(side)
    overlay = whole.inset((whole.w - 520) / 2, (whole.h - 300) / 2)
    return Layout(scale, None if bezel is None else bezel.inset(RIM), parts, overlay, whole)


def _fitting(size: tuple[int, int], design: tuple[int, int]) -> float:
    return min(size[0] / design[0], size[1] / design[1])


def _divide(whole: Box, parts: Parts) -> tuple[Box, Box]:
    """The bezel and the column beside it. The push buttons go under the bezel if there is room."""
    around = _MARGIN + 2 * _EDGE
    bezel = min(whole.h - 2 * _MARGIN, whole.w - around - _NARROWEST_SIDE)
    side_width = min(whole.w - around - bezel, _WIDEST_SIDE)
    left = (whole.w - around - bezel - side_width) / 2 + _MARGIN
    spare = whole.h - 2 * _MARGIN - bezel
    below = spare - GAP - _MARGIN
    below = TWO_BUTTON_ROWS if below >= TWO_BUTTON_ROWS else min(below, 64)
    top = _MARGIN + spare / 2
    if below >= _BUTTON_ROW:
        top -= (below + GAP) / 2
        parts["buttons"] = Box(left, top + bezel + GAP, bezel, below)
    return Box(left, top, bezel, bezel), Box(left + bezel + _EDGE, _EDGE, side_width, whole.h - 2 * _EDGE)


def _divide_upright(whole: Box) -> tuple[Box, Box]:
    width = _UPRIGHT_SIZE[0] - 2 * _MARGIN
    bezel, below = whole.inset((whole.w - width) / 2, _EDGE).cut_top(width, _EDGE)
    return bezel, below.inset(_EDGE - _MARGIN, 0)


def _divide_for_small_tube(whole: Box, upright: bool) -> tuple[Box, Box, Box]:
    """The bezel, the tab's room, and what is spare by the bezel, which is enough for a tour's words."""
    inside = Box(_MARGIN, _EDGE, whole.w - _MARGIN - _EDGE, whole.h - 2 * _EDGE)
    if upright:
        top, side = inside.cut_top(_UPRIGHT_SIZE[0] - 3 * _EDGE - _NARROWEST_SIDE, _EDGE)
        bezel, spare = top.cut_left(top.h, _EDGE)
    else:
        left, side = inside.cut_left(min(whole.w * _HALF_TUBE_SHARE, inside.h - GAP - _WIDE_CAPTION_HEIGHT), _EDGE)
        bezel, spare = left.cut_top(left.w, GAP)
    return bezel, side, spare


def _cut_caption(side: Box) -> tuple[Box, Box]:
    return side.cut_top(_WIDE_CAPTION_HEIGHT if side.w > _WIDE_CAPTION else _CAPTION_HEIGHT, GAP)


def _stack_by_small_tube(spare: Box, parts: Parts, large_monitor: bool, narrated: bool) -> None:
    if narrated:
        parts["caption"] = spare._replace(h=min(spare.h, _CAPTION_HEIGHT))
    elif large_monitor:
        parts["monitor"] = spare
    else:
        parts["buttons"], parts["monitor"] = spare.cut_top(TWO_BUTTON_ROWS, GAP)


def _stack_hardware(side: Box, parts: Parts, large_monitor: bool, narrated: bool, upright: bool) -> None:
    if upright:
        parts["caption"], side = _cut_caption(side)
        side, parts["monitor"] = side.columns(2, GAP)
        parts["buttons"], side = side.cut_top(TWO_BUTTON_ROWS, GAP)
    else:
        if narrated or not large_monitor:
            parts["caption"], side = _cut_caption(side)
        if not large_monitor and "buttons" not in parts:
            parts["buttons"], side = side.cut_top(TWO_BUTTON_ROWS, GAP)
    if upright or not (large_monitor and narrated) or side.h >= _ROOM_FOR_PHONE_AND_LARGE_MONITOR:
        parts["dataphone"], side = side.cut_top(_LINE_HEIGHT, GAP)
    switches_height = TARGET if side.w >= ONE_ROW_SWITCHES else 2 * TARGET + GAP / 2
    if upright:
        parts["switches"] = side.cut_top(switches_height)[0]
    else:
        parts["switches"], parts["monitor"] = side.cut_bottom(switches_height, GAP)
