"""Where everything goes, for a window of any size. The tube takes all that it can."""

from typing import NamedTuple

from museum.window.box import Box
from museum.window.panel import Place
from museum.window.theme import GAP, TARGET

DEFAULT_SIZE = (1280, 800)
SMALLEST_SIZE = (400, 300)
RIM = 12  # from the picture to the outside of the bezel
_NARROW_SIZE = (1024, 768)
_MARGIN = 4
_EDGE = 10
_NARROWEST_SIDE = 312
_WIDEST_SIDE = 640
_HALF_TUBE_SHARE = 0.42
ONE_ROW_HEADER = 680
ONE_ROW_SWITCHES = 440
_LINE_HEIGHT = 128
_CAPTION_HEIGHT = 236
_WIDE_CAPTION_HEIGHT = 200
_BUTTON_ROW = 46
_TWO_BUTTON_ROWS = 104
_SHORTEST_MONITOR = 100


class Layout(NamedTuple):
    """Boxes are in points, of `scale` pixels each."""

    scale: float
    tube: Box | None
    parts: dict[str, Box]
    overlay: Box
    whole: Box


def arrange(size: tuple[int, int], place: Place | None, large_monitor: bool = False, narrated: bool = False) -> Layout:
    """With no `place`, the console's own hardware is beside the tube. With one, the part "tab" is there."""
    width, height = size
    scale = max(
        min(width / DEFAULT_SIZE[0], height / DEFAULT_SIZE[1]),
        min(width / _NARROW_SIZE[0], height / _NARROW_SIZE[1], 1),
    )
    whole = Box(0, 0, width / scale, height / scale)
    overlay = whole.inset((whole.w - 520) / 2, (whole.h - 300) / 2)
    parts: dict[str, Box] = {}
    tube = None
    side = whole.inset(_EDGE)
    if place is Place.HALF:
        bezel, side, below = _divide_in_half(whole)
        _stack_under_tube(below, parts, large_monitor, narrated)
        tube = bezel.inset(RIM)
    elif place is not Place.WHOLE:
        bezel, side, below = _divide(whole)
        if below.h >= _BUTTON_ROW:
            parts["buttons"] = below
        tube = bezel.inset(RIM)
    header_height = TARGET if side.w >= ONE_ROW_HEADER else 2 * TARGET + GAP / 2
    parts["header"], side = side.cut_top(header_height, GAP)
    if place is None:
        _stack_hardware(side, parts, large_monitor, narrated)
    elif narrated and place is not Place.HALF:
        parts["caption"], parts["tab"] = _cut_caption(side)
    else:
        parts["tab"] = side
    return Layout(scale, tube, parts, overlay, whole)


def _divide(whole: Box) -> tuple[Box, Box, Box]:
    """The bezel, the column beside it, and any room left under it."""
    around = _MARGIN + 2 * _EDGE
    bezel = min(whole.h - 2 * _MARGIN, whole.w - around - _NARROWEST_SIDE)
    side_width = min(whole.w - around - bezel, _WIDEST_SIDE)
    left = (whole.w - around - bezel - side_width) / 2 + _MARGIN
    spare = whole.h - 2 * _MARGIN - bezel
    below = min(spare - GAP - _MARGIN, 64)
    top = _MARGIN + (spare - (below + GAP if below >= _BUTTON_ROW else 0)) / 2
    return (
        Box(left, top, bezel, bezel),
        Box(left + bezel + _EDGE, _EDGE, side_width, whole.h - 2 * _EDGE),
        Box(left, top + bezel + GAP, bezel, below),
    )


def _divide_in_half(whole: Box) -> tuple[Box, Box, Box]:
    """The same for a smaller tube, which leaves room under it for a tour's words."""
    inside = Box(_MARGIN, _EDGE, whole.w - _MARGIN - _EDGE, whole.h - 2 * _EDGE)
    width = min(whole.w * _HALF_TUBE_SHARE, inside.h - GAP - _WIDE_CAPTION_HEIGHT)
    left, side = inside.cut_left(width, _EDGE)
    bezel, below = left.cut_top(width, GAP)
    return bezel, side, below


def _cut_caption(side: Box) -> tuple[Box, Box]:
    return side.cut_top(_WIDE_CAPTION_HEIGHT if side.w > 560 else _CAPTION_HEIGHT, GAP)


def _stack_under_tube(below: Box, parts: dict[str, Box], large_monitor: bool, narrated: bool) -> None:
    if narrated:
        parts["caption"] = below._replace(h=min(below.h, _CAPTION_HEIGHT))
    elif large_monitor:
        parts["monitor"] = below
    else:
        parts["buttons"], parts["monitor"] = below.cut_top(_TWO_BUTTON_ROWS, GAP)
        if parts["monitor"].h < _SHORTEST_MONITOR:
            parts["buttons"], parts["monitor"] = below.cut_top(_BUTTON_ROW + 6, GAP)


def _stack_hardware(side: Box, parts: dict[str, Box], large_monitor: bool, narrated: bool) -> None:
    if narrated or not large_monitor:
        parts["caption"], side = _cut_caption(side)
    if not large_monitor and "buttons" not in parts:
        parts["buttons"], side = side.cut_top(_TWO_BUTTON_ROWS, GAP)
    parts["dataphone"], side = side.cut_top(_LINE_HEIGHT, GAP)
    switches_height = TARGET if side.w >= ONE_ROW_SWITCHES else 2 * TARGET + GAP / 2
    parts["switches"], parts["monitor"] = side.cut_bottom(switches_height, GAP)
