"""What a panel draws on. All measures are in points: one pixel at 1280x800, and more in a larger window."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from typing import Any

import pygame
from numpy.typing import NDArray

from museum.window import lettering, shapes, theme
from museum.window.box import Box
from museum.window.targets import Lettered, Scroll, Tap, Target, Touch
from museum.window.theme import Colour

__all__ = ["Align", "Box", "Canvas"]

Point = tuple[float, float]

_LEADING = 1.35
_SMALLEST_PARAGRAPH = 12


class Align(Enum):
    LEFT = 0
    CENTRE = 0.5
    RIGHT = 1


class Canvas:
    def __init__(self, surface: pygame.Surface, scale: float) -> None:
        self.surface = surface
        self.scale = scale
        self.box = Box(0, 0, surface.get_width() / scale, surface.get_height() / scale)
        self.targets: list[Target] = []
        self.lettered: list[Lettered] = []

    def pixels(self, box: Box) -> pygame.Rect:
        return box.in_pixels(self.scale)

    @contextmanager
    def clipped(self, box: Box) -> Iterator[None]:
        before = self.surface.get_clip()
        self.surface.set_clip(self.pixels(box).clip(before))
        try:
            yield
        finally:
            self.surface.set_clip(before)

    # Text

    def width(self, text: str, size: float = theme.BODY, mono: bool = False) -> float:
        return lettering.width(text, self._whole(size), mono) / self.scale

    def line_height(self, size: float = theme.BODY) -> float:
        return size * _LEADING

    def wrap(self, text: str, room: float, size: float = theme.BODY) -> list[str]:
        return list(lettering.wrap(text, self._whole(size), room * self.scale))

    def text(
        self,
        text: str,
        x: float,
        y: float,
        size: float = theme.BODY,
        colour: Colour = theme.INK,
        align: Align = Align.LEFT,
        room: float | None = None,
        mono: bool = False,
        light: bool = False,
    ) -> float:
        """Draw one line with its top at `y`, cut short if it is wider than `room`. Gives its width."""
        if room is not None:
            text = lettering.fit(text, self._whole(size), room * self.scale, mono)
        image = lettering.render(text, self._whole(size), colour, mono, light)
        at = round(x * self.scale - image.get_width() * align.value), round(y * self.scale)
        if text.strip() and self.surface.blit(image, at):
            rect = pygame.Rect(at, (image.get_width(), lettering.height(self._whole(size))))
            self.lettered.append(Lettered(text, rect, colour))
        return image.get_width() / self.scale

    def paragraph(self, text: str, box: Box, size: float = theme.BODY, colour: Colour = theme.INK) -> float:
        """Wrap text into a box, in smaller type if need be. Gives the y below its last line."""
        while True:
            lines = self.wrap(text, box.w, size)
            fitting = max(int((box.h + size * (_LEADING - 1)) / self.line_height(size)), 1)
            if len(lines) <= fitting or size <= _SMALLEST_PARAGRAPH:
                break
            size -= 1
        if len(lines) > fitting:
            lines[fitting - 1 :] = [" ".join(lines[fitting - 1 : fitting + 1]) + " …"]
        for index, line in enumerate(lines):
            self.text(
                line, box.x, box.y + index * self.line_height(size), size, colour, room=box.w, light=size > theme.SMALL
            )
        return box.y + len(lines) * self.line_height(size)

    def label(self, text: str, box: Box, size: float = theme.BODY, colour: Colour = theme.INK) -> None:
        """Centre a few words in a box, in smaller type or on two lines if need be."""
        while self.width(text, size) > box.w and size > theme.SMALL:
            size -= 1
        lines = [text]
        if self.width(text, size) > box.w and " " in text and box.h >= 2.3 * size:
            first = self.wrap(text, box.w, size)[0] if self.width(text.split()[0], size) <= box.w else text.split()[0]
            lines = [first, text[len(first) :].strip()]
        while max(self.width(line, size) for line in lines) > box.w and size > theme.SMALLEST:
            size -= 1
        x, y = box.centre
        for index, line in enumerate(lines):
            self.text(line, x, y + size * (1.15 * (index - len(lines) / 2) + 0.1), size, colour, Align.CENTRE, box.w)

    # Shapes

    def fill(self, box: Box, colour: Colour, radius: float = 0) -> None:
        shapes.rounded(self.surface, self.pixels(box), colour, round(radius * self.scale))

    def shade(self, box: Box, top: Colour, bottom: Colour, radius: float = 0) -> None:
        if rect := self.pixels(box):
            self.surface.blit(shapes.shaded(rect.size, top, bottom, round(radius * self.scale)), rect)

    def outline(self, box: Box, colour: Colour, width: float = 1, radius: float = 0) -> None:
        shapes.rounded(self.surface, self.pixels(box), colour, round(radius * self.scale), self._whole(width))

    def line(self, points: Sequence[Point], colour: Colour, width: float = 1) -> None:
        if len(points) < 2:
            return
        if self._whole(width) == 1:
            pygame.draw.aalines(self.surface, colour, False, self._scaled(points))
        else:
            pygame.draw.lines(self.surface, colour, False, self._scaled(points), self._whole(width))

    def polygon(self, points: Sequence[Point], colour: Colour) -> None:
        pygame.draw.aalines(self.surface, colour, True, self._scaled(points))
        pygame.draw.polygon(self.surface, colour, self._scaled(points))

    def arrow(self, points: Sequence[Point], colour: Colour, width: float = 1) -> None:
        self.line(points, colour, width)
        (from_x, from_y), (x, y) = points[-2:]
        heading, length = math.atan2(y - from_y, x - from_x), 6 + 2 * width
        barbs = [
            (x - length * math.cos(heading + turn), y - length * math.sin(heading + turn)) for turn in (-0.45, 0.45)
        ]
        self.polygon([(x, y), *barbs], colour)

    def circle(self, x: float, y: float, radius: float, colour: Colour, softness: float = 0) -> None:
        image = shapes.disc(self._whole(radius), colour, 0, self._whole(softness))
        self.surface.blit(image, image.get_rect(center=self._scaled([(x, y)])[0]))

    def lamp(self, x: float, y: float, on: bool, colour: Colour = theme.AMBER, radius: float = 6) -> None:
        if on:
            self.circle(x, y, radius * 2.2, colour, softness=radius * 2.2)
        self.circle(x, y, radius + 1, theme.WELL)
        self.circle(x, y, radius, colour if on else theme.mix(theme.WELL, colour, 0.2))
        if on:
            self.circle(x - radius / 4, y - radius / 4, radius * 0.6, (255, 255, 245), softness=radius * 0.6)

    def progress(self, box: Box, fraction: float) -> None:
        self.fill(box, theme.WELL, box.h / 2)
        self.fill(box._replace(w=box.w * min(max(fraction, 0), 1)), theme.AMBER, box.h / 2)

    def image(self, picture: NDArray[Any] | pygame.Surface, box: Box, smooth: bool = False) -> None:
        """A surface, or rows of RGB, stretched to the box."""
        if not isinstance(picture, pygame.Surface):
            picture = pygame.surfarray.make_surface(picture.swapaxes(0, 1))
        rect = self.pixels(box)
        self.surface.blit(
            (pygame.transform.smoothscale if smooth else pygame.transform.scale)(picture, rect.size), rect
        )

    # Places that answer. A later one lies above an earlier one.

    def button(
        self, box: Box, label: str, action: Callable[[], object], on: bool = False, enabled: bool = True
    ) -> None:
        lit = on and enabled
        face = theme.AMBER if lit else theme.KEY if enabled else theme.CARD
        self.shade(box, face, theme.mix(face, theme.WELL, 0.12), theme.RADIUS)
        if not lit:
            self.outline(box, theme.EDGE if enabled else theme.KEY, 1, theme.RADIUS)
        self.label(label, box.inset(5, 2), 15, theme.DARK_INK if lit else theme.INK if enabled else theme.QUIET)
        if enabled:
            self.target(box, action, label)

    def target(self, box: Box, action: Callable[[], object], name: str = "") -> None:
        if rect := self._visible(box):
            self.targets.append(Tap(rect, action, name))

    def touch(self, box: Box, action: Callable[[float, float], object], hover: bool = False) -> None:
        if rect := self._visible(box):
            self.targets.append(Touch(rect, action, hover))

    def scroll(self, box: Box, action: Callable[[int], object]) -> None:
        """The action is given a number of rows, positive for further down."""
        if rect := self._visible(box):
            self.targets.append(Scroll(rect, action))

    def _visible(self, box: Box) -> pygame.Rect:
        return self.pixels(box).clip(self.surface.get_clip())

    def _whole(self, points: float) -> int:
        return max(round(points * self.scale), 1)

    def _scaled(self, points: Sequence[Point]) -> list[tuple[int, int]]:
        return [(round(x * self.scale), round(y * self.scale)) for x, y in points]
