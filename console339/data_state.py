"""The seven modes of data state, and the VC38 character generator. An item that carries an escape is still drawn."""

from collections.abc import Callable

from console339 import beam
from console339.control_state import fetch, read, set_parameters
from console339.core import SIZE
from console339.encodings import SCREEN, Character, Graphplot, Increment, Long, Nanoseconds, Short
from console339.registers import Registers


def signed_size(word: int) -> int:
    """One word of a long vector, which is sign and magnitude."""
    return -(word & Long.SIZE) if word & Long.NEGATIVE else word & Long.SIZE


def short_sizes(word: int) -> tuple[int, int]:
    dx, dy = word & Short.X_SIZE, (word & Short.Y_SIZE) >> 6
    return -dx if word & Short.X_NEGATIVE else dx, -dy if word & Short.Y_NEGATIVE else dy


def carry_on(registers: Registers) -> None:
    """Do the next part of a word that is already fetched."""
    if registers.rest_of_vector is not None:
        beam.finish_vector(registers)
    elif registers.next_byte is not None:
        byte, registers.next_byte, registers.right_byte = registers.next_byte, None, True
        _increment_byte(registers, byte)
    elif registers.shape_address is not None:
        word = read(registers, registers.shape_address)
        registers.shape_address = (registers.shape_address + 1) % SIZE
        (_short_vector if registers.shape_is_short else _increment)(registers, word)
    elif registers.next_character is not None:
        code, registers.next_character, registers.right_character = registers.next_character, None, True
        _dispatch(registers, code)


def _escape(registers: Registers) -> None:
    """Inside a character's shape, an escape ends only that character."""
    if registers.shape_address is None:
        registers.data_state = False
    else:
        registers.shape_address = None


def _in_sector(coordinate: int, low_bits: int) -> int:
    return coordinate - coordinate % SCREEN + low_bits


def _point(registers: Registers, y_word: int) -> None:
    x_word = fetch(registers)
    x = registers.x if x_word & Long.LEAVE_ALONE else _in_sector(registers.x, x_word & Long.SIZE)
    y = registers.y if y_word & Long.LEAVE_ALONE else _in_sector(registers.y, y_word & Long.SIZE)
    registers.nanoseconds += Nanoseconds.RANDOM_POINT
    if x_word & Long.ESCAPE:
        _escape(registers)
    beam.place(registers, x, y, y_word & Long.LIGHT)


def _increment(registers: Registers, word: int) -> None:
    left, right = divmod(word, 0o100)
    registers.right_byte = False
    _increment_byte(registers, left)
    if left & Increment.COUNT:
        registers.next_byte = right
        if registers.running:
            carry_on(registers)


def _increment_byte(registers: Registers, byte: int) -> None:
    count = (byte & Increment.COUNT) >> 3
    across, up = Increment.STEPS[byte & Increment.DIRECTION]
    if not count:
        _escape(registers)
    beam.move(registers, across * (count or 1), up * (count or 1), byte & Increment.LIGHT)


def _vector(registers: Registers, y_word: int, move: Callable[[Registers, int, int, int], None] = beam.move) -> None:
    x_word = fetch(registers)
    if x_word & Long.ESCAPE:
        _escape(registers)
    move(registers, signed_size(x_word), signed_size(y_word), y_word & Long.LIGHT)


def _vector_continue(registers: Registers, y_word: int) -> None:
    _vector(registers, y_word, beam.move_to_edge)


def _short_vector(registers: Registers, word: int) -> None:
    if word & Short.ESCAPE:
        _escape(registers)
    dx, dy = short_sizes(word)
    beam.move(registers, dx, dy, word & Short.LIGHT)


def _character(registers: Registers, word: int) -> None:
    registers.right_character = False
    if registers.seven_bits:
        _dispatch(registers, word & Character.SEVEN_BIT_CODE)
    else:
        left, registers.next_character = divmod(word, 0o100)
        _dispatch(registers, left)


def _dispatch(registers: Registers, code: int) -> None:
    base = registers.table << 9
    if registers.lower_case and not registers.seven_bits:
        code += Character.LOWER_CASE
    entry = read(registers, base + code)
    kind = entry >> 9
    if kind < Character.PARAMETER_ENTRY:
        registers.shape_address = base | entry & Character.SHAPE
        registers.shape_is_short = bool(entry & Character.SHORT_VECTORS)
    elif kind == Character.PARAMETER_ENTRY:
        set_parameters(registers, entry)
    elif kind == Character.TABLE_ENTRY:
        registers.lower_case = bool(entry & Character.CASE)
        loaded = Character.TABLE_HIGH * bool(entry & Character.LOAD_TABLE_HIGH)
        loaded |= Character.TABLE_LOW * bool(entry & Character.LOAD_TABLE_LOW)
        registers.table = registers.table & ~loaded | entry & loaded
    elif kind == Character.CONTROL_ENTRY:
        _control_character(registers, entry)


def _control_character(registers: Registers, entry: int) -> None:
    if entry & Character.LOAD_CODE_SIZE:
        registers.seven_bits = bool(entry & Character.SEVEN_BITS)
    if entry & Character.CARRIAGE_RETURN:
        registers.x = _in_sector(registers.x, 0)
        registers.uses_of_position += 1
    if entry & Character.ESCAPE:
        registers.data_state = False
        registers.next_character = None


def _graphplot(registers: Registers, word: int) -> None:
    step, value = 1 << registers.scale, word & Graphplot.VALUE
    if word & Graphplot.LOAD_X:
        x, y = _in_sector(registers.x, value), registers.y + step
    else:
        x, y = registers.x + step, _in_sector(registers.y, value)
    registers.nanoseconds += Nanoseconds.GRAPH_POINT
    if word & Graphplot.ESCAPE:
        _escape(registers)
    beam.place(registers, x % registers.x_paper, y % registers.y_paper, lit=True)
    if x >= registers.x_paper or y >= registers.y_paper:
        beam.cross_edge(registers, horizontal=x >= registers.x_paper, vertical=y >= registers.y_paper)


# By mode. The display stops rather than enter mode 7.
MODES: tuple[Callable[[Registers, int], None], ...] = (
    _point,
    _increment,
    _vector,
    _vector_continue,
    _short_vector,
    _character,
    _graphplot,
)
