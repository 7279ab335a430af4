"""The processor's registers and its program status word."""

import struct

from emulator.memory import ADDRESS_MASK, Memory
from emulator.s360.fields import Instruction
from emulator.s360.instructions import ASSOCIATIVE_HIT_TIME, Format
from emulator.s360.storage import ALWAYS_ZERO, Storage

TRANSLATION_BIT = 5
PROBLEM_STATE_BIT = 15
STATUS = struct.Struct(">Q16I4Q")  # the PSW and every register, as a supervisor saves them for a waiting task


class State:
    def __init__(self, memory: Memory, *, translating: bool = True, problem_state: bool = True) -> None:
        # Decoded instructions hold on to these two lists: change their items, never the lists.
        self.general = [0] * (ALWAYS_ZERO + 1)  # unsigned words
        self.floating = [0] * 7  # 64 bits each, at 0, 2, 4 and 6
        self.storage = Storage(memory, self.general, translating)
        self.problem_state = problem_state
        self.address = 0  # of the next instruction
        self.length_code = 0  # halfwords in the last instruction
        self.condition = 0
        self.program_mask = 0
        self.instructions = 0  # executed so far
        self.time = 0  # nanoseconds, less those spent walking the tables

    @property
    def psw(self) -> int:
        """In the model 67's extended form."""
        modes = self.storage.translating << 63 - TRANSLATION_BIT | self.problem_state << 63 - PROBLEM_STATE_BIT
        return modes | (self.length_code << 6 | self.condition << 4 | self.program_mask) << 40 | self.address

    @property
    def seconds(self) -> float:
        """What a 360/67 would have taken so far, by our timing table."""
        return (self.time + self.storage.walking_time) / 1e9

    def status(self) -> bytes:
        return STATUS.pack(self.psw, *self.general[:16], *self.floating[::2])

    def restore(self, status: bytes) -> None:
        psw, *registers = STATUS.unpack(status)
        self.general[:16], self.floating[::2] = registers[:16], registers[16:]
        self.length_code, self.condition, self.program_mask = psw >> 46 & 3, psw >> 44 & 3, psw >> 40 & 15
        self.address = psw & ADDRESS_MASK

    def time_of(self, instruction: Instruction) -> int:
        definition = instruction.definition
        references = 2 if definition.format in (Format.SS, Format.SS2) else 1 if definition.width else 0
        return instruction.time + references * ASSOCIATIVE_HIT_TIME * self.storage.translating
