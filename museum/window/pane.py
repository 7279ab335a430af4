"""A panel in its place, with the picture of it that was last drawn."""

import pygame

from museum.window import theme
from museum.window.canvas import Canvas
from museum.window.panel import Panel
from museum.window.targets import Tap, Target


class Pane:
    def __init__(self, panel: Panel, rect: pygame.Rect, scale: float, ground: theme.Colour = theme.WALL) -> None:
        self.panel = panel
        self.rect = rect
        self.canvas = Canvas(pygame.Surface(rect.size, 0, 32), scale)
        self.touched = True
        self._ground = ground
        self._look: object = None

    def refresh(self) -> bool:
        """Draw the panel again if that is due, and say whether it was."""
        look = self.panel.look()
        if not self.touched and look == self._look:
            return False
        self.touched, self._look = False, look
        self.canvas = Canvas(self.canvas.surface, self.canvas.scale)
        self.canvas.surface.fill(self._ground)
        self.panel.draw(self.canvas)
        return True

    @property
    def taps(self) -> list[Tap]:
        return [target for target in self.canvas.targets if isinstance(target, Tap)]

    def targets_at(self, pixel: tuple[int, int]) -> list[Target]:
        """From the top down."""
        return [target for target in reversed(self.canvas.targets) if self.place_of(target).collidepoint(pixel)]

    def place_of(self, target: Target) -> pygame.Rect:
        return target.rect.move(self.rect.topleft)

    def in_points(self, pixel: tuple[int, int]) -> tuple[float, float]:
        return (pixel[0] - self.rect.x) / self.canvas.scale, (pixel[1] - self.rect.y) / self.canvas.scale
