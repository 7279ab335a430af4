"""P7: a blue flash while the beam is on a spot, and a yellow afterglow when it has gone.

A pixel has a flash and a glow, each from 0 to 255. The glow is never below the flash.
"""

import math
from collections.abc import Iterable
from functools import cache, reduce
from operator import iadd

import numpy as np
from numpy.typing import NDArray

# The glow falls to a tenth in this many sixtieths of a second.
TICKS_TO_A_TENTH = 24
GLASS_EDGE = (7, 11, 12)
GLASS_CENTRE = (12, 21, 23)

# Colour by level, for lit phosphor and for the afterglow alone. Both leave room for the glass to be added.
_LEVELS = (0, 40, 110, 190, 255)
_LIT = ((0, 0, 0), (15, 31, 56), (70, 108, 146), (158, 194, 218), (236, 234, 232))
_AFTERGLOW = ((0, 0, 0), (15, 19, 2), (52, 58, 6), (112, 114, 16), (168, 160, 30))


Light = NDArray[np.float32]
Levels = NDArray[np.uint16]


def flash(lights: Iterable[Light]) -> Levels:
    """The phosphor saturates, so crossing lines and small letters do not burn out. It uses up the arrays."""
    light = reduce(iadd, lights)
    light /= light + 0.9
    light *= 400
    return light.clip(0, 255, out=light).astype(np.uint16)


def fade(glow: Levels, flash: Levels, ticks: int) -> None:
    glow *= glow_left(ticks)
    glow >>= 8
    np.maximum(glow, flash, out=glow)


def colour(flash: Levels, glow: Levels) -> NDArray[np.uint32]:
    both = flash << 8
    both |= glow
    return colours().take(both, mode="wrap")


@cache
def colours() -> NDArray[np.uint32]:
    """0xRRGGBB for each flash × 256 + glow."""
    flash, glow = np.divmod(np.arange(1 << 16), 256)
    packed = np.zeros(1 << 16, np.uint32)
    for channel in range(3):
        lit = np.interp(flash, _LEVELS, [colour[channel] for colour in _LIT])
        left_over = np.interp(np.maximum(glow - flash, 0), _LEVELS, [colour[channel] for colour in _AFTERGLOW])
        packed = packed << 8 | np.minimum(lit + left_over, 255 - GLASS_CENTRE[channel]).astype(np.uint32)
    return packed


def glow_left(ticks: int) -> int:
    """How many 256ths of the glow outlast this many sixtieths of a second."""
    return round(256 * math.pow(0.1, ticks / TICKS_TO_A_TENTH))


def glass(side: int, size: int) -> NDArray[np.uint32]:
    """The unlit face, which catches a little of the room's light at its centre."""
    across = np.clip(1 - (2 * (np.arange(side, dtype=np.float32) + 0.5) / size - 1) ** 2, 0, 1)
    bulge = np.outer(across, across)
    packed = np.zeros((side, side), np.uint32)
    for edge, centre in zip(GLASS_EDGE, GLASS_CENTRE, strict=True):
        packed = packed << 8 | (edge + 0.5 + (centre - edge) * bulge).astype(np.uint32)
    return packed
