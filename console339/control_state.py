"""The instructions of control state: settings, jumps, the push-down list, and skips."""

from collections.abc import Callable
from enum import Enum, auto

from console339.encodings import (
    BANK,
    BRIGHTEST,
    FIELD,
    LARGEST_SCALE,
    SCREEN,
    WORD,
    ButtonSkip,
    Count,
    FlagSkip,
    Group,
    Jump,
    Mode,
    ModeWord,
    Nanoseconds,
    Opcode,
    Parameter,
    Pop,
    Saved,
    Status1,
)
from console339.registers import Registers


class Transfer(Enum):
    """How an instruction sent the display elsewhere."""

    JUMP = auto()
    PUSH = auto()
    POP = auto()


def fetch(registers: Registers) -> int:
    """The next word of the display file. The DAC wraps within its 4K field."""
    address = registers.address
    registers.address = address & FIELD | (address + 1) & WORD
    return read(registers, address)


def read(registers: Registers, address: int) -> int:
    registers.fetched.append(address)
    registers.nanoseconds += Nanoseconds.FETCH
    registers.pen_blind = False
    return registers.core.words[address] & WORD


def set_parameters(registers: Registers, word: int) -> None:
    _set_scale_and_pen(registers, word)
    if word & Parameter.LOAD_INTENSITY:
        registers.intensity = word & Parameter.INTENSITY


def return_address(words: list[int], pointer: int) -> int:
    """Where the entry of the push-down list that begins at `pointer` leads back to."""
    return (words[pointer & WORD] & Saved.FIELD) << 3 | words[pointer + 1 & WORD] & WORD


def _set_scale_and_pen(registers: Registers, word: int) -> None:
    if word & Parameter.LOAD_SCALE:
        registers.scale = (word & Parameter.SCALE) >> 6
    if word & Parameter.LOAD_PEN:
        registers.pen_enabled = bool(word & Parameter.PEN)


def _mode(registers: Registers, word: int) -> None:
    if word & ModeWord.LOAD_MODE:
        registers.mode = (word & ModeWord.MODE) >> 3
    if word & ModeWord.CLEAR_BUTTON_FLAG:
        registers.flags &= ~Status1.BUTTON_HIT
        registers.banks_hit = 0
        registers.uses_of_flags += 1
    if word & ModeWord.CLEAR_SECTOR:
        registers.x %= SCREEN
        registers.y %= SCREEN
        registers.uses_of_position += 1
    if word & ModeWord.CLEAR_COORDINATES:
        registers.x -= registers.x % SCREEN
        registers.y -= registers.y % SCREEN
        registers.uses_of_position += 1
    if word & ModeWord.ENTER_DATA:
        _enter_data_state(registers)
    if word & ModeWord.STOP:
        registers.halt(Status1.INTERNAL_STOP)


def _enter_data_state(registers: Registers) -> None:
    if registers.mode == Mode.UNUSED:
        registers.halt(Status1.INTERNAL_STOP)
    else:
        registers.data_state = True


def _jump(registers: Registers, word: int) -> Transfer:
    target = (word & Jump.FIELD) << 12 | fetch(registers)
    if word & Jump.PUSH:
        # Saved before the jump's own changes, so that a pop gives the caller its own settings back.
        words, pointer = registers.core.words, registers.push_down_pointer
        words[pointer] = (
            (registers.address & FIELD) >> 3
            | registers.pen_enabled * Saved.PEN
            | registers.scale << 6
            | registers.mode << 3
            | registers.intensity
        )
        words[pointer + 1 & WORD] = registers.address & WORD
        registers.push_down_pointer = pointer + 2 & WORD
        registers.nanoseconds += 2 * Nanoseconds.FETCH
    _set_scale_and_pen(registers, word)
    registers.address = target
    return Transfer.PUSH if word & Jump.PUSH else Transfer.JUMP


def _pop(registers: Registers, word: int) -> Transfer:
    pointer = registers.push_down_pointer = registers.push_down_pointer - 2 & WORD
    saved = registers.core.words[pointer]
    registers.address = return_address(registers.core.words, pointer)
    registers.nanoseconds += 2 * Nanoseconds.FETCH
    if not word & Pop.KEEP_MODE:
        registers.mode = (saved & Saved.MODE) >> 3
    if not word & Pop.KEEP_PEN_AND_SCALE:
        registers.pen_enabled = bool(saved & Saved.PEN)
        registers.scale = (saved & Saved.SCALE) >> 6
    if not word & Pop.KEEP_INTENSITY:
        registers.intensity = saved & Saved.INTENSITY
    _set_scale_and_pen(registers, word)
    if word & Pop.ENTER_DATA:
        _enter_data_state(registers)
    return Transfer.POP


def _skip_on_buttons(registers: Registers, word: int) -> None:
    chosen = (word & ButtonSkip.BUTTONS) << (BANK if word >> 9 == Opcode.SKIP_LOW_BANK else 0)
    if chosen & (registers.buttons if word & ButtonSkip.IF_ON else ~registers.buttons):
        registers.skip()
    if word & ButtonSkip.CLEAR:
        registers.buttons &= ~chosen
    if word & ButtonSkip.INVERT:
        registers.buttons ^= chosen
    registers.uses_of_flags += 1


def _miscellaneous(registers: Registers, word: int) -> None:
    group = word >> 6 & 7
    if group == Group.COUNT:
        _count(registers, word)
    elif group == Group.SKIP_ON_FLAGS:
        _skip_on_flags(registers, word)
    elif group in (Group.COMPARE_LOW_BANK, Group.COMPARE_HIGH_BANK):
        bank = registers.buttons >> (BANK if group == Group.COMPARE_LOW_BANK else 0)
        if (bank ^ word) & ButtonSkip.BUTTONS:
            registers.skip()
        registers.uses_of_flags += 1


def _skip_on_flags(registers: Registers, word: int) -> None:
    true_now = (
        FlagSkip.ALWAYS
        | FlagSkip.OFF_SCREEN * (not registers.on_screen)
        | FlagSkip.LOW_BANK_HIT * (registers.banks_hit >> 1)
        | FlagSkip.HIGH_BANK_HIT * (registers.banks_hit & 1)
        | FlagSkip.NOTHING_SENSED * (not registers.pen_sensed)
    )
    if word & true_now:
        registers.skip()
    if word & FlagSkip.CLEAR_SENSE:
        registers.pen_sensed = False
    registers.uses_of_flags += 1


def _count(registers: Registers, word: int) -> None:
    if word & Count.SCALE:
        registers.scale = min(max(registers.scale + (-1 if word & Count.SCALE_DOWN else 1), 0), LARGEST_SCALE)
    if word & Count.INTENSITY:
        registers.intensity = min(max(registers.intensity + (-1 if word & Count.INTENSITY_DOWN else 1), 0), BRIGHTEST)
    if word & (Count.BLINK_ON | Count.BLINK_OFF):
        registers.blink = bool(word & Count.BLINK_ON)


def _sync(registers: Registers, word: int) -> None:
    """The manual names this opcode, and no source says what it does."""


# By opcode.
INSTRUCTIONS: tuple[Callable[[Registers, int], Transfer | None], ...] = (
    set_parameters,
    _mode,
    _jump,
    _pop,
    _skip_on_buttons,
    _skip_on_buttons,
    _miscellaneous,
    _sync,
)
