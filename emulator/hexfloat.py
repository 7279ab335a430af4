"""System/360 hexadecimal floating point: a sign, an excess-64 exponent of 16, and a fraction of 6 or 14 digits.

A long float keeps at least 53 bits, so every double from about 5e-79 to 7e75 converts exactly. Smaller ones become
true zero, as a masked underflow does. A short float is the high word of a long one.
"""

import math

import numpy as np
from numpy.typing import NDArray

SMALLEST = 16.0**-65
LARGEST = math.nextafter(16.0**63, 0)
_FRACTION_BITS = 56
_FRACTION = (1 << _FRACTION_BITS) - 1


def encode(value: float) -> int:
    """The 64 bits of the long float for `value`."""
    size = abs(value)
    if not size <= LARGEST:
        raise OverflowError(f"{value} does not fit a hexadecimal float")
    if size < SMALLEST:
        return 0
    exponent = (math.frexp(size)[1] + 3) >> 2
    fraction = int(math.ldexp(size, _FRACTION_BITS - 4 * exponent))
    return (value < 0) << 63 | (exponent + 64) << _FRACTION_BITS | fraction


def decode(bits: int) -> float:
    size = math.ldexp(bits & _FRACTION, 4 * ((bits >> _FRACTION_BITS & 0x7F) - 64) - _FRACTION_BITS)
    return -size if bits >> 63 else size


def encode_array(values: NDArray[np.float64]) -> NDArray[np.uint64]:
    sizes = np.abs(values)
    if not (sizes <= LARGEST).all():
        raise OverflowError("a value does not fit a hexadecimal float")
    exponents = (np.frexp(sizes)[1] + 3) >> 2
    bits: NDArray[np.uint64] = np.ldexp(sizes, _FRACTION_BITS - 4 * exponents).astype(np.uint64)
    bits |= ((exponents + 64) & 0x7F | (values < 0) << 7).astype(np.uint64) << np.uint64(_FRACTION_BITS)
    bits[sizes < SMALLEST] = 0
    return bits


def decode_array(bits: NDArray[np.uint64]) -> NDArray[np.float64]:
    top = (bits >> np.uint64(_FRACTION_BITS)).astype(np.int32)
    sizes = np.ldexp((bits & np.uint64(_FRACTION)).astype(np.float64), 4 * ((top & 0x7F) - 64) - _FRACTION_BITS)
    values: NDArray[np.float64] = np.where(top >> 7, -sizes, sizes)
    return values
