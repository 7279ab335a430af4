"""The part of the paper that is on the tube."""

from typing import NamedTuple

from selma9.network.diagram import Point
from selma9.paper.geometry import Box

SMALLEST_SCALE, LARGEST_SCALE = 0.1, 2.0
_LARGEST_FIT = 1.5


class View(NamedTuple):
    """A point of the paper is on the tube at `scale` times itself, plus (x, y)."""

    scale: float = 1
    x: float = 0
    y: float = 0

    def to_tube(self, point: Point) -> Point:
        return point[0] * self.scale + self.x, point[1] * self.scale + self.y

    def to_paper(self, point: Point) -> Point:
        return (point[0] - self.x) / self.scale, (point[1] - self.y) / self.scale

    def box_on_tube(self, box: Box) -> Box:
        return Box(*self.to_tube((box.left, box.bottom)), *self.to_tube((box.right, box.top)))

    def panned(self, dx: float, dy: float) -> "View":
        return self._replace(x=self.x + round(dx), y=self.y + round(dy))

    def zoomed(self, factor: float, fixed: Point) -> "View":
        """`fixed` is the point of the tube that stays still."""
        return _showing(self.to_paper(fixed), fixed, self.scale * factor)

    def revealing(self, box: Box, window: Box) -> "View":
        """The least pan that brings this part of the paper into the window."""
        seen = self.box_on_tube(box)
        dx = max(window.left - seen.left, 0) + min(window.right - seen.right, 0)
        dy = max(window.bottom - seen.bottom, 0) + min(window.top - seen.top, 0)
        return self.panned(dx, dy)


def fitting(box: Box, window: Box, largest: float = _LARGEST_FIT) -> View:
    return _showing(box.centre, window.centre, min(window.width / box.width, window.height / box.height, largest))


def _showing(on_paper: Point, on_tube: Point, scale: float) -> View:
    scale = min(max(scale, SMALLEST_SCALE), LARGEST_SCALE)
    return View(scale, round(on_tube[0] - on_paper[0] * scale), round(on_tube[1] - on_paper[1] * scale))
