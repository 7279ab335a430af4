"""Why the processor breaks off."""

from enum import IntEnum


class Code(IntEnum):
    """Program interruption codes. 16 and 17 belong to the model 67."""

    OPERATION = 1
    PRIVILEGED_OPERATION = 2
    EXECUTE = 3
    ADDRESSING = 5
    SPECIFICATION = 6
    DATA = 7
    FIXED_POINT_OVERFLOW = 8
    FIXED_POINT_DIVIDE = 9
    EXPONENT_OVERFLOW = 12
    EXPONENT_UNDERFLOW = 13
    SIGNIFICANCE = 14
    FLOATING_POINT_DIVIDE = 15
    SEGMENT_TRANSLATION = 16
    PAGE_TRANSLATION = 17

    def describe(self) -> str:
        return f"{self.name.lower().replace('_', ' ')} exception: {_MEANINGS[self]}"


_MEANINGS = {
    Code.OPERATION: "this processor has no such instruction",
    Code.PRIVILEGED_OPERATION: "only the supervisor may use this instruction",
    Code.EXECUTE: "EX cannot execute another EX",
    Code.ADDRESSING: "the address is past the end of real core",
    Code.SPECIFICATION: "an address is off its boundary, or a register number or table entry is not allowed",
    Code.DATA: "the operand is not a packed decimal number",
    Code.FIXED_POINT_OVERFLOW: "the result does not fit in the register",
    Code.FIXED_POINT_DIVIDE: "the divisor is zero, or the result does not fit in the register",
    Code.EXPONENT_OVERFLOW: "the result is too large for floating point",
    Code.EXPONENT_UNDERFLOW: "the result is too small for floating point",
    Code.SIGNIFICANCE: "every digit of the sum is zero",
    Code.FLOATING_POINT_DIVIDE: "the divisor is zero",
    Code.SEGMENT_TRANSLATION: "the address is in a segment that does not exist",
    Code.PAGE_TRANSLATION: "the address is in a page that does not exist",
}

# The bits of the program mask.
OVERFLOW_MASK = 8
UNDERFLOW_MASK = 2
SIGNIFICANCE_MASK = 1


class ProgramInterruption(Exception):
    def __init__(self, code: Code, address: int | None = None) -> None:
        self.code = code
        self.address = address  # the address at fault, if there is one


class SupervisorCall(Exception):
    def __init__(self, number: int) -> None:
        self.number = number
