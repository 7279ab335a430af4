"""The names of control words. As in DEC's assemblers, several names on a line are ORed into one word.

SC1-SC8, LPON, LPOF, INT, EDS, CCB, CSB, STOP, JUMP, PJMP, POP and the modes are DEC's names as we recall them.
The others are ours.
"""

from typing import NamedTuple

from console339.encodings import ButtonSkip, Count, FlagSkip, Group, Mode, ModeWord, Opcode, Parameter, Pop

# A family is the part of a word that says which instruction it is.
PARAMETER = Opcode.PARAMETER << 9
MODE = Opcode.MODE << 9
JUMP = Opcode.JUMP << 9
POP = Opcode.POP << 9
LOW_BUTTONS = Opcode.SKIP_LOW_BANK << 9
HIGH_BUTTONS = Opcode.SKIP_HIGH_BANK << 9
COMPARE = Opcode.MISCELLANEOUS << 9 | Group.COMPARE_LOW_BANK << 6
FLAGS = Opcode.MISCELLANEOUS << 9 | Group.SKIP_ON_FLAGS << 6
COUNT = Opcode.MISCELLANEOUS << 9 | Group.COUNT << 6

# Anticlockwise from the right, as increment mode numbers them.
DIRECTIONS = ("E", "NE", "N", "NW", "W", "SW", "S", "SE")


class Mnemonic(NamedTuple):
    """It sets the bits under `mask` to `bits`, in a word of any of these families."""

    families: tuple[int, ...]
    bits: int
    mask: int


def family_of(word: int) -> int:
    return word & (0o7700 if word >> 9 == Opcode.MISCELLANEOUS else 0o7000)


def _flag(family: int, bit: int) -> Mnemonic:
    return Mnemonic((family,), bit, bit)


def _setting(load: int, field: int, value: int) -> Mnemonic:
    return Mnemonic((PARAMETER, JUMP, POP), load | value, load | field)


def _mode(mode: Mode) -> Mnemonic:
    return Mnemonic((MODE,), ModeWord.LOAD_MODE | mode << 3, ModeWord.LOAD_MODE | ModeWord.MODE)


MNEMONICS = {
    "POP": Mnemonic((POP,), 0, 0),
    **{f"SC{1 << code}": _setting(Parameter.LOAD_SCALE, Parameter.SCALE, code << 6) for code in range(4)},
    "LPON": _setting(Parameter.LOAD_PEN, Parameter.PEN, Parameter.PEN),
    "LPOF": _setting(Parameter.LOAD_PEN, Parameter.PEN, 0),
    **{
        f"INT {level}": Mnemonic((PARAMETER,), Parameter.LOAD_INTENSITY | level, Parameter.LOAD_INTENSITY | 7)
        for level in range(8)
    },
    "POINT": _mode(Mode.POINT),
    "INCR": _mode(Mode.INCREMENT),
    "VEC": _mode(Mode.VECTOR),
    "VECON": _mode(Mode.VECTOR_CONTINUE),
    "SVEC": _mode(Mode.SHORT_VECTOR),
    "CHAR": _mode(Mode.CHARACTER),
    "GRAPH": _mode(Mode.GRAPHPLOT),
    "CSB": _flag(MODE, ModeWord.CLEAR_SECTOR),
    "CCB": _flag(MODE, ModeWord.CLEAR_COORDINATES),
    "CLEARHIT": _flag(MODE, ModeWord.CLEAR_BUTTON_FLAG),
    "STOP": _flag(MODE, ModeWord.STOP),
    "KEEPMODE": _flag(POP, Pop.KEEP_MODE),
    "KEEPSCALE": _flag(POP, Pop.KEEP_PEN_AND_SCALE),
    "KEEPINT": _flag(POP, Pop.KEEP_INTENSITY),
    "EDS": Mnemonic((MODE, POP), ModeWord.ENTER_DATA, ModeWord.ENTER_DATA),
    "CLEAR": Mnemonic((LOW_BUTTONS, HIGH_BUTTONS), ButtonSkip.CLEAR, ButtonSkip.CLEAR),
    "INVERT": Mnemonic((LOW_BUTTONS, HIGH_BUTTONS), ButtonSkip.INVERT, ButtonSkip.INVERT),
    "SKIP": _flag(FLAGS, FlagSkip.ALWAYS),
    "SKIPOUT": _flag(FLAGS, FlagSkip.OFF_SCREEN),
    "SKIPHIT0": _flag(FLAGS, FlagSkip.LOW_BANK_HIT),
    "SKIPHIT1": _flag(FLAGS, FlagSkip.HIGH_BANK_HIT),
    "SKIPUNSEEN": _flag(FLAGS, FlagSkip.NOTHING_SENSED),
    "CLEARSEEN": _flag(FLAGS, FlagSkip.CLEAR_SENSE),
    "SCUP": Mnemonic((COUNT,), Count.SCALE, Count.SCALE | Count.SCALE_DOWN),
    "SCDN": _flag(COUNT, Count.SCALE | Count.SCALE_DOWN),
    "INTUP": Mnemonic((COUNT,), Count.INTENSITY, Count.INTENSITY | Count.INTENSITY_DOWN),
    "INTDN": _flag(COUNT, Count.INTENSITY | Count.INTENSITY_DOWN),
    "BKON": Mnemonic((COUNT,), Count.BLINK_ON, Count.BLINK_ON | Count.BLINK_OFF),
    "BKOF": Mnemonic((COUNT,), Count.BLINK_OFF, Count.BLINK_ON | Count.BLINK_OFF),
}
