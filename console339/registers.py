"""All that the display processor holds between one step and the next."""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any

from console339.core import Core
from console339.encodings import FIELD, SCREEN, WORD, Conditions, Status1
from console339.pen import Pen
from console339.strokes import Stroke

# Flags sit where status word 1 shows them. The external stop is not in that word.
EXTERNAL_STOP = 0o10000
EDGE_FLAGS = Status1.VERTICAL_EDGE | Status1.HORIZONTAL_EDGE
HALTING_FLAGS = Status1.PEN_HIT | EDGE_FLAGS | Status1.INTERNAL_STOP | EXTERNAL_STOP
_ENABLED_BY = {
    Conditions.EDGE_INTERRUPT: EDGE_FLAGS,
    Conditions.PEN_INTERRUPT: Status1.PEN_HIT,
    Conditions.BUTTON_INTERRUPT: Status1.BUTTON_HIT,
    Conditions.STOP_INTERRUPT: Status1.INTERNAL_STOP,
}


@dataclass(slots=True)
class Registers:
    core: Core = field(default_factory=Core, compare=False, repr=False)
    pen: Pen = field(default_factory=Pen, compare=False, repr=False)

    running: bool = False
    address: int = 0  # the break field above the display address counter (DAC)
    push_down_pointer: int = 0
    push_down_base: int = 0  # where the program last set the pointer; the hardware kept no such thing
    x: int = 0
    y: int = 0
    data_state: bool = False
    mode: int = 0
    scale: int = 0
    intensity: int = 0
    pen_enabled: bool = False
    blink: bool = False

    conditions: int = 0
    x_paper: int = SCREEN
    y_paper: int = SCREEN
    flags: int = 0
    buttons: int = 0
    banks_hit: int = 0  # 2 for buttons 0-5, 1 for buttons 6-11
    pen_sensed: bool = False
    pen_blind: bool = False  # until the next fetch

    table: int = 0  # the character generator's starting address register (SAR)
    lower_case: bool = False
    seven_bits: bool = False

    # What is left of a word that a halt interrupted, or that takes several steps.
    rest_of_vector: tuple[int, int, int, int, int, int, int] | None = None
    next_byte: int | None = None
    right_byte: bool = False
    next_character: int | None = None
    right_character: bool = False
    shape_address: int | None = None
    shape_is_short: bool = False

    # A record of the work done, for whoever runs the processor to collect.
    nanoseconds: int = field(default=0, compare=False)
    strokes: list[Stroke] = field(default_factory=list, compare=False, repr=False)
    fetched: list[int] = field(default_factory=list, compare=False, repr=False)
    uses_of_position: int = field(default=0, compare=False)
    uses_of_flags: int = field(default=0, compare=False)
    uses_of_pen: int = field(default=0, compare=False)

    @property
    def on_screen(self) -> bool:
        return self.x < SCREEN and self.y < SCREEN

    @property
    def unfinished(self) -> bool:
        return (self.rest_of_vector, self.next_byte, self.next_character, self.shape_address) != (None,) * 4

    @property
    def interrupting_flags(self) -> int:
        enabled = EXTERNAL_STOP | Status1.MANUAL_INTERRUPT
        for condition, flags in _ENABLED_BY.items():
            if self.conditions & condition:
                enabled |= flags
        return self.flags & enabled

    def halt(self, flags: int) -> None:
        self.flags |= flags
        self.running = False
        self.uses_of_flags += 1

    def skip(self) -> None:
        """Pass over two words, the length of a jump."""
        self.address = self.address & FIELD | (self.address + 2) & WORD

    def state(self) -> tuple[Any, ...]:
        """Equal states have the same future, given the same core and pen."""
        state: tuple[Any, ...] = _read_state(self)
        return state


_STATE = [register.name for register in fields(Registers) if register.compare]
_read_state = attrgetter(*_STATE)


def from_state(core: Core, state: tuple[Any, ...]) -> Registers:
    return Registers(core, **dict(zip(_STATE, state, strict=True)))
