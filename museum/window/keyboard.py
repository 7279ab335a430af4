"""The keyboard types at the console's teletype, until F6 moves it to the controls around the tube."""

from collections.abc import Callable

import pygame

from console339 import keys
from console339.console import Console339
from museum.window.pane import Pane
from museum.window.scene import Scene
from museum.window.targets import Scroll, Tap

COMMAND = pygame.KMOD_CTRL | pygame.KMOD_GUI
_NAMED = {
    pygame.K_RETURN: keys.RETURN,
    pygame.K_KP_ENTER: keys.RETURN,
    pygame.K_BACKSPACE: keys.BACKSPACE,
    pygame.K_TAB: keys.TAB,
    pygame.K_ESCAPE: keys.ESCAPE,
    pygame.K_DELETE: keys.DELETE,
    pygame.K_UP: keys.UP,
    pygame.K_DOWN: keys.DOWN,
    pygame.K_LEFT: keys.LEFT,
    pygame.K_RIGHT: keys.RIGHT,
    pygame.K_HOME: keys.HOME,
    pygame.K_END: keys.END,
    pygame.K_PAGEUP: keys.PAGE_UP,
    pygame.K_PAGEDOWN: keys.PAGE_DOWN,
}
_SHIFTED = {
    keys.TAB: keys.BACK_TAB,
    keys.UP: keys.SHIFT_UP,
    keys.DOWN: keys.SHIFT_DOWN,
    keys.LEFT: keys.SHIFT_LEFT,
    keys.RIGHT: keys.SHIFT_RIGHT,
}
_FOCUS_STEPS = {keys.TAB: 1, keys.RIGHT: 1, keys.DOWN: 1, keys.BACK_TAB: -1, keys.LEFT: -1, keys.UP: -1}
_PAGES = {keys.PAGE_DOWN: 5, keys.PAGE_UP: -5}


def console_keys(event: pygame.event.Event) -> list[str]:
    """What a key or text event types."""
    if event.type == pygame.TEXTINPUT:
        return list(event.text)
    if event.key in _NAMED:
        key = _NAMED[event.key]
        return [_SHIFTED.get(key, key) if event.mod & pygame.KMOD_SHIFT else key]
    # Some systems report AltGr, which types letters, as Ctrl with Alt.
    if event.mod & COMMAND and not event.mod & pygame.KMOD_ALT and pygame.K_a <= event.key <= pygame.K_z:
        return [chr(event.key - pygame.K_a + 1)]
    return []


class Keyboard:
    def __init__(self, console: Callable[[], Console339]) -> None:
        self._console = console
        # Where the control with the focus was last seen. A redrawn panel has new targets, so we go by place.
        self._focus: tuple[int, int] | None = None

    def focus(self, scene: Scene) -> pygame.Rect | None:
        found = self._focused(scene)
        return None if found is None else found[0].place_of(found[1])

    def pane(self, scene: Scene) -> Pane | None:
        """The pane that has the focus."""
        return None if self._focus is None else scene.pane_at(self._focus)

    def back_to_tube(self) -> None:
        self._focus = None

    def handle(self, scene: Scene, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN and event.key == pygame.K_F6:
            if self._focus is None:
                self._move_focus(scene, 1)
            else:
                self.back_to_tube()
            return
        for key in console_keys(event):
            if self._focus is None and scene.live_tube is not None:
                self._console().type_key(key)
            else:
                self._on_controls(scene, key)

    def _on_controls(self, scene: Scene, key: str) -> None:
        found = self._focused(scene)
        if key == keys.ESCAPE:
            self.back_to_tube()
        elif key in _PAGES:
            self._scroll(scene, _PAGES[key])
        elif key in _FOCUS_STEPS or found is None:
            self._move_focus(scene, _FOCUS_STEPS.get(key, 1))
        elif key in (keys.RETURN, " "):
            pane, tap = found
            pane.touched = True
            if pane is scene.panes.get("overlay"):
                self.back_to_tube()
            tap.action()

    def _focused(self, scene: Scene) -> tuple[Pane, Tap] | None:
        if self._focus is None:
            return None
        focus = pygame.Vector2(self._focus)
        return min(scene.buttons, key=lambda tap: focus.distance_to(tap[0].place_of(tap[1]).center), default=None)

    def _move_focus(self, scene: Scene, step: int) -> None:
        if taps := scene.buttons:
            found = self._focused(scene)
            pane, tap = taps[0] if found is None else taps[(taps.index(found) + step) % len(taps)]
            self._focus = pane.place_of(tap).center

    def _scroll(self, scene: Scene, rows: int) -> None:
        """Scroll the list that holds the focus, or else the first that there is."""
        lists = [(pane, it) for pane in scene.live_panes for it in pane.canvas.targets if isinstance(it, Scroll)]
        around = [(pane, it) for pane, it in lists if self._focus and pane.place_of(it).collidepoint(self._focus)]
        for pane, target in (around or lists)[:1]:
            pane.touched = True
            target.action(rows)
