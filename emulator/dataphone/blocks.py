"""One transmission: SYN SYN DLE STX, a control byte, data, DLE ETX, two check bytes and a pad.

The framing is a reconstruction in the manner of IBM's binary synchronous protocol. A DLE in the data is doubled.
"""

from typing import NamedTuple

SYNC = b"\x16\x16"
DLE = b"\x10"
OPENING = SYNC + DLE + b"\x02"
CLOSING = DLE + b"\x03"
PAD = b"\xff"

# The control byte is never zero, because a check that starts at zero cannot see leading zeros.
_ALWAYS = 0x40
_NUMBER = 0x01
_EXPECTED = 0x02
_POLYNOMIAL = 0xA001


class Block(NamedTuple):
    """`number` alternates between 0 and 1, and `expected` acknowledges the other end's blocks."""

    number: int
    expected: int
    data: bytes = b""


def _remainder(value: int) -> int:
    for _ in range(8):
        value = (value >> 1) ^ (_POLYNOMIAL if value & 1 else 0)
    return value


_REMAINDERS = [_remainder(value) for value in range(256)]


def crc16(data: bytes) -> int:
    """The cyclic check x^16 + x^15 + x^2 + 1, from zero, low bit first."""
    check = 0
    for byte in data:
        check = (check >> 8) ^ _REMAINDERS[(check ^ byte) & 0xFF]
    return check


def frame(block: Block) -> bytes:
    body = bytes([_ALWAYS | _NUMBER * block.number | _EXPECTED * block.expected]) + block.data
    return OPENING + body.replace(DLE, DLE + DLE) + CLOSING + crc16(body).to_bytes(2, "little") + PAD


def unframe(signal: bytes) -> Block | None:
    """The block that a transmission holds, or None if it was damaged."""
    body = signal[len(OPENING) : -len(CLOSING + PAD) - 2].replace(DLE + DLE, DLE)
    if not body:
        return None
    block = Block(int(bool(body[0] & _NUMBER)), int(bool(body[0] & _EXPECTED)), body[1:])
    return block if frame(block) == signal else None
