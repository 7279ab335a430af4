"""The whole console, as its program and its user meet it."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from console339.control_state import return_address
from console339.core import Core
from console339.encodings import BANK, BUTTONS, FIELD, SCREEN, WORD, LoadBreakField, Status1
from console339.frame import Frame
from console339.iots import Iot, perform
from console339.pen import Pen
from console339.refresh import Refresh
from console339.registers import EXTERNAL_STOP, Registers
from emulator.clock import SECOND, Clock

TICK = SECOND // 60
# The 338's brochure asks for about 30 frames a second.
STEADY_FRAME = 2 * TICK


class _PenEvent(NamedTuple):
    x: int
    y: int
    down: bool


def _nothing() -> None:
    pass


class Console339:
    """A DEC 339 on the emulated clock.

    As a modern aid, each sixtieth of a second draws one whole frame, however long the display file is. With `flicker`
    on, the processor takes the time that it took in 1969. With `held` on, it moves only by `step`.
    """

    def __init__(self, clock: Clock, shortcuts: bool = True) -> None:
        self.clock = clock
        self.core = Core()
        self.pen = Pen()
        self.registers = Registers(self.core, self.pen)
        self.keyboard: deque[str] = deque()
        self.button_labels = [""] * BUTTONS
        self.on_interrupt: Callable[[], None] = _nothing
        self.on_frame: Callable[[], None] = _nothing
        self.flicker = False
        self.held = False
        self.refresh = Refresh(self.registers, self._request_interrupt, self._between_frames, shortcuts)
        self._swept = self._last_sweep = Frame()
        self._input: deque[_PenEvent | Callable[[], None]] = deque()
        self._hand = _PenEvent(0, 0, False)
        self._pen_still_until = 0
        clock.after(TICK, self._tick)

    # The program's side

    def iot(self, iot: Iot, ac: int = 0) -> int:
        result = perform(self.registers, iot, ac)
        if iot is Iot.INIT:
            self.refresh.restarted()
        elif iot is Iot.STPD:
            self.clock.after(0, self._report_external_stop)
        return result

    def start(self, address: int) -> None:
        self.iot(Iot.LBF, LoadBreakField.LOAD_FIELD | (address & FIELD) >> 4)
        self.iot(Iot.INIT, address & WORD)

    def return_addresses(self) -> list[int]:
        """Where each subroutine under way will return to, outermost first, as the push-down list has it."""
        entries = range(self.registers.push_down_base, self.registers.push_down_pointer, 2)
        return [return_address(self.core.words, pointer) for pointer in entries]

    # What there is to see

    @property
    def frame(self) -> Frame:
        """The last whole frame. It stays the same object while the picture stays the same."""
        return self.refresh.frame

    @property
    def frames(self) -> int:
        return self.refresh.frames

    @property
    def light(self) -> Frame:
        """What excites the phosphor now."""
        if self.held and not self.refresh.between_frames:
            return self.refresh.light_so_far
        flickering = self.flicker and not self.held and self.frame.duration > STEADY_FRAME
        return self._swept if flickering else self.frame

    @property
    def buttons(self) -> int:
        return self.registers.buttons

    def button_is_lit(self, number: int) -> bool:
        return bool(self.buttons & _button_bit(number))

    def step(self) -> None:
        """Do one display instruction."""
        self.refresh.step()

    # The user's side. Input keeps its order, and takes effect between frames.

    def pen_down(self, x: float, y: float) -> None:
        self._move_hand(x, y, down=True)

    def pen_move(self, x: float, y: float) -> None:
        if self._hand.down:
            self._move_hand(x, y, down=True)

    def pen_up(self) -> None:
        if self._hand.down:
            self._move_hand(self._hand.x, self._hand.y, down=False)

    def type_key(self, key: str) -> None:
        def arrive() -> None:
            self.keyboard.append(key)
            self.on_interrupt()

        self._input.append(arrive)

    def type_text(self, text: str) -> None:
        for character in text:
            self.type_key(character)

    def press_button(self, number: int) -> None:
        bit = _button_bit(number)

        def arrive() -> None:
            self.registers.buttons ^= bit
            self.registers.banks_hit |= 2 if number < BANK else 1
            self._raise_flag(Status1.BUTTON_HIT)

        self._input.append(arrive)

    def press_clear(self, bank: int) -> None:
        """Turn off buttons 0-5, or with bank 1, buttons 6-11."""
        ac = LoadBreakField.LOAD_BUTTONS | LoadBreakField.HIGH_BANK * bank

        def arrive() -> None:
            self.iot(Iot.LBF, ac)

        self._input.append(arrive)

    def press_manual_interrupt(self) -> None:
        self._input.append(lambda: self._raise_flag(Status1.MANUAL_INTERRUPT))

    @property
    def input_waiting(self) -> bool:
        return bool(self._input) or self.frames < self._pen_still_until

    def _move_hand(self, x: float, y: float, *, down: bool) -> None:
        self._hand = _PenEvent(min(max(round(x), 0), SCREEN - 1), min(max(round(y), 0), SCREEN - 1), down)
        self._input.append(self._hand)

    def _take_input(self) -> None:
        while self._input:
            event = self._input[0]
            dragging = isinstance(event, _PenEvent) and event.down and self.pen.down
            if self.frames < self._pen_still_until:
                return
            self._input.popleft()
            if not isinstance(event, _PenEvent):
                event()
            elif not dragging or not self._drag_continues():
                self._place_pen(event)

    def _drag_continues(self) -> bool:
        return bool(self._input) and isinstance(self._input[0], _PenEvent) and self._input[0].down

    def _place_pen(self, event: _PenEvent) -> None:
        pen = self.pen
        switched = pen.down != event.down
        pen.x, pen.y, pen.down = event
        # The program gets a frame to answer a lift in, before the pen can come down on what it draws.
        self._pen_still_until = self.frames + (pen.dwell if pen.down else 1)
        if switched:
            self.on_interrupt()

    def _raise_flag(self, flag: int) -> None:
        self.registers.flags |= flag
        if self.registers.interrupting_flags & flag:
            self.on_interrupt()

    def _request_interrupt(self) -> None:
        if self.registers.interrupting_flags:
            self.on_interrupt()

    def _report_external_stop(self) -> None:
        if self.registers.flags & EXTERNAL_STOP:
            self.on_interrupt()

    @property
    def _at_own_speed(self) -> bool:
        """A file that runs away would otherwise take all of the host's time."""
        return self.flicker or self.refresh.running_away

    def _between_frames(self) -> None:
        if self._at_own_speed:
            self._take_input()
        self.on_frame()

    def _tick(self) -> None:
        self.clock.after(TICK, self._tick)
        if self.held:
            return
        if self._at_own_speed:
            # The eye holds two ticks' light.
            earlier, self._last_sweep = self._last_sweep, self.refresh.run_for(TICK * 1000)
            self._swept = Frame([*earlier.pieces, *self._last_sweep.pieces], STEADY_FRAME)
        else:
            if self.refresh.between_frames:
                self._take_input()
            self.refresh.run_frame()


def _button_bit(number: int) -> int:
    if not 0 <= number < BUTTONS:
        raise ValueError(f"the buttons are numbered 0 to {BUTTONS - 1}, not {number}")
    return 1 << BUTTONS - 1 - number
