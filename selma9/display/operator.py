"""SELMA's interrupt service. It runs the 339, and turns pen flags, keys and push buttons into plain events."""

import math
from collections.abc import Callable, Sequence
from typing import Protocol

from console339.console import Console339
from console339.encodings import BANK, BUTTONS, LoadBreakField
from console339.iots import Conditions, Iot, Status1
from selma9.display.core_map import PUSH_DOWN_LIST, TOP_LIST
from selma9.display.display_file import DisplayFile
from selma9.display.light_pen import LightPen, Spot
from selma9.picture.figures import Piece, Target

# A finger wanders a little even in a tap.
_STILL = 14


class Listener(Protocol):
    @property
    def wants_targets(self) -> bool:
        """Whether the drag under way cares what it passes over."""

    def press(self, place: Spot, target: Target | None) -> None: ...
    def drag(self, place: Spot, target: Target | None) -> None: ...
    def lift(self) -> None: ...
    def key(self, key: str) -> None: ...
    def push_button(self, number: int) -> None: ...


def start_display(console: Console339) -> DisplayFile:
    file = DisplayFile(console.core)
    console.iot(Iot.SPDP, PUSH_DOWN_LIST)
    interrupts = Conditions.PEN_INTERRUPT | Conditions.STOP_INTERRUPT | Conditions.BUTTON_INTERRUPT
    console.iot(Iot.SIC, interrupts | Conditions.LARGEST_PAPER | Conditions.NO_EDGE_FLAGS)
    console.start(TOP_LIST.start)
    return file


class Operator:
    """`redraw` is called between frames, which is the only safe time to rewrite the display file."""

    def __init__(
        self, console: Console339, listener: Listener, redraw: Callable[[], Sequence[Sequence[Piece]] | None]
    ) -> None:
        self.file = start_display(console)
        self._console = console
        self._listener = listener
        self._redraw = redraw
        self._pen = LightPen(console, self.file)
        self._down = self._dragging = False
        self._pressed_at: Spot | None = None
        self._reported: tuple[Spot, Target | None] | None = None
        self._lamps = 0
        console.on_interrupt = self._interrupt
        console.on_frame = self._between_frames

    def light(self, lit: Sequence[bool]) -> None:
        """Set the lamps of the push buttons."""
        self._lamps = sum(on << BUTTONS - 1 - number for number, on in enumerate(lit))
        self._console.iot(Iot.LBF, LoadBreakField.LOAD_BUTTONS | self._lamps >> BANK)
        self._console.iot(
            Iot.LBF, LoadBreakField.LOAD_BUTTONS | LoadBreakField.HIGH_BANK | self._lamps & LoadBreakField.BUTTONS
        )

    def _interrupt(self) -> None:
        console = self._console
        status = console.iot(Iot.RS1)
        if status & Status1.BUTTON_HIT:
            self._buttons_pressed()
        while console.keyboard:
            self._listener.key(console.keyboard.popleft())
            self.update()
        if console.pen.down != self._down:
            self._switched(console.pen.down)
        if status & Status1.PEN_HIT:
            self._pen.hit()
        elif status & Status1.INTERNAL_STOP:
            self._pen.stopped()

    def _buttons_pressed(self) -> None:
        changed = self._console.iot(Iot.RPB) ^ self._lamps
        for number in range(BUTTONS):
            if changed >> BUTTONS - 1 - number & 1:
                self._listener.push_button(number)
        self.update()

    def _switched(self, down: bool) -> None:
        self._report_pen()
        self._down = down
        if not down and self._pressed_at:
            self._listener.lift()
            self.update()
        self._pressed_at, self._reported, self._dragging = None, None, False
        self._pen.switch(tracking=down, picking=down)

    def _between_frames(self) -> None:
        self._report_pen()
        self.update()

    def _report_pen(self) -> None:
        place, target = self._pen.place, self._pen.target
        if self._down and place and (place, target) != self._reported:
            self._reported = (place, target)
            if self._pressed_at is None:
                self._pressed_at = place
                self._listener.press(place, target)
            elif self._dragging or math.dist(place, self._pressed_at) > _STILL:
                self._dragging = True
                self._listener.drag(place, target)
            self._pen.switch(tracking=True, picking=self._listener.wants_targets)

    def update_if_between_frames(self) -> None:
        """News that comes now need not wait for the end of the next frame."""
        if self._console.refresh.between_frames and not self._console.held:
            self.update()

    def update(self) -> None:
        if (layers := self._redraw()) is not None:
            self.file.show(layers)
