"""A window on a 339: its picture and its input. It draws off screen; `loop` puts it on a display."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext

import pygame

from console339.console import TICK, Console339
from console339.frame import Line
from emulator.clock import SECOND
from museum.window.keyboard import COMMAND, Keyboard
from museum.window.layout import DEFAULT_SIZE, SMALLEST_SIZE, Layout
from museum.window.pane import Pane
from museum.window.panel import Panel
from museum.window.pointer import Pixel, Pointer
from museum.window.scene import Extras, Scene
from qas_core.errors import Refusal

_NOTICE_TIME = 8 * SECOND
_ACTING_KEYS = (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_SPACE)


class Shell(ABC):
    """A subclass says which console it shows, how time passes there, and which panels go where.

    A kiosk ignores the keyboard, dropped files and requests to close. While `frozen`, only the caption is redrawn.
    """

    title = "SELMA"

    def __init__(self, size: tuple[int, int] = DEFAULT_SIZE, kiosk: bool = False) -> None:
        self.kiosk = kiosk
        self.closed = False
        self.full_screen = False
        self.frozen = False
        self.each_frame: list[Callable[[int], object]] = []
        self.on_input: list[Callable[[], object]] = []
        self.on_tube: Callable[[float, float], object] | None = None
        self.shown_pen: tuple[float, float, bool] | None = None
        self.spotlight: str | None = None
        self.marks: list[Line] = []
        self.scene = Scene(size)
        self._pointer = Pointer(lambda: self.console)
        self._keyboard = Keyboard(lambda: self.console)
        self._pixel: Pixel = (0, 0)
        self._notice = ""
        self._notice_time = 0

    @property
    @abstractmethod
    def console(self) -> Console339: ...

    @abstractmethod
    def advance(self, microseconds: int) -> None: ...

    @abstractmethod
    def arrangement(self) -> tuple[Layout, Mapping[str, Panel | None]]:
        """The layout, and the panel for each of its parts."""

    @abstractmethod
    def open(self, path: str) -> None:
        """Take a file that was dropped on the window, or raise Refusal."""

    def undisturbed(self) -> AbstractContextManager[object]:
        """Holds back other work while a frame is made."""
        return nullcontext()

    def rest(self, seconds: float) -> None:
        """Wait for the next frame. A subclass may cut this short."""
        time.sleep(seconds)

    @property
    def surface(self) -> pygame.Surface:
        return self.scene.surface

    def step(self, microseconds: int = TICK) -> pygame.Rect | None:
        """Let time pass and draw. Gives the part of `surface` that changed."""
        for hook in list(self.each_frame):
            hook(microseconds)
        self.advance(microseconds)
        self._notice_time -= microseconds
        return self.draw()

    def draw(self) -> pygame.Rect | None:
        self.scene.arrange(*self.arrangement())
        if self.frozen and self.scene.painted:
            return self.scene.paint_only("caption")
        ring = self._pointer.pressed or self._keyboard.focus(self.scene)
        notice = self._notice if self._notice_time > 0 else ""
        spotlight = self.scene.place_of(self.spotlight) if self.spotlight else None
        extras = Extras(self.shown_pen, tuple(self.marks), spotlight, ring, notice)
        return self.scene.paint(self.console.light, self.console.clock.now, extras)

    def resize(self, size: tuple[int, int]) -> None:
        size = max(size[0], SMALLEST_SIZE[0]), max(size[1], SMALLEST_SIZE[1])
        if size != self.surface.get_size():
            self._pointer.cancel()
            self.scene = Scene(size)
            self._settle()

    def say(self, text: str) -> None:
        """Show a notice until the next tap or key, or for a few seconds."""
        self._notice, self._notice_time = text, _NOTICE_TIME

    def try_to_open(self, path: str) -> None:
        try:
            self.open(path)
        except Refusal as refusal:
            self.say(str(refusal))

    def toggle_full_screen(self) -> None:
        self.full_screen = not self.full_screen

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self._settle()
            self.notice_input(self.scene.pane_at(event.pos))
            self._keyboard.back_to_tube()
            self._pointer.down(self.scene, event.pos, self.on_tube)
        elif event.type == pygame.MOUSEMOTION:
            self._pixel = event.pos
            self._pointer.move(self.scene, event.pos)
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self._pointer.up(self.scene, event.pos)
        elif event.type == pygame.MOUSEWHEEL and event.y:
            self.notice_input(self.scene.pane_at(self._pixel))
            self._pointer.wheel(self.scene, self._pixel, event.y)
        elif event.type == pygame.WINDOWFOCUSLOST:
            self._pointer.cancel()
        elif not self.kiosk:
            self._handle_owner(event)

    def notice_input(self, pane: Pane | None) -> None:
        """A person has acted, on this pane or elsewhere."""
        self._notice_time = 0
        for hook in list(self.on_input):
            hook()

    # For tours and tests

    def texts(self) -> list[str]:
        """Every line of text outside the tube."""
        self._settle()
        lines = [item.text for pane in self.scene.panes.values() for item in pane.canvas.lettered]
        return lines + [self._notice] * (self._notice_time > 0)

    def targets(self) -> list[str]:
        """The labels of the buttons on show."""
        self._settle()
        return [tap.name for _, tap in self.scene.buttons if tap.name]

    def find(self, label: str) -> Pixel | None:
        self._settle()
        rect = self.scene.place_of(label)
        return None if rect is None else rect.center

    def press(self, label: str) -> None:
        self._settle()
        found = self.scene.button(label)
        if found is None:
            raise LookupError(f"no button {label!r} is on show")
        found[0].touched = True
        found[1].action()

    def _settle(self) -> None:
        """Make the targets current, for input that comes before the next frame is drawn."""
        self.scene.arrange(*self.arrangement())
        if [pane for pane in self.scene.panes.values() if pane.refresh()]:
            self.scene.invalidate()

    def _handle_owner(self, event: pygame.event.Event) -> None:
        pressed = event.key if event.type == pygame.KEYDOWN else None
        if event.type == pygame.QUIT or (pressed == pygame.K_q and event.mod & COMMAND):
            self.closed = True
        elif pressed == pygame.K_F11:
            self.toggle_full_screen()
        elif event.type == pygame.DROPFILE:
            self.notice_input(None)
            self.try_to_open(event.file)
        elif event.type in (pygame.KEYDOWN, pygame.TEXTINPUT):
            self._settle()
            # Finding one's way to a tour's controls is not taking over from it.
            on_the_way = pressed == pygame.K_F6 or (self._keyboard.pane(self.scene) and pressed not in _ACTING_KEYS)
            self.notice_input(self.scene.panes.get("caption") if on_the_way else self._keyboard.pane(self.scene))
            self._keyboard.handle(self.scene, event)
