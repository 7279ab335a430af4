"""The tube and the panes as one picture, in which only what changed is painted again."""

from collections.abc import Mapping
from typing import NamedTuple

import pygame

from console339.frame import Frame, Line
from museum.window import shapes, theme
from museum.window.box import Box
from museum.window.canvas import Canvas
from museum.window.layout import Layout
from museum.window.pane import Pane
from museum.window.panel import Panel
from museum.window.targets import Tap
from museum.window.tube_view import TubeView

_OVERLAY_BORDER = 4
_DIMMED = (90, 90, 90)
_NOTICE_WIDTH = 640
_MOST_NOTICE_LINES = 8


class Extras(NamedTuple):
    """What is drawn on top of everything else."""

    pen: tuple[float, float, bool] | None = None
    marks: tuple[Line, ...] = ()
    spotlight: pygame.Rect | None = None
    ring: pygame.Rect | None = None
    notice: str = ""


class Scene:
    def __init__(self, size: tuple[int, int]) -> None:
        self.surface = pygame.Surface(size, 0, 32)
        self.tube: TubeView | None = None
        self.panes: dict[str, Pane] = {}
        self.painted: dict[str, pygame.Rect] = {}
        self._layout: Layout | None = None
        self._extras = Extras()
        self._all_changed = True

    @property
    def live_panes(self) -> list[Pane]:
        """Those that take input. An overlay takes all of it."""
        return [self.panes["overlay"]] if "overlay" in self.panes else list(self.panes.values())

    @property
    def buttons(self) -> list[tuple[Pane, Tap]]:
        return [(pane, tap) for pane in self.live_panes for tap in pane.taps]

    @property
    def live_tube(self) -> TubeView | None:
        return None if "overlay" in self.panes else self.tube

    def pane_at(self, pixel: tuple[int, int]) -> Pane | None:
        return next((pane for pane in self.live_panes if pane.rect.collidepoint(pixel)), None)

    def button(self, label: str) -> tuple[Pane, Tap] | None:
        return next(((pane, tap) for pane, tap in self.buttons if tap.name == label), None)

    def place_of(self, name: str) -> pygame.Rect | None:
        """Where a part of the layout is, or a button with this label."""
        if name in self.panes:
            return self.panes[name].rect
        found = self.button(name)
        return None if found is None else found[0].place_of(found[1])

    def arrange(self, layout: Layout, panels: Mapping[str, Panel | None]) -> None:
        """Put each panel in the part of the layout that has its name. What is already in place is kept."""
        boxes = layout.parts | {"overlay": layout.overlay}
        shown = {name: panel for name, panel in panels.items() if panel is not None and name in boxes}
        if layout == self._layout and shown == {name: pane.panel for name, pane in self.panes.items()}:
            return
        if layout.tube is None:
            self.tube = None
        elif self.tube is None or self._layout is None or layout.tube != self._layout.tube:
            self.tube = TubeView(layout.tube.in_pixels(layout.scale), layout.scale)
        before, self.panes = self.panes, {}
        for name, panel in shown.items():
            rect, old = boxes[name].in_pixels(layout.scale), before.get(name)
            if old is not None and old.panel is panel and old.rect == rect:
                self.panes[name] = old
            else:
                self.panes[name] = Pane(panel, rect, layout.scale, theme.CARD if name == "overlay" else theme.WALL)
        self._layout, self._all_changed = layout, True

    def paint(self, light: Frame, now: int, extras: Extras) -> pygame.Rect | None:
        """Bring the picture up to date, and give the part that changed."""
        changed = [pane.rect for pane in self.panes.values() if pane.refresh()]
        if self.tube is not None and (rect := self.tube.refresh(light, now)):
            changed.append(rect)
        if self._all_changed or extras != self._extras:
            changed = [self.surface.get_rect()]
        self._all_changed, self._extras = False, extras
        self.painted = {name: pane.rect for name, pane in self.panes.items()}
        for rect in changed:
            self.surface.set_clip(rect)
            self._paint_all()
        self.surface.set_clip(None)
        return changed[0].unionall(changed) if changed else None

    def paint_only(self, name: str) -> pygame.Rect | None:
        """Bring one pane up to date, unless it has moved since the whole was painted."""
        pane = self.panes.get(name)
        if pane is None or pane.rect != self.painted.get(name):
            return None
        pane.refresh()
        self.invalidate()
        return self.surface.blit(pane.canvas.surface, pane.rect)

    def invalidate(self) -> None:
        self._all_changed = True

    def _paint_all(self) -> None:
        assert self._layout is not None
        surface, extras, scale = self.surface, self._extras, self._layout.scale
        if self.tube is None or not self.tube.rect.contains(surface.get_clip()):
            surface.fill(theme.WALL)
        if self.tube is not None:
            self.tube.draw(surface)
            self.tube.draw_marks(surface, extras.marks)
        for name, pane in self.panes.items():
            if name != "overlay":
                surface.blit(pane.canvas.surface, pane.rect)
        if extras.spotlight is not None:
            self._ring(extras.spotlight, theme.AMBER, scale)
        if self.tube is not None and extras.pen is not None:
            self.tube.draw_pen(surface, *extras.pen)
        if overlay := self.panes.get("overlay"):
            self._dim()
            grow = 2 * round(_OVERLAY_BORDER * scale)
            shapes.rounded(surface, overlay.rect.inflate(grow, grow), theme.CARD, grow)
            shapes.rounded(surface, overlay.rect.inflate(grow, grow), theme.EDGE, grow, 1)
            surface.blit(overlay.canvas.surface, overlay.rect)
        if extras.ring is not None:
            self._ring(extras.ring, theme.BLUE, scale)
        if extras.notice:
            self._notice(extras.notice, self._layout)

    def _dim(self) -> None:
        # A blended fill is many times slower than a blended blit.
        clip = self.surface.get_clip()
        shade = pygame.Surface(clip.size, 0, 32)
        shade.fill(_DIMMED)
        self.surface.blit(shade, clip, special_flags=pygame.BLEND_RGB_MULT)

    def _ring(self, rect: pygame.Rect, colour: theme.Colour, scale: float) -> None:
        width = round(3 * scale)
        shapes.rounded(self.surface, rect.inflate(2 * width, 2 * width), colour, 3 * width, width)

    def _notice(self, text: str, layout: Layout) -> None:
        canvas = Canvas(self.surface, layout.scale)
        area = layout.tube or layout.whole
        lines = canvas.wrap(text, min(_NOTICE_WIDTH, area.w - theme.TARGET))[:_MOST_NOTICE_LINES]
        width, height = max(map(canvas.width, lines)) + 2, len(lines) * canvas.line_height()
        box = Box(area.centre[0] - width / 2, area.centre[1] - height / 2, width, height)
        canvas.fill(box.inset(-18, -14), theme.CARD, theme.RADIUS)
        canvas.outline(box.inset(-18, -14), theme.AMBER, 2, theme.RADIUS)
        canvas.paragraph(text, box._replace(y=box.y + 2))
