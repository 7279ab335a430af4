"""Smooth-edged shapes, which pygame does not draw. Sizes are in pixels."""

from functools import lru_cache

import numpy as np
import pygame
from numpy.typing import NDArray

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


@lru_cache(maxsize=128)
def shaded(size: tuple[int, int], top: Colour, bottom: Colour, radius: int) -> pygame.Surface:
    """A rectangle with round corners, whose colour changes from top to bottom."""
    surface = pygame.Surface(size, pygame.SRCALPHA)
    pygame.surfarray.pixels3d(surface)[:] = np.linspace(top, bottom, size[1]).round()
    pygame.surfarray.pixels_alpha(surface)[:] = np.clip(depth_inside(size, radius) + 0.5, 0, 1) * 255
    return surface


def depth_inside(size: tuple[int, int], radius: float) -> NDArray[np.float32]:
    """For each pixel, by x and then y, how far it lies inside a rectangle with round corners."""
    radius = min(radius, size[0] / 2, size[1] / 2)
    x, y = (np.abs(np.arange(side, dtype=np.float32) + 0.5 - side / 2) - side / 2 + radius for side in size)
    beyond = np.hypot(np.maximum(x, 0)[:, None], np.maximum(y, 0)) + np.minimum(np.maximum(x[:, None], y), 0)
    return np.asarray(radius - beyond, np.float32)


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
