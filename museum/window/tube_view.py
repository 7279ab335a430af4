"""The tube in its bezel, and the two things that may lie on its glass: a tour's pen and the machine room's marks."""

import sys
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

import pygame

from console339.encodings import SCREEN
from console339.frame import Frame, Line
from console339.tube import Tube
from museum.window import shapes, theme
from museum.window.bezel import bezel

Pixel = tuple[int, int]

_BYTE_ORDER: Literal["BGRA", "ARGB"] = "BGRA" if sys.byteorder == "little" else "ARGB"


class TubeView:
    def __init__(self, rect: pygame.Rect, scale: float) -> None:
        self.rect = pygame.Rect(rect.topleft, (rect.w, rect.w))
        self.tube = Tube(rect.w)
        self._scale = scale
        self._bezel = bezel(rect.w, scale)
        # The surface shares the tube's own pixels.
        face = self.tube.face
        self._picture = pygame.image.frombuffer(face.data, (len(face), len(face)), _BYTE_ORDER)
        self._picture.set_alpha(None)

    def refresh(self, light: Frame, now: int) -> pygame.Rect | None:
        """Gives the part of the window that changed."""
        changed = self.tube.show(light, now)
        if changed is None:
            return None
        left, top, right, bottom = changed
        return pygame.Rect(left, top, right - left, bottom - top).move(self.rect.topleft)

    def to_screen(self, pixel: Pixel) -> tuple[float, float]:
        """From the window's pixels to the 339's raster units."""
        zoom = SCREEN / self.rect.w
        return (pixel[0] - self.rect.x + 0.5) * zoom - 0.5, SCREEN - 0.5 - (pixel[1] - self.rect.y + 0.5) * zoom

    def to_pixel(self, x: float, y: float) -> Pixel:
        zoom = self.rect.w / SCREEN
        return self.rect.x + int((x + 0.5) * zoom), self.rect.y + int((SCREEN - 0.5 - y) * zoom)

    def draw(self, surface: pygame.Surface) -> None:
        if not self.rect.contains(surface.get_clip()):
            surface.blit(self._bezel, self._bezel.get_rect(center=self.rect.center))
        surface.blit(self._picture, self.rect, ((0, 0), self.rect.size))

    def draw_marks(self, surface: pygame.Surface, marks: Sequence[Line]) -> None:
        width = max(round(2 * self._scale), 1)
        for mark in marks:
            start, end = self.to_pixel(mark.x0, mark.y0), self.to_pixel(mark.x1, mark.y1)
            if (mark.x0, mark.y0) == (mark.x1, mark.y1):
                pygame.draw.circle(surface, theme.AMBER, start, 2 * width)
            else:
                pygame.draw.line(surface, theme.AMBER, start, end, width)

    def draw_pen(self, surface: pygame.Surface, x: float, y: float, down: bool) -> None:
        tip = self.to_pixel(x, y)
        if down:
            ring = shapes.disc(round(15 * self._scale), theme.AMBER, round(3 * self._scale))
            surface.blit(ring, ring.get_rect(center=tip))
        lift = 0 if down else round(5 * self._scale)
        # Near the bottom the pen is held from above, to keep it in view.
        from_above = y < SCREEN / 6
        pen = _pen(self._scale, from_above)
        surface.blit(pen, (tip[0] + lift, tip[1] - pen.get_height() - lift if from_above else tip[1] + lift))


@lru_cache(maxsize=4)
def _pen(scale: float, from_above: bool) -> pygame.Surface:
    """A light pen whose tip is at a left-hand corner."""
    side, fine = 110, 4
    large = pygame.Surface((side * fine, side * fine), pygame.SRCALPHA)
    large.fill((*theme.BEZEL, 0))
    # Distance from the tip and half-width, at each end of a part.
    for near, near_width, far, far_width, colour in (
        (2, 1.5, 22, 5, theme.AMBER),
        (22, 6, 104, 6, theme.BEZEL),
        (30, 6.5, 52, 6.5, theme.EDGE),
        (54, 2, 100, 2, theme.INK),
        (104, 4, 118, 2.5, theme.EDGE),
        (118, 2, 136, 2, theme.EDGE),
    ):
        corners = ((near, -near_width), (far, -far_width), (far, far_width), (near, near_width))
        points = [((0.6 * along + 0.8 * out) * fine, (0.8 * along - 0.6 * out) * fine) for along, out in corners]
        pygame.draw.polygon(large, colour, points)
    return pygame.transform.flip(pygame.transform.smoothscale(large, (round(side * scale),) * 2), False, from_above)
