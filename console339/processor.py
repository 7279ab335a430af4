"""One step of the display processor."""

from console339.control_state import INSTRUCTIONS, Transfer, fetch
from console339.data_state import MODES, carry_on
from console339.registers import Registers


def step(registers: Registers) -> Transfer | None:
    """Do one instruction, one item of data, one word of a character's shape, or what a halt left undone."""
    if (
        registers.rest_of_vector is not None
        or registers.next_byte is not None
        or registers.shape_address is not None
        or registers.next_character is not None
    ):
        carry_on(registers)
        return None
    word = fetch(registers)
    if registers.data_state:
        MODES[registers.mode](registers, word)
        return None
    return INSTRUCTIONS[word >> 9](registers, word)
