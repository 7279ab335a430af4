"""Every bit of every display word, in one place, so that a better source is a small change.

A display word is 12 bits: DEC's bit 0 is 0o4000. No DEC bit diagram was at hand. Opcodes agree with the 338
programming manual (1967); the fields follow the one other simulator known to us. `claims` grades each part.
"""

from enum import IntEnum

WORD = 0o7777
FIELD = 0o70000
SCREEN = 1024
BRIGHTEST = 7
LARGEST_SCALE = 3
BUTTONS = 12
BANK = 6


class Opcode(IntEnum):
    """Bits 0-2 of a word in control state."""

    PARAMETER = 0
    MODE = 1
    JUMP = 2
    POP = 3
    SKIP_LOW_BANK = 4
    SKIP_HIGH_BANK = 5
    MISCELLANEOUS = 6
    SYNC = 7


class Group(IntEnum):
    """Bits 3-5 of a miscellaneous word. Groups 4 to 7 drive slave tubes, which this console lacks."""

    COMPARE_LOW_BANK = 0
    COMPARE_HIGH_BANK = 1
    SKIP_ON_FLAGS = 2
    COUNT = 3


class Mode(IntEnum):
    """How words are read in data state."""

    POINT = 0
    INCREMENT = 1
    VECTOR = 2
    VECTOR_CONTINUE = 3
    SHORT_VECTOR = 4
    CHARACTER = 5
    GRAPHPLOT = 6
    UNUSED = 7


class Parameter:
    """Jump and pop carry the scale and pen fields too."""

    LOAD_SCALE = 0o0400
    SCALE = 0o0300
    LOAD_PEN = 0o0040
    PEN = 0o0020
    LOAD_INTENSITY = 0o0010
    INTENSITY = 0o0007


class ModeWord:
    STOP = 0o0400
    CLEAR_BUTTON_FLAG = 0o0200
    LOAD_MODE = 0o0100
    MODE = 0o0070
    CLEAR_SECTOR = 0o0004
    CLEAR_COORDINATES = 0o0002
    ENTER_DATA = 0o0001


class Jump:
    PUSH = 0o0010
    FIELD = 0o0007


class Pop:
    KEEP_MODE = 0o0010
    KEEP_PEN_AND_SCALE = 0o0004
    KEEP_INTENSITY = 0o0002
    ENTER_DATA = 0o0001


class Saved:
    """The first of the two words that a push jump puts on the push-down list."""

    FIELD = 0o7000
    PEN = 0o0400
    SCALE = 0o0300
    MODE = 0o0070
    INTENSITY = 0o0007


class ButtonSkip:
    IF_ON = 0o0400
    CLEAR = 0o0200
    INVERT = 0o0100
    BUTTONS = 0o0077


class FlagSkip:
    ALWAYS = 0o0040
    OFF_SCREEN = 0o0020
    LOW_BANK_HIT = 0o0010
    HIGH_BANK_HIT = 0o0004
    CLEAR_SENSE = 0o0002
    NOTHING_SENSED = 0o0001


class Count:
    SCALE = 0o0040
    SCALE_DOWN = 0o0020
    INTENSITY = 0o0010
    INTENSITY_DOWN = 0o0004
    BLINK_ON = 0o0002
    BLINK_OFF = 0o0001


class Long:
    """Point, vector and vector continue: the Y word, then the X word."""

    LIGHT = 0o4000
    ESCAPE = 0o4000
    NEGATIVE = 0o2000
    LEAVE_ALONE = 0o2000
    SIZE = 0o1777


class Short:
    LIGHT = 0o4000
    Y_NEGATIVE = 0o2000
    Y_SIZE = 0o1700
    ESCAPE = 0o0040
    X_NEGATIVE = 0o0020
    X_SIZE = 0o0017


class Increment:
    """Each half of the word. A count of 0 is one step and an escape."""

    LIGHT = 0o40
    COUNT = 0o30
    DIRECTION = 0o07
    STEPS = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))


class Graphplot:
    ESCAPE = 0o4000
    LOAD_X = 0o2000
    VALUE = 0o1777


class Character:
    """An entry of the VC38's dispatch table, chosen by bits 0-2."""

    SEVEN_BIT_CODE = 0o177
    LOWER_CASE = 0o100
    SHORT_VECTORS = 0o2000
    SHAPE = 0o1777
    PARAMETER_ENTRY = 4
    TABLE_ENTRY = 5
    CASE = 0o0400
    LOAD_TABLE_HIGH = 0o0200
    LOAD_TABLE_LOW = 0o0100
    TABLE_HIGH = 0o0070
    TABLE_LOW = 0o0007
    CONTROL_ENTRY = 6
    LOAD_CODE_SIZE = 0o0400
    SEVEN_BITS = 0o0200
    CARRIAGE_RETURN = 0o0100
    ESCAPE = 0o0040


class Conditions:
    """The word that SIC loads."""

    EDGE_INTERRUPT = 0o4000
    PEN_INTERRUPT = 0o2000
    PEN_OFF_ON_RESUME = 0o1000
    PEN_STAYS_OFF = 0o0400
    Y_PAPER = 0o0300
    X_PAPER = 0o0060
    LARGEST_PAPER = Y_PAPER | X_PAPER
    LIGHT_EVERY_POINT = 0o0010
    NO_EDGE_FLAGS = 0o0004
    BUTTON_INTERRUPT = 0o0002
    STOP_INTERRUPT = 0o0001


class Status1:
    PEN_HIT = 0o4000
    VERTICAL_EDGE = 0o2000
    HORIZONTAL_EDGE = 0o1000
    INTERNAL_STOP = 0o0400
    ON_SCREEN = 0o0200
    CONTROL_STATE = 0o0100
    MANUAL_INTERRUPT = 0o0040
    BUTTON_HIT = 0o0020
    INTERRUPT = 0o0010
    FIELD = 0o0007


class Status2:
    RIGHT_BYTE = 0o4000
    PEN = 0o2000
    X_TOP_BIT = 0o1000
    Y_TOP_BIT = 0o0400
    SCALE = 0o0300
    MODE = 0o0070
    INTENSITY = 0o0007


class LoadBreakField:
    """The word that LBF takes."""

    LOAD_FIELD = 0o4000
    FIELD = 0o3400
    LOAD_BUTTONS = 0o0200
    HIGH_BANK = 0o0100
    BUTTONS = 0o0077


class Generator:
    """The word that SCG loads and RCG reads."""

    ACTIVE = 0o4000
    RIGHT_CHARACTER = 0o2000
    CASE = 0o0400
    SEVEN_BITS = 0o0200
    TABLE = 0o0077


class Nanoseconds:
    """Bell and Newell's figures for the 338, and the 339 brochure's fastest point."""

    FETCH = 4_500
    DARK_STEP = 300
    LIT_STEP = 1_200
    RANDOM_POINT = 35_000
    GRAPH_POINT = 20_000
