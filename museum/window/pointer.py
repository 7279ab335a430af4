"""The mouse or a finger: the light pen on the tube, and a finger on the panels. SDL reports a touch as a mouse."""

from collections.abc import Callable
from dataclasses import dataclass

import pygame

from console339 import keys
from console339.console import Console339
from museum.window.pane import Pane
from museum.window.scene import Scene
from museum.window.targets import Scroll, Tap, Touch

Pixel = tuple[int, int]

# A finger scrolls one row for each this many points that it moves.
_ROW = 24


@dataclass
class _Press:
    pane: Pane
    target: Tap | Touch | None
    scroll: Scroll | None
    y: float


class Pointer:
    def __init__(self, console: Callable[[], Console339]) -> None:
        self._console = console
        self._press: _Press | None = None
        self._on_tube = False

    @property
    def pressed(self) -> pygame.Rect | None:
        """The button that is being held down."""
        press = self._press
        return press.pane.place_of(press.target) if press and isinstance(press.target, Tap) else None

    def down(self, scene: Scene, pixel: Pixel, instead_of_pen: Callable[[float, float], object] | None) -> None:
        self.cancel()
        tube = scene.live_tube
        if tube is not None and tube.rect.collidepoint(pixel):
            self._on_tube = instead_of_pen is None
            (instead_of_pen or self._console().pen_down)(*tube.to_screen(pixel))
        for pane in scene.live_panes:
            if targets := pane.targets_at(pixel):
                target = next((target for target in targets if not isinstance(target, Scroll)), None)
                scroll = next((target for target in targets if isinstance(target, Scroll)), None)
                self._press = _Press(pane, target, scroll, pixel[1])
                if isinstance(target, Touch):
                    _touch(pane, target, pixel)

    def move(self, scene: Scene, pixel: Pixel) -> None:
        press = self._press
        if self._on_tube and scene.tube is not None:
            self._console().pen_move(*scene.tube.to_screen(pixel))
        elif press is None:
            for pane in scene.live_panes:
                for target in pane.targets_at(pixel):
                    if isinstance(target, Touch) and target.hover:
                        _touch(pane, target, pixel)
                        return
        elif isinstance(press.target, Touch) and (press.scroll is None or press.scroll.rect != press.target.rect):
            _touch(press.pane, press.target, pixel)
        elif press.scroll is not None:
            row = _ROW * press.pane.canvas.scale
            if rows := int((press.y - pixel[1]) / row):
                press.target, press.y, press.pane.touched = None, press.y - rows * row, True
                press.scroll.action(rows)

    def up(self, scene: Scene, pixel: Pixel) -> None:
        press, held = self._press, self.pressed
        self.cancel()
        if (
            press
            and isinstance(press.target, Tap)
            and held
            and held.collidepoint(pixel)
            and press.pane in scene.live_panes
        ):
            press.pane.touched = True
            press.target.action()

    def wheel(self, scene: Scene, pixel: Pixel, clicks: int) -> None:
        if scene.live_tube is not None and scene.live_tube.rect.collidepoint(pixel):
            self._console().type_key(keys.ZOOM_IN if clicks > 0 else keys.ZOOM_OUT)
        for pane in scene.live_panes:
            for target in pane.targets_at(pixel):
                if isinstance(target, Scroll):
                    pane.touched = True
                    target.action(-clicks)
                    return

    def cancel(self) -> None:
        if self._on_tube:
            self._console().pen_up()
        self._press, self._on_tube = None, False


def _touch(pane: Pane, target: Touch, pixel: Pixel) -> None:
    """A drag that leaves the target stays at its edge."""
    x, y = pygame.Rect(pixel, (1, 1)).clamp(pane.place_of(target)).topleft
    pane.touched = True
    target.action(*pane.in_points((x, y)))
