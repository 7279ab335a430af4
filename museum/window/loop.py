"""The main loop: the one place that meets real time."""

import gc
import time
from collections.abc import Callable

import pygame

from console339.console import TICK
from emulator.clock import SECOND
from museum.window.desktop import Desktop, display_available
from museum.window.shell import Shell

__all__ = ["display_available", "run"]

# A slow host lets the emulated clock fall behind, and never tries to make up more than this in one frame.
_MOST_TICKS = 3


def run(window: Shell, full_screen: bool = False, on_frame_done: Callable[[float], object] | None = None) -> None:
    """Show the window until it is closed. `on_frame_done` is told the seconds that each frame took."""
    pygame.display.init()
    window.full_screen = full_screen
    # Searching all that has been loaded for garbage would take several frames each time.
    gc.freeze()
    try:
        _loop(window, Desktop(window), on_frame_done)
    finally:
        gc.unfreeze()
        pygame.display.quit()


def _loop(window: Shell, desktop: Desktop, on_frame_done: Callable[[float], object] | None) -> None:
    tick = TICK / SECOND
    due = time.monotonic()
    while not window.closed:
        began = time.monotonic()
        exposed = False
        for event in pygame.event.get():
            exposed |= event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED)
            window.handle(event)
        desktop.follow()
        ticks = 1 + int(max(time.monotonic() - due, 0) / tick)
        due += ticks * tick
        with window.undisturbed():
            # In a drag, making up lost time would only make the next frame later still.
            changed = window.step(TICK if window.console.pen.down else min(ticks, _MOST_TICKS) * TICK)
            desktop.present(window.surface.get_rect() if exposed else changed)
        if on_frame_done is not None:
            on_frame_done(time.monotonic() - began)
        # The next frame may come early, but never by more than a tick.
        time.sleep(max(due - tick - time.monotonic(), 0.001))
        window.rest(max(due - time.monotonic(), 0))
