"""A machine instruction's operands as bytes, with addresses resolved to a base and a displacement."""

from collections.abc import Mapping
from typing import NamedTuple

from emulator.s360.assembler.expressions import Scope, Value, plain_number
from emulator.s360.assembler.program import Mistake
from emulator.s360.assembler.statements import split_list
from emulator.s360.instructions import BRANCH_MASKS, BY_MNEMONIC, Definition, Format

BASE_REACH = 4096


def look_up(operation: str) -> tuple[Definition, tuple[str, ...]] | None:
    """The instruction, and the operands that an extended mnemonic implies."""
    if operation in BY_MNEMONIC:
        return BY_MNEMONIC[operation], ()
    if operation in BRANCH_MASKS:
        return BY_MNEMONIC["BC"], (str(BRANCH_MASKS[operation]),)
    if operation.endswith("R") and operation[:-1] in BRANCH_MASKS:
        return BY_MNEMONIC["BCR"], (str(BRANCH_MASKS[operation[:-1]]),)
    return None


class Encoder(NamedTuple):
    scope: Scope
    bases: Mapping[int, Value]  # what USING says each register holds
    literals: Mapping[str, Value]

    def encode(self, operation: str, definition: Definition, implied: tuple[str, ...], given: tuple[str, ...]) -> bytes:
        pattern = split_list(definition.format.value)[len(implied) :]
        if len(given) != len(pattern):
            raise Mistake(f"{operation} is written {operation} {','.join(pattern)}")
        byte, addresses = self._byte_and_addresses(definition.format, implied + given)
        if byte & definition.barred_register_bits:
            if definition.floating:
                raise Mistake("the floating-point registers are 0, 2, 4 and 6")
            raise Mistake(f"{operation} works on a pair of registers, so its first operand must be even")
        return bytes([definition.code, byte]) + addresses

    def _byte_and_addresses(self, form: Format, operands: tuple[str, ...]) -> tuple[int, bytes]:
        first, last = operands[0], operands[-1]
        match form:
            case Format.RR:
                return self._register(first) << 4 | self._register(last), b""
            case Format.R:
                return self._register(first) << 4, b""
            case Format.NUMBER:
                return self._immediate(first), b""
            case Format.RX:
                value, index, base = self._split(last)
                return self._register(first) << 4 | self._register(index or "0"), self._address(last, value, base)
            case Format.RS:
                return self._register(first) << 4 | self._register(operands[1]), self._based(last)
            case Format.SHIFT:
                return self._register(first) << 4, self._based(last)
            case Format.SI:
                return self._immediate(last), self._based(first)
            case Format.S:
                return 0, self._based(first)
            case Format.SS:
                length, address = self._field(first, 256)
                return length, address + self._based(last)
            case Format.SS2:
                (length, address), (second_length, second_address) = self._field(first, 16), self._field(last, 16)
                return length << 4 | second_length, address + second_address

    def _register(self, text: str) -> int:
        return self.scope.number(text, "a register or mask", 0, 15)

    def _immediate(self, text: str) -> int:
        return self.scope.number(text, "an immediate operand", 0, 255)

    def _split(self, text: str) -> tuple[Value, str, str]:
        """An operand's expression, and the two items in the parentheses after it."""
        if text in self.literals:
            return self.literals[text], "", ""
        value, rest = self.scope.leading_value(text)
        items = split_list(rest[1:-1]) if rest.startswith("(") and rest.endswith(")") else ()
        if rest and not (len(items) in (1, 2) and items[-1]):
            raise Mistake(f"cannot read the address {text}")
        first, second, *_ = (*items, "", "")
        return value, first, second

    def _based(self, text: str) -> bytes:
        value, base, extra = self._split(text)
        if extra:
            raise Mistake(f"{text} can have a base register only: no index or length goes here")
        return self._address(text, value, base)

    def _field(self, text: str, longest: int) -> tuple[int, bytes]:
        value, given, base = self._split(text)
        length = plain_number(self.scope.value(given) if given else Value(value.length), "a length", 0, longest)
        return max(0, length - 1), self._address(text, value, base)

    def _address(self, text: str, value: Value, base: str) -> bytes:
        if base:
            displacement = plain_number(value, "the displacement before a base register", 0, BASE_REACH - 1)
            return (self._register(base) << 12 | displacement).to_bytes(2)
        reachable = [
            (value.number - held.number, -register)
            for register, held in [(0, Value(0)), *self.bases.items()]
            if held.section == value.section and 0 <= value.number - held.number < BASE_REACH
        ]
        if reachable:  # IBM's rule: the least displacement, then the highest register
            displacement, negated_register = min(reachable)
            return (-negated_register << 12 | displacement).to_bytes(2)
        if value.section is None:
            raise Mistake(f"a displacement must be from 0 to {BASE_REACH - 1}, not {value.number}")
        raise Mistake(f"no base register reaches {text}: it needs a USING at most {BASE_REACH - 1} bytes before it")
