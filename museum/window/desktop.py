"""The real display: whether there is one, and our window on it."""

import contextlib
import os
import sys
import time
from pathlib import Path

import pygame

from museum.window import theme
from museum.window.canvas import Box, Canvas
from museum.window.shell import Shell
from museum.window.targets import Scroll

_DRIVERS_WITH_NO_SCREEN = ("dummy", "offscreen", "evdev")
_KEY_REPEAT = (400, 45)


def display_available() -> bool:
    named = {name for name in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "XDG_RUNTIME_DIR") if os.getenv(name)}
    if sys.platform == "linux" and not named and not Path("/dev/dri").exists():
        # Asked to look, SDL would print a complaint of Wayland's.
        return False
    os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")
    # When a kiosk grabs the pointer, this takes the desktop's own keys, such as Alt-Tab, with it.
    os.environ.setdefault("SDL_GRAB_KEYBOARD", "1")
    try:
        if sys.platform == "linux" and named - {"XDG_RUNTIME_DIR"} == {"DISPLAY"}:
            _connect_to_x(patience=1)
        else:
            pygame.display.init()
    except pygame.error:
        return False
    return pygame.display.get_driver() not in _DRIVERS_WITH_NO_SCREEN


class Desktop:
    """The window on the desktop, kept in step with the one that we draw."""

    def __init__(self, window: Shell) -> None:
        self._window = window
        self._windowed_size = _fit_desktop(window.surface.get_size())
        self._cursor: int | None = None
        self._full = self._set_mode()

    def follow(self) -> None:
        surface = pygame.display.get_surface()
        if self._full != self._window.full_screen:
            if not self._full:
                self._windowed_size = surface.get_size()
            self._full = self._set_mode()
            surface = pygame.display.get_surface()
            self._window.scene.invalidate()
        self._window.resize(surface.get_size())
        self._choose_cursor()

    def present(self, changed: pygame.Rect | None) -> None:
        if changed is not None:
            pygame.display.get_surface().blit(self._window.surface, changed, changed)
            pygame.display.update(changed)

    def _set_mode(self) -> bool:
        if pygame.display.get_surface() is not None and pygame.display.get_driver() == "x11":
            # With no window manager, a window that is reused keeps its old corner and hangs off the screen.
            pygame.display.quit()
            _connect_to_x(patience=10)
        self._cursor = None
        pygame.display.set_caption(self._window.title)
        pygame.display.set_icon(_icon())
        pygame.display.set_allow_screensaver(not self._window.kiosk)
        pygame.key.set_repeat(*_KEY_REPEAT)
        if self._window.full_screen:
            pygame.display.set_mode(pygame.display.get_desktop_sizes()[0], pygame.FULLSCREEN)
        else:
            pygame.display.set_mode(self._windowed_size, pygame.RESIZABLE)
        pygame.event.set_grab(self._window.kiosk)
        return self._window.full_screen

    def _choose_cursor(self) -> None:
        scene, pixel = self._window.scene, pygame.mouse.get_pos()
        cursor = pygame.SYSTEM_CURSOR_ARROW
        if scene.live_tube is not None and scene.live_tube.rect.collidepoint(pixel):
            cursor = pygame.SYSTEM_CURSOR_CROSSHAIR
        elif any(not isinstance(it, Scroll) for pane in scene.live_panes for it in pane.targets_at(pixel)):
            cursor = pygame.SYSTEM_CURSOR_HAND
        if cursor != self._cursor:
            self._cursor = cursor
            # Some video drivers have no cursors to choose from.
            with contextlib.suppress(pygame.error):
                pygame.mouse.set_cursor(cursor)


def _connect_to_x(patience: float) -> None:
    """An X server resets when its last client leaves, and turns callers away until it is ready again."""
    # Left to choose, SDL would settle for a driver with no screen.
    os.environ["SDL_VIDEODRIVER"] = "x11"
    # Through OpenGL, every change would send the whole window: 8 ms where there is no graphics card.
    os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
    deadline = time.monotonic() + patience
    while time.monotonic() < deadline:
        with contextlib.suppress(pygame.error):
            return pygame.display.init()
        time.sleep(0.05)
    return pygame.display.init()


def _icon() -> pygame.Surface:
    """A queue and its server."""
    canvas = Canvas(pygame.Surface((64, 64), 0, 32), 1)
    canvas.fill(canvas.box, theme.WELL)
    for slot in Box(4, 20, 30, 24).columns(3, -2):
        canvas.outline(slot, theme.BLUE, 2)
    canvas.circle(49, 32, 12, theme.AMBER)
    return canvas.surface


def _fit_desktop(size: tuple[int, int]) -> tuple[int, int]:
    if pygame.display.get_driver() in _DRIVERS_WITH_NO_SCREEN:
        return size
    width, height = pygame.display.get_desktop_sizes()[0]
    return min(size[0], width), min(size[1], height)
