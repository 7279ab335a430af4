"""Smooth-edged shapes, which pygame does not draw. Sizes are in pixels."""

from functools import lru_cache

import numpy as np
import pygame

from museum.window.theme import Colour


def rounded(surface: pygame.Surface, rect: pygame.Rect, colour: Colour, radius: int, width: int = 0) -> None:
    """A rectangle with round corners: filled, or as an outline of that width."""
    radius = min(radius, rect.w // 2, rect.h // 2)
    if rect.w <= 0 or rect.h <= 0:
        return
    if width:
        for side in (
            (rect.x + radius, rect.y, rect.w - 2 * radius, width),
            (rect.x + radius, rect.bottom - width, rect.w - 2 * radius, width),
            (rect.x, rect.y + radius, width, rect.h - 2 * radius),
            (rect.right - width, rect.y + radius, width, rect.h - 2 * radius),
        ):
            fill(surface, pygame.Rect(side), colour)
    else:
        fill(surface, rect.inflate(0, -2 * radius), colour)
        for y in (rect.y, rect.bottom - radius):
            fill(surface, pygame.Rect(rect.x + radius, y, rect.w - 2 * radius, radius), colour)
    if radius:
        circle = disc(radius, colour, width)
        for x, from_x in ((rect.x, 0), (rect.right - radius, radius)):
            for y, from_y in ((rect.y, 0), (rect.bottom - radius, radius)):
                surface.blit(circle, (x, y), (from_x, from_y, radius, radius))


def fill(surface: pygame.Surface, rect: pygame.Rect, colour: Colour) -> None:
    # Unclipped, pygame would move a rectangle that starts off the surface, not cut it.
    if visible := rect.clip(surface.get_clip()):
        surface.fill(colour, visible)


@lru_cache(maxsize=256)
def disc(radius: int, colour: Colour, width: int = 0, softness: float = 1) -> pygame.Surface:
    """A filled circle or a ring, whose edge fades over `softness` pixels."""
    along = np.arange(2 * radius) + 0.5 - radius
    depth = radius - np.hypot(along[:, None], along)
    cover = np.clip((depth + 0.5) / softness, 0, 1)
    if width:
        cover *= np.clip(width + 0.5 - depth, 0, 1)
    surface = pygame.Surface((2 * radius, 2 * radius), pygame.SRCALPHA)
    surface.fill(colour)
    pygame.surfarray.pixels_alpha(surface)[:] = (cover**2 if softness > 1 else cover) * 255
    return surface
