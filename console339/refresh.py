"""Running the display processor, and dividing its light into frames.

The hardware knows nothing of frames. We end one when the display comes back to the address where it began, goes round
a loop that changes nothing, or stays stopped.
"""

from collections.abc import Callable
from typing import Any

from console339.control_state import Transfer
from console339.encodings import Nanoseconds
from console339.frame import Frame, Piece, pack
from console339.memo import Memo
from console339.processor import step
from console339.registers import Registers

# A file that never comes back to its start is shown a second's worth at a time.
LONGEST_FRAME = 1_000_000_000


class Laps:
    """Watches the jumps of a frame that begins now, for the one that ends it."""

    def __init__(self, registers: Registers) -> None:
        self.first_address = registers.address
        self.landings: set[tuple[Any, ...]] = set()
        self._registers = registers

    def completed(self) -> bool:
        """Ask after each plain jump. One inside a subroutine never ends a frame."""
        registers = self._registers
        if registers.push_down_pointer != registers.push_down_base:
            return False
        state = registers.state()
        if registers.address == self.first_address or state in self.landings:
            return True
        self.landings.add(state)
        return False


class Refresh:
    """Calls `on_halt` when a flag stops the display, and `on_frame` between frames.

    With `shortcuts` off, every word is stepped.
    """

    def __init__(
        self, registers: Registers, on_halt: Callable[[], None], on_frame: Callable[[], None], shortcuts: bool = True
    ) -> None:
        self.registers = registers
        self.frame = Frame()
        self.frames = 0
        self._on_halt = on_halt
        self._on_frame = on_frame
        self._shortcuts = shortcuts
        self._memo = Memo(registers)
        self.between_frames = True
        self._laps = Laps(registers)
        self._first_state = registers.state()
        self._restarted = False
        self._began_with: tuple[Any, ...] | None = None
        self._steady: tuple[Any, ...] | None = None
        self._swept: list[Piece] | None = None
        self._swept_up_to = 0

    @property
    def light_so_far(self) -> Frame:
        """The part of the present frame that has been drawn."""
        return Frame(list(self._memo.pieces), self.registers.nanoseconds // 1000)

    @property
    def running_away(self) -> bool:
        """The last frame never came to an end."""
        return self.frame.duration >= LONGEST_FRAME // 1000

    @property
    def first_state(self) -> tuple[Any, ...]:
        """The registers as the present frame began, or as the next one will."""
        return self.registers.state() if self.between_frames else self._first_state

    def restarted(self) -> None:
        """The program has given INIT."""
        self._restarted = True

    def run_frame(self) -> None:
        """Run to the end of a frame, however long the 339 would have taken."""
        if self.between_frames and self._shortcuts and self._steady == self._world():
            self._show(self.frame)
        else:
            self._run(LONGEST_FRAME)

    def run_for(self, nanoseconds: int) -> Frame:
        """Run at the 339's own speed, and give the light of just that time."""
        self._swept, self._swept_up_to = [], len(self._memo.pieces)
        left = nanoseconds
        while left > 0:
            # Even a program that restarts the display with nothing to draw takes time to do it.
            left -= max(self._run(self.registers.nanoseconds + left), Nanoseconds.FETCH)
            if not self.registers.running:
                break
        swept, self._swept = self._swept, None
        return Frame(swept + self._memo.pieces[self._swept_up_to :], nanoseconds // 1000)

    def step(self) -> None:
        """Do one instruction."""
        self._run(self.registers.nanoseconds + 1)

    def _world(self) -> tuple[Any, ...]:
        registers = self.registers
        pen, core = registers.pen, registers.core
        push_down_words = [core.words[address] for address in self._memo.push_down_addresses]
        return registers.state(), core.version, pen.down and (pen.x, pen.y, pen.aperture), push_down_words

    def _run(self, deadline: int) -> int:
        """Run until the deadline or the end of a frame, and give the time taken."""
        registers = self.registers
        began = registers.nanoseconds
        if self.between_frames:
            self._begin_frame()
        else:
            self._began_with = None
        ended = self._run_to_end_of_frame(min(deadline, LONGEST_FRAME))
        self._memo.interrupt()
        if packed := pack(registers.strokes):
            self._memo.pieces.append((packed, 0, 0))
        registers.strokes.clear()
        registers.fetched.clear()
        taken = registers.nanoseconds - began
        if ended or registers.nanoseconds >= LONGEST_FRAME:
            self._end_frame()
        return taken

    def _run_to_end_of_frame(self, deadline: int) -> bool:
        registers, memo = self.registers, self._memo
        while registers.running:
            if self._restarted:
                self._restarted = False
                if registers.address == self._laps.first_address:
                    return True
            while registers.running:
                if registers.nanoseconds >= deadline:
                    return False
                transfer = step(registers)
                if transfer is None:
                    continue
                if transfer is Transfer.JUMP:
                    if self._laps.completed():
                        return True
                elif transfer is Transfer.POP:
                    memo.popped()
                elif self._shortcuts:
                    memo.pushed(deadline)
            memo.interrupt()
            self._began_with = None
            self._laps.landings.clear()
            self._on_halt()
        return True

    def _begin_frame(self) -> None:
        self.between_frames = False
        self._laps = Laps(self.registers)
        self._restarted = False
        self._began_with = self._world()
        self._first_state = self._began_with[0]

    def _end_frame(self) -> None:
        pieces, self._memo.pieces = self._memo.pieces, []
        if self._swept is not None:
            self._swept += pieces[self._swept_up_to :]
            self._swept_up_to = 0
        duration, self.registers.nanoseconds = self.registers.nanoseconds // 1000, 0
        self.between_frames = True
        # A frame that left everything as it found it will be the same again.
        self._steady = self._began_with if self._began_with == self._world() else None
        same = pieces == self.frame.pieces and duration == self.frame.duration
        self._show(self.frame if same else Frame(pieces, duration))

    def _show(self, frame: Frame) -> None:
        self.frame = frame
        self.frames += 1
        self._on_frame()
