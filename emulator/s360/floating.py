"""Hexadecimal floating-point arithmetic, digit for digit, by the rules that followed IBM's change of 1967-68.

A number is the 64 bits of a register: a sign, a characteristic (the power of 16, plus 64) and 14 digits of fraction.
A short number is the same with its low 32 bits zero. Nothing is ever rounded.
"""

from emulator.s360.interruptions import SIGNIFICANCE_MASK, UNDERFLOW_MASK, Code, ProgramInterruption

SIGN = 1 << 63
FRACTION = (1 << 56) - 1
LONG = (1 << 64) - 1
SHORT = LONG ^ 0xFFFFFFFF


class Completed(ProgramInterruption):
    """An interruption that is taken after the result has been put in its register."""

    def __init__(self, code: Code, result: int) -> None:
        super().__init__(code)
        self.result = result


def aligned_sum(first: int, second: int, precision: int) -> tuple[int, int]:
    """The signed sum of the fractions, with one guard digit, and the characteristic that it belongs to."""
    characteristic = first >> 56 & 127
    gap = characteristic - (second >> 56 & 127)
    if gap < 0:
        first, second, characteristic, gap = second, first, characteristic - gap, -gap
    larger = (first & FRACTION) << 4
    smaller = (second & FRACTION) << 4 >> 4 * gap & precision
    total = larger - smaller if first ^ second >= SIGN else larger + smaller
    return -total if first >= SIGN else total, characteristic


def add(first: int, second: int, precision: int, program_mask: int) -> int:
    total, characteristic = aligned_sum(first, second, precision)
    if total > 0:
        return _normalized(0, characteristic - 15, total, program_mask)
    if total:
        return _normalized(SIGN, characteristic - 15, -total, program_mask)
    return _lost_significance(characteristic, program_mask)


def add_unnormalized(first: int, second: int, precision: int, program_mask: int) -> int:
    total, characteristic = aligned_sum(first, second, precision)
    fraction = abs(total) >> 4
    if fraction > FRACTION:
        fraction, characteristic = fraction >> 4, characteristic + 1
    if not fraction & precision:
        return _lost_significance(characteristic, program_mask)
    result = (SIGN if total < 0 else 0) | (characteristic & 127) << 56 | fraction
    if characteristic > 127:
        raise Completed(Code.EXPONENT_OVERFLOW, result)
    return result


def multiply(first: int, second: int, precision: int, program_mask: int) -> int:
    """The machine normalizes both operands first, so its product is the exact one, cut short."""
    product = (first & FRACTION) * (second & FRACTION)
    if not product:
        return 0
    return _normalized((first ^ second) & SIGN, (first >> 56 & 127) + (second >> 56 & 127) - 92, product, program_mask)


def divide(first: int, second: int, precision: int, program_mask: int) -> int:
    if not second & FRACTION:
        raise ProgramInterruption(Code.FLOATING_POINT_DIVIDE)
    if not first & FRACTION:
        return 0
    quotient = ((first & FRACTION) << 4 * 28) // (second & FRACTION)  # 28 digits leave 14, however unnormalized
    return _normalized((first ^ second) & SIGN, (first >> 56 & 127) - (second >> 56 & 127) + 36, quotient, program_mask)


def halve(first: int, second: int, precision: int, program_mask: int) -> int:
    if not second & FRACTION:
        return 0
    return _normalized(second & SIGN, (second >> 56 & 127) - 15, (second & FRACTION) << 3, program_mask)


def _normalized(sign: int, scale: int, whole: int, program_mask: int) -> int:
    """The number whole × 16^(scale - 64), cut to its first 14 digits."""
    digits = whole.bit_length() + 3 >> 2
    fraction = whole >> 4 * digits - 56 if digits >= 14 else whole << 56 - 4 * digits
    characteristic = scale + digits
    if 0 <= characteristic <= 127:
        return sign | characteristic << 56 | fraction
    if characteristic < 0 and not program_mask & UNDERFLOW_MASK:
        return 0
    code = Code.EXPONENT_UNDERFLOW if characteristic < 0 else Code.EXPONENT_OVERFLOW
    raise Completed(code, sign | (characteristic & 127) << 56 | fraction)


def _lost_significance(characteristic: int, program_mask: int) -> int:
    if program_mask & SIGNIFICANCE_MASK:
        raise Completed(Code.SIGNIFICANCE, characteristic << 56)
    return 0
