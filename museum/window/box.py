"""A rectangle, and ways to divide one."""

from typing import NamedTuple

import pygame


class Box(NamedTuple):
    x: float
    y: float
    w: float
    h: float

    @property
    def right(self) -> float:
        return self.x + self.w

    @property
    def bottom(self) -> float:
        return self.y + self.h

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.w / 2, self.y + self.h / 2

    def inset(self, across: float, down: float | None = None) -> "Box":
        down = across if down is None else down
        return Box(self.x + across, self.y + down, self.w - 2 * across, self.h - 2 * down)

    def rows(self, count: int, gap: float = 0) -> list["Box"]:
        pitch = (self.h + gap) / max(count, 1)
        return [Box(self.x, self.y + index * pitch, self.w, pitch - gap) for index in range(count)]

    def columns(self, count: int, gap: float = 0) -> list["Box"]:
        pitch = (self.w + gap) / max(count, 1)
        return [Box(self.x + index * pitch, self.y, pitch - gap, self.h) for index in range(count)]

    # Each cut gives the piece, then the rest.

    def cut_top(self, height: float, gap: float = 0) -> tuple["Box", "Box"]:
        return self._replace(h=height), self._replace(y=self.y + height + gap, h=self.h - height - gap)

    def cut_bottom(self, height: float, gap: float = 0) -> tuple["Box", "Box"]:
        return self._replace(y=self.bottom - height, h=height), self._replace(h=self.h - height - gap)

    def cut_left(self, width: float, gap: float = 0) -> tuple["Box", "Box"]:
        return self._replace(w=width), self._replace(x=self.x + width + gap, w=self.w - width - gap)

    def cut_right(self, width: float, gap: float = 0) -> tuple["Box", "Box"]:
        return self._replace(x=self.right - width, w=width), self._replace(w=self.w - width - gap)

    def in_pixels(self, scale: float) -> pygame.Rect:
        left, top = round(self.x * scale), round(self.y * scale)
        return pygame.Rect(
            left, top, max(round(self.right * scale) - left, 0), max(round(self.bottom * scale) - top, 0)
        )
