"""Machine code as text that assembles to the same bytes."""

from collections.abc import Iterator
from typing import NamedTuple

from emulator.s360.fields import Address, Instruction, decode
from emulator.s360.instructions import BRANCH_MASKS, Format

_BRANCH_NAMES = {mask: name for name, mask in reversed(BRANCH_MASKS.items())}
_UNUSED_BITS = {Format.R: 0x0F, Format.SHIFT: 0x0F, Format.S: 0xFF}


class Disassembled(NamedTuple):
    address: int
    code: bytes
    text: str


def disassemble(code: bytes, address: int = 0) -> Iterator[Disassembled]:
    """Bytes that are no instruction come out as constants, a halfword at a time."""
    offset = 0
    while offset < len(code):
        instruction = decode(code[offset : offset + 6])
        piece = code[offset : offset + (instruction.definition.length if instruction else 2)]
        if instruction and _can_be_written(instruction):
            text = "{:<5} {}".format(*_spell(instruction))
        else:
            text = f"DC    X'{piece.hex().upper()}'"
        yield Disassembled(address + offset, piece, text)
        offset += len(piece)


def _can_be_written(instruction: Instruction) -> bool:
    definition = instruction.definition
    return not instruction.byte & (_UNUSED_BITS.get(definition.format, 0) | definition.barred_register_bits)


def _spell(instruction: Instruction) -> tuple[str, str]:
    mnemonic, r1, r2 = instruction.definition.mnemonic, instruction.r1, instruction.r2
    first, second = instruction.address, instruction.second_address
    if mnemonic == "BC" and r1 in _BRANCH_NAMES:
        return _BRANCH_NAMES[r1], _indexed(first)
    if mnemonic == "BCR" and r1 in _BRANCH_NAMES:
        return _BRANCH_NAMES[r1] + "R", str(r2)
    return mnemonic, {
        Format.RR: f"{r1},{r2}",
        Format.R: f"{r1}",
        Format.NUMBER: f"{instruction.byte}",
        Format.RX: f"{r1},{_indexed(first)}",
        Format.RS: f"{r1},{r2},{_based(first)}",
        Format.SHIFT: f"{r1},{_based(first)}",
        Format.SI: f"{_based(first)},X'{instruction.byte:02X}'",
        Format.S: _based(first),
        Format.SS: f"{_field(first, instruction.byte)},{_based(second)}",
        Format.SS2: f"{_field(first, r1)},{_field(second, r2)}",
    }[instruction.definition.format]


def _based(address: Address) -> str:
    return f"{address.displacement}({address.base})" if address.base else str(address.displacement)


def _indexed(address: Address) -> str:
    if address.base:
        return f"{address.displacement}({address.index_register or ''},{address.base})"
    return f"{address.displacement}({address.index_register})" if address.index_register else str(address.displacement)


def _field(address: Address, length_code: int) -> str:
    return f"{address.displacement}({length_code + 1},{address.base})"
