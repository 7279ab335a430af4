"""The moulded frame around the tube, lit from above."""

from functools import lru_cache

import numpy as np
import pygame

from console339.tube.phosphor import GLASS_EDGE
from museum.window import shapes, theme
from museum.window.layout import RIM

_CORNER = 20
# The moulding from its outer edge to the glass: depth in points, brightness, and how far it faces outwards.
_SECTION = ((0, 0.5, 1), (1.5, 0.92, 0.6), (3, 1, 0), (4.6, 0.95, 0), (5.6, 0.55, -1), (8, 0.24, -1), (8.8, 0, 0))


@lru_cache(maxsize=3)
def bezel(picture: int, scale: float) -> pygame.Surface:
    """For a picture of this many pixels, which will cover its middle."""
    side = picture + 2 * round(RIM * scale)
    corner = min(round(_CORNER * scale) + 1, side // 2 - 1)
    # Only the corners are worked out. The straight runs between them are stretched from one row or column.
    small = 2 * corner + 1
    depth = shapes.depth_inside((small, small), _CORNER * scale)
    rightwards, downwards = np.gradient(depth)
    depths, brightnesses, slopes = zip(*_SECTION, strict=True)
    facing_light = np.interp(depth / scale, depths, slopes) * (0.9 * downwards + 0.4 * rightwards)
    brightness = np.interp(depth / scale, depths, brightnesses) * (1 + 0.45 * facing_light)
    colours = GLASS_EDGE + brightness[..., None] * np.subtract(theme.BEZEL, GLASS_EDGE)
    colours = theme.WALL + np.clip(depth + 0.5, 0, 1)[..., None] * (colours - theme.WALL)
    pieces = pygame.surfarray.make_surface(colours.clip(0, 255).astype(np.uint8))
    spans = (
        ((0, corner), (0, corner)),
        ((corner, 1), (corner, side - 2 * corner)),
        ((corner + 1, corner), (side - corner, corner)),
    )
    surface = pygame.Surface((side, side), 0, 32)
    for (x, width), (to_x, to_width) in spans:
        for (y, height), (to_y, to_height) in spans:
            piece = pieces.subsurface(x, y, width, height)
            surface.blit(pygame.transform.scale(piece, (to_width, to_height)), (to_x, to_y))
    return surface
