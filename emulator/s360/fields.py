"""An instruction's bytes, taken apart."""

from typing import NamedTuple

from emulator.s360.instructions import BY_CODE, Definition, Format


class Address(NamedTuple):
    displacement: int = 0
    base: int = 0
    index_register: int = 0


class Instruction(NamedTuple):
    """Every format has the same skeleton: a code, a byte, and up to two addresses."""

    definition: Definition
    byte: int  # two register numbers, an immediate operand, or lengths less one
    address: Address  # the only address, or the first of two
    second_address: Address

    @property
    def r1(self) -> int:
        return self.byte >> 4

    @property
    def r2(self) -> int:
        """R2 in the RR format, R3 in the RS format."""
        return self.byte & 15

    @property
    def units(self) -> int:
        """The registers of a range, or the bytes of the first field."""
        if self.definition.format is Format.RS:
            return (self.r2 - self.r1) % 16 + 1
        return (self.r1 if self.definition.format is Format.SS2 else self.byte) + 1

    @property
    def time(self) -> int:
        return self.definition.time + self.definition.time_per_unit * self.units


def decode(code: bytes) -> Instruction | None:
    """The instruction that `code` starts with; None for an unknown operation, or too few bytes."""
    definition = BY_CODE.get(code[0])
    if definition is None or len(code) < definition.length:
        return None
    code = code[: definition.length].ljust(6, b"\0")
    index = code[1] & 15 if definition.format is Format.RX else 0
    return Instruction(definition, code[1], _address(code[2:4], index), _address(code[4:6], 0))


def _address(halfword: bytes, index: int) -> Address:
    return Address((halfword[0] & 15) << 8 | halfword[1], halfword[0] >> 4, index)
