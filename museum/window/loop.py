"""The main loop: the one place that meets a real display and real time."""

import contextlib
import gc
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

import pygame

from console339.console import TICK
from emulator.clock import SECOND
from museum.window import theme
from museum.window.canvas import Box, Canvas
from museum.window.shell import Shell
from museum.window.targets import Scroll

# A slow host lets the emulated clock fall behind, and never tries to make up more than this in one frame.
_MOST_TICKS = 3
_DRIVERS_WITH_NO_SCREEN = ("dummy", "offscreen", "evdev")
_KEY_REPEAT = (400, 45)


def display_available() -> bool:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "XDG_RUNTIME_DIR"))
    if sys.platform == "linux" and not named and not Path("/dev/dri").exists():
        # Asked to look, SDL would print a complaint of Wayland's.
        return False
    os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")
    # When a kiosk grabs the pointer, this takes the desktop's own keys, such as Alt-Tab, with it.
    os.environ.setdefault("SDL_GRAB_KEYBOARD", "1")
    try:
        pygame.display.init()
    except pygame.error:
        return False
    return pygame.display.get_driver() not in _DRIVERS_WITH_NO_SCREEN


def run(window: Shell, full_screen: bool = False, on_frame_done: Callable[[float], object] | None = None) -> None:
    """Show the window until it is closed. `on_frame_done` is told the seconds that each frame took."""
    pygame.display.init()
    window.full_screen = full_screen
    # Searching all that has been loaded for garbage would take several frames each time.
    gc.freeze()
    try:
        _loop(window, _Screen(window), on_frame_done)
    finally:
        gc.unfreeze()
        pygame.display.quit()


def _loop(window: Shell, screen: "_Screen", on_frame_done: Callable[[float], object] | None) -> None:
    tick = TICK / SECOND
    due = time.monotonic()
    while not window.closed:
        began = time.monotonic()
        exposed = False
        for event in pygame.event.get():
            exposed |= event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED)
            window.handle(event)
        screen.follow()
        ticks = 1 + int(max(time.monotonic() - due, 0) / tick)
        due += ticks * tick
        # In a drag, making up lost time would only make the next frame later still.
        changed = window.step(TICK if window.console.pen.down else min(ticks, _MOST_TICKS) * TICK)
        screen.present(window.surface.get_rect() if exposed else changed)
        if on_frame_done is not None:
            on_frame_done(time.monotonic() - began)
        time.sleep(max(due - time.monotonic(), 0.001))


class _Screen:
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
        if pygame.display.get_surface() is not None:
            # With no window manager, a window that is reused keeps its old corner and hangs off the screen.
            pygame.display.quit()
            pygame.display.init()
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


def _icon() -> pygame.Surface:
    """A queue and its server."""
    canvas = Canvas(pygame.Surface((64, 64), 0, 32), 1)
    canvas.fill(canvas.box, theme.WELL)
    for slot in Box(4, 20, 30, 24).columns(3, -2):
        canvas.outline(slot, theme.BLUE, 2)
    canvas.circle(49, 32, 12, theme.AMBER)
    return canvas.surface


def _fit_desktop(size: tuple[int, int]) -> tuple[int, int]:
    width, height = pygame.display.get_desktop_sizes()[0]
    return min(size[0], width), min(size[1], height)
