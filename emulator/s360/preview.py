"""The next instruction and the addresses that it will use, found without changing anything."""

from typing import NamedTuple

from emulator.s360.fields import Instruction, decode
from emulator.s360.instructions import Format
from emulator.s360.interruptions import ProgramInterruption
from emulator.s360.state import State


class Preview(NamedTuple):
    code: bytes  # empty if the instruction cannot be fetched
    instruction: Instruction | None
    operands: tuple[int, ...]  # the virtual address of each operand in storage


def preview(cpu: State) -> Preview:
    try:
        code = cpu.storage.instruction_at(cpu.address)
    except ProgramInterruption:
        return Preview(b"", None, ())
    instruction = decode(code)
    if instruction is None or not instruction.definition.width:
        return Preview(code, instruction, ())
    addresses = [instruction.address]
    if instruction.definition.format in (Format.SS, Format.SS2):
        addresses.append(instruction.second_address)
    return Preview(code, instruction, tuple(cpu.storage.locator(address)() for address in addresses))
