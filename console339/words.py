"""Encoders for display words. Each gives a list, and unless it makes raw data, begins and ends in control state."""

from collections.abc import Iterable
from itertools import groupby, pairwise

from console339.core import SIZE
from console339.encodings import (
    BRIGHTEST,
    LARGEST_SCALE,
    WORD,
    Count,
    Graphplot,
    Group,
    Increment,
    Jump,
    Long,
    Mode,
    ModeWord,
    Opcode,
    Parameter,
    Short,
)

# dx, dy, lit
Move = tuple[int, int, bool]


def parameter(scale: int | None = None, pen: bool | None = None, intensity: int | None = None) -> list[int]:
    word = _scale_and_pen(scale, pen)
    if intensity is not None:
        word |= Parameter.LOAD_INTENSITY | _within(intensity, BRIGHTEST, "an intensity")
    return [word]


def nop() -> list[int]:
    return parameter()


def jump(address: int, pen: bool | None = None, scale: int | None = None) -> list[int]:
    field = _within(address, SIZE - 1, "an address") >> 12
    return [Opcode.JUMP << 9 | _scale_and_pen(scale, pen) | field, address & WORD]


def push_jump(address: int, pen: bool | None = None, scale: int | None = None) -> list[int]:
    first, second = jump(address, pen, scale)
    return [first | Jump.PUSH, second]


def pop() -> list[int]:
    return [Opcode.POP << 9]


def stop() -> list[int]:
    return [Opcode.MODE << 9 | ModeWord.STOP]


def blink(on: bool) -> list[int]:
    return [Opcode.MISCELLANEOUS << 9 | Group.COUNT << 6 | (Count.BLINK_ON if on else Count.BLINK_OFF)]


def move_to(x: int, y: int) -> list[int]:
    """Put the beam on a point of the screen, in the dark."""
    return [_TO_SCREEN, *point(x, y, escape=True)]


def move_by(dx: int, dy: int) -> list[int]:
    """A dark move. It is three words for any move of up to 1023, so that it can be changed in place."""
    return _long_run(_split((dx, dy, False)))


def path(moves: Iterable[Move]) -> list[int]:
    """Moves of any length, as short vectors where that saves words."""
    steps = [step for move in moves for step in _split(move)]
    runs = [(short, list(run)) for short, run in groupby(steps, _is_short)]
    words: list[int] = []
    waiting: list[Move] = []
    for short, run in runs:
        # Changing mode costs a word each way.
        if short and (len(run) > 2 or len(runs) == 1):
            words += _long_run(waiting) + _short_run(run)
            waiting = []
        else:
            waiting += run
    return words + _long_run(waiting)


# Raw data


def mode(data_mode: Mode) -> list[int]:
    """Enter data state in this mode."""
    return [Opcode.MODE << 9 | ModeWord.LOAD_MODE | data_mode << 3 | ModeWord.ENTER_DATA]


def point(x: int | None, y: int | None, lit: bool = False, escape: bool = False) -> list[int]:
    """None leaves a coordinate as it is."""
    y_word, x_word = (Long.LEAVE_ALONE if at is None else _within(at, Long.SIZE, "a coordinate") for at in (y, x))
    return [y_word | Long.LIGHT * lit, x_word | Long.ESCAPE * escape]


def vector(dx: int, dy: int, lit: bool = True, escape: bool = False) -> list[int]:
    _within(max(abs(dx), abs(dy)), Long.SIZE, "the size of a vector")
    return [
        abs(dy) | Long.NEGATIVE * (dy < 0) | Long.LIGHT * lit,
        abs(dx) | Long.NEGATIVE * (dx < 0) | Long.ESCAPE * escape,
    ]


def short_vector(dx: int, dy: int, lit: bool = True, escape: bool = False) -> list[int]:
    _within(max(abs(dx), abs(dy)), Short.X_SIZE, "the size of a short vector")
    signs = Short.X_NEGATIVE * (dx < 0) | Short.Y_NEGATIVE * (dy < 0)
    return [abs(dx) | abs(dy) << 6 | signs | Short.LIGHT * lit | Short.ESCAPE * escape]


def increment(left: tuple[int, int, bool], right: tuple[int, int, bool]) -> list[int]:
    """Each half is a direction 0-7, a count 0-3, and whether it is lit. A count of 0 is one step and an escape."""
    high, low = (
        _within(direction, Increment.DIRECTION, "a direction")
        | _within(count, 3, "a count") << 3
        | Increment.LIGHT * lit
        for direction, count, lit in (left, right)
    )
    return [high << 6 | low]


def graphplot(value: int, load_x: bool = False, escape: bool = False) -> list[int]:
    return [_within(value, Graphplot.VALUE, "a coordinate") | Graphplot.LOAD_X * load_x | Graphplot.ESCAPE * escape]


_TO_SCREEN = mode(Mode.POINT)[0] | ModeWord.CLEAR_SECTOR


def _within(value: int, largest: int, what: str) -> int:
    if not 0 <= value <= largest:
        raise ValueError(f"{what} must be from 0 to {largest}, not {value}")
    return value


def _scale_and_pen(scale: int | None, pen: bool | None) -> int:
    word = 0 if pen is None else Parameter.LOAD_PEN | Parameter.PEN * pen
    if scale is not None:
        word |= Parameter.LOAD_SCALE | _within(scale, LARGEST_SCALE, "a scale code") << 6
    return word


def _is_short(move: Move) -> bool:
    return abs(move[0]) <= Short.X_SIZE and abs(move[1]) <= Short.X_SIZE


def _split(move: Move) -> list[Move]:
    dx, dy, lit = move
    parts = -(-max(abs(dx), abs(dy)) // Long.SIZE)
    if parts <= 1:
        return [move]
    ends = [(dx * part // parts, dy * part // parts) for part in range(parts + 1)]
    return [(x1 - x0, y1 - y0, lit) for (x0, y0), (x1, y1) in pairwise(ends)]


def _long_run(moves: list[Move]) -> list[int]:
    if not moves:
        return []
    words = mode(Mode.VECTOR)
    for move in moves:
        words += vector(*move)
    words[-1] |= Long.ESCAPE
    return words


def _short_run(moves: list[Move]) -> list[int]:
    words = mode(Mode.SHORT_VECTOR)
    for move in moves:
        words += short_vector(*move)
    words[-1] |= Short.ESCAPE
    return words
