"""The IOT instructions by which the PDP-9's program commands the display and reads it."""

from collections.abc import Callable
from enum import Enum

from console339.encodings import BANK, FIELD, SCREEN, WORD, Conditions, Generator, LoadBreakField, Status1, Status2
from console339.registers import EDGE_FLAGS, EXTERNAL_STOP, HALTING_FLAGS, Registers

__all__ = ["Conditions", "Iot", "Status1", "Status2", "perform"]

# With either of these bits in AC, SPES and STPD do nothing.
_MUST_BE_CLEAR = 0o4200
_TOP_BIT = 0o10000


class Iot(Enum):
    """The 338's codes. No source that we could open shows the PDP-9's."""

    RPDP = 0o6051
    RXP = 0o6052
    RYP = 0o6054
    RDAC = 0o6061
    RS1 = 0o6062
    RS2 = 0o6064
    RPB = 0o6071
    RSG1 = 0o6072
    RSG2 = 0o6074
    SPLP = 0o6132
    SPDP = 0o6135
    SPSP = 0o6142
    SIC = 0o6145
    SPES = 0o6151
    SPEF = 0o6152
    STPD = 0o6154
    LBF = 0o6155
    CFD = 0o6161
    RES2 = 0o6164
    INIT = 0o6165
    SPSF = 0o6171
    SPMI = 0o6172
    RES1 = 0o6174
    SCG = 0o6303
    RCG = 0o6304


def perform(registers: Registers, iot: Iot, ac: int = 0) -> int:
    """A read gives AC with the register ORed in, a skip gives 1 or 0, and a command gives AC back."""
    if iot in _READS:
        return ac | _READS[iot](registers)
    if iot in _SKIPS:
        if iot is Iot.SPES and ac & _MUST_BE_CLEAR:
            return 0
        raised = registers.flags & _SKIPS[iot]
        registers.flags &= ~(raised & Status1.MANUAL_INTERRUPT)
        return int(bool(raised))
    _COMMANDS[iot](registers, ac & WORD)
    return ac


def status_1(registers: Registers) -> int:
    return (
        registers.flags & WORD
        | Status1.ON_SCREEN * registers.on_screen
        | Status1.CONTROL_STATE * (not registers.data_state and not registers.unfinished)
        | Status1.INTERRUPT * bool(registers.interrupting_flags)
        | registers.address >> 12
    )


def status_2(registers: Registers) -> int:
    return (
        Status2.RIGHT_BYTE * registers.right_byte
        | Status2.PEN * registers.pen_enabled
        | Status2.X_TOP_BIT * bool(registers.x & _TOP_BIT)
        | Status2.Y_TOP_BIT * bool(registers.y & _TOP_BIT)
        | registers.scale << 6
        | registers.mode << 3
        | registers.intensity
    )


def _read_status_1(registers: Registers) -> int:
    status = status_1(registers)
    registers.flags &= ~Status1.BUTTON_HIT
    registers.banks_hit = 0
    return status


def _read_generator(registers: Registers) -> int:
    return (
        Generator.ACTIVE * (registers.shape_address is not None)
        | Generator.RIGHT_CHARACTER * registers.right_character
        | Generator.CASE * registers.lower_case
        | Generator.SEVEN_BITS * registers.seven_bits
        | registers.table
    )


def _set_generator(registers: Registers, ac: int) -> None:
    registers.lower_case = bool(ac & Generator.CASE)
    registers.seven_bits = bool(ac & Generator.SEVEN_BITS)
    registers.table = ac & Generator.TABLE


def _set_push_down_pointer(registers: Registers, ac: int) -> None:
    registers.push_down_pointer = registers.push_down_base = ac


def _set_conditions(registers: Registers, ac: int) -> None:
    registers.conditions = ac
    registers.x_paper = SCREEN << ((ac & Conditions.X_PAPER) >> 4)
    registers.y_paper = SCREEN << ((ac & Conditions.Y_PAPER) >> 6)
    registers.x %= registers.x_paper
    registers.y %= registers.y_paper


def _stop(registers: Registers, ac: int) -> None:
    if not ac & _MUST_BE_CLEAR:
        registers.halt(EXTERNAL_STOP)


def _load_break_field(registers: Registers, ac: int) -> None:
    if ac & LoadBreakField.LOAD_FIELD:
        registers.address = (ac & LoadBreakField.FIELD) << 4 | registers.address & WORD
    if ac & LoadBreakField.LOAD_BUTTONS:
        shift = 0 if ac & LoadBreakField.HIGH_BANK else BANK
        registers.buttons &= ~(LoadBreakField.BUTTONS << shift)
        registers.buttons |= (ac & LoadBreakField.BUTTONS) << shift


def _clear_flags(registers: Registers, ac: int) -> None:
    registers.flags &= ~HALTING_FLAGS


def _initialise(registers: Registers, ac: int) -> None:
    registers.address = registers.address & FIELD | ac
    registers.data_state = False
    registers.rest_of_vector = registers.next_byte = registers.next_character = registers.shape_address = None
    _go_on(registers, HALTING_FLAGS)


def _resume_after_flag(registers: Registers, ac: int) -> None:
    if registers.flags & Status1.PEN_HIT and registers.conditions & Conditions.PEN_OFF_ON_RESUME:
        registers.pen_blind = True
        if registers.conditions & Conditions.PEN_STAYS_OFF:
            registers.pen_enabled = False
    _go_on(registers, Status1.PEN_HIT | EDGE_FLAGS | EXTERNAL_STOP)


def _resume_after_stop(registers: Registers, ac: int) -> None:
    if not ac:
        _go_on(registers, Status1.INTERNAL_STOP)


def _go_on(registers: Registers, cleared: int) -> None:
    registers.flags &= ~cleared
    registers.running = not registers.flags & HALTING_FLAGS


_READS: dict[Iot, Callable[[Registers], int]] = {
    Iot.RPDP: lambda registers: registers.push_down_pointer,
    Iot.RXP: lambda registers: registers.x & WORD,
    Iot.RYP: lambda registers: registers.y & WORD,
    Iot.RDAC: lambda registers: registers.address & WORD,
    Iot.RS1: _read_status_1,
    Iot.RS2: status_2,
    Iot.RPB: lambda registers: registers.buttons,
    Iot.RCG: _read_generator,
    # This console has no slave tubes, so their status reads as zero.
    Iot.RSG1: lambda registers: 0,
    Iot.RSG2: lambda registers: 0,
}
_SKIPS = {
    Iot.SPLP: Status1.PEN_HIT,
    Iot.SPSP: 0,
    Iot.SPES: EXTERNAL_STOP,
    Iot.SPEF: EDGE_FLAGS,
    Iot.SPSF: Status1.INTERNAL_STOP,
    Iot.SPMI: Status1.MANUAL_INTERRUPT,
}
_COMMANDS: dict[Iot, Callable[[Registers, int], None]] = {
    Iot.SPDP: _set_push_down_pointer,
    Iot.SIC: _set_conditions,
    Iot.STPD: _stop,
    Iot.LBF: _load_break_field,
    Iot.CFD: _clear_flags,
    Iot.RES2: _resume_after_stop,
    Iot.INIT: _initialise,
    Iot.RES1: _resume_after_flag,
    Iot.SCG: _set_generator,
}
