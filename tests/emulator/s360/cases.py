"""Seeded operands for every instruction, rich in edges, and one way to write down what a machine made of them."""

import random
import zlib
from typing import NamedTuple

from emulator.s360.execution import BUILDERS
from emulator.s360.instructions import BY_MNEMONIC, Format

CODE = 0x500800  # the instruction, an SVC 0, and at +8 the subject of an EX
LANDING = 0x500900  # 128 times SVC 1, for branches
LANDING_CODE = b"\x0a\x01" * 128
DATA = 0x501F00  # it lies across the end of a page
DATA_LENGTH = 512

# The privileged instructions that a 370 shares are here for the interruption that they cause in problem state.
MNEMONICS = sorted({*BUILDERS, "SSK", "ISK", "SSM", "LPSW", "SIO", "TIO", "HIO", "TCH"})
BRANCHES = {"BC", "BCR", "BAL", "BALR", "BAS", "BASR", "BCT", "BCTR", "BXH", "BXLE"}
EDGE_WORDS = [0, 0, 1, 2, 0xFFFFFFFF, 0xFFFFFFFE, 0x7FFFFFFF, 0x80000000, 0x80000001, 0x40000000, 0xFFFF, 0x8000]
EDGE_FRACTIONS = [0, 0, 1, 1 << 32, 1 << 52, 1 << 55, (1 << 56) - 1, (1 << 52) - 1, 0xFFFFFF << 32, (1 << 52) + 1]


class Machine(NamedTuple):
    general: list[int]
    floating: list[int]
    status: int  # length code, condition code and program mask, as in a BAL's link
    data: bytes


class Case(NamedTuple):
    code: bytes
    before: Machine


def describe(case, after, interruption, address):
    """The interruption, the PSW, and whatever changed."""
    # When the subject of an EX interrupts, Hercules 3.13 can give the subject's length code. The manual wants EX's.
    kept = 0x3F if case.code[0] == BY_MNEMONIC["EX"].code and interruption.startswith("P") else 0xFF
    words = [interruption, f"{after.status & kept:02X}", f"{address - CODE:X}"]
    words += [f"r{n}={new:X}" for n, new in enumerate(after.general) if new != case.before.general[n]]
    words += [f"f{2 * n}={new:X}" for n, new in enumerate(after.floating) if new != case.before.floating[n]]
    if after.data != case.before.data:
        words.append(f"crc={zlib.crc32(after.data):X}")
    return " ".join(words)


def cases(mnemonic, count):
    dice = random.Random(mnemonic)
    return [_Maker(dice).case(mnemonic) for _ in range(count)]


def fingerprint(some_cases):
    return f"{zlib.crc32(repr(some_cases).encode()):08X}"


class _Maker:
    def __init__(self, dice):
        self.dice = dice
        self.general = [self.word() for _ in range(16)]
        self.characteristic = dice.choice([0, 1, 2, 32, 64, 64, 65, 96, 126, 127])
        self.fraction = dice.getrandbits(56)
        self.floating = [self.float() for _ in range(4)]
        self.data = bytearray(dice.randbytes(DATA_LENGTH))
        self.free_registers = dice.sample(range(1, 16), 5)
        self.subject = b""

    def case(self, mnemonic):
        code = (self.instruction(mnemonic) + b"\x0a\x00").ljust(8, b"\0") + self.subject.ljust(8, b"\0")
        return Case(code, Machine(self.general, self.floating, self.dice.getrandbits(6), bytes(self.data)))

    def word(self):
        kind = self.dice.random()
        if kind < 0.4:
            return self.dice.choice(EDGE_WORDS)
        bits = self.dice.getrandbits(32)
        return bits if kind < 0.7 else ((bits ^ 1 << 31) - (1 << 31)) >> bits % 32 & 0xFFFFFFFF

    def float(self):
        """Numbers of one case are alike, so that they cancel, carry and shift into the guard digit."""
        dice = self.dice
        characteristic = self.characteristic + dice.choice([0, 0, 0, 0, 1, -1, 2, 6, 7, 14, 15, dice.getrandbits(7)])
        near = self.fraction ^ dice.getrandbits(dice.choice([0, 0, 4, 36]))
        unnormalized = dice.getrandbits(dice.randrange(57))
        fraction = dice.choice([dice.choice(EDGE_FRACTIONS), near, near, unnormalized, dice.getrandbits(56)])
        return dice.getrandbits(1) << 63 | characteristic % 128 << 56 | fraction

    def packed(self):
        dice = self.dice
        number = dice.choice([0, 2**31 - 1, 2**31, 2**31 + 1, dice.randrange(10**9), dice.randrange(10**15)])
        bits = int(f"{number}{dice.choice('ABCDEFCD9')}", 16)
        return bits | (0xA << 4 * dice.randrange(1, 16) if dice.random() < 0.1 else 0)

    def instruction(self, mnemonic):
        definition, dice = BY_MNEMONIC[mnemonic], self.dice
        byte = dice.getrandbits(8)
        if dice.random() < 0.95:
            byte &= ~definition.barred_register_bits
        if mnemonic in ("D", "DR") and dice.random() < 0.6:  # or nearly every quotient would be too large
            self.general[byte >> 4 & 14] = 0xFFFFFFFF * (self.general[byte >> 4 | 1] >> 31)
        if definition.format in (Format.RR, Format.R, Format.NUMBER):
            if mnemonic in BRANCHES:
                self.general[byte & 15] = dice.getrandbits(8) << 24 | LANDING + 2 * dice.randrange(128)
            return bytes([definition.code, byte])
        if definition.format in (Format.SS, Format.SS2):
            return self.fields(definition, byte)
        if definition.format is Format.S:
            byte = 0
        if mnemonic == "LA" or definition.format is Format.SHIFT:
            amount = dice.choice([0, 1, 31, 32, 33, 63, dice.getrandbits(12), dice.getrandbits(16)])
            return bytes([definition.code, byte]) + amount.to_bytes(2)
        if mnemonic == "EX":
            byte, target = self.choose_subject(byte), CODE + 8
        elif mnemonic in BRANCHES:
            target = LANDING + 2 * dice.randrange(128)
        else:
            target = self.operand(definition, byte)
        index = 0
        if definition.format is Format.RX:
            index = self.free_registers.pop() if dice.random() < 0.5 else 0
            byte = byte & 0xF0 | index
        return bytes([definition.code, byte]) + self.address(target, index)

    def address(self, target, index=0):
        """A base and a displacement that reach the target, with rubbish in the base's top byte."""
        base, displacement = self.free_registers.pop(), self.dice.getrandbits(12)
        low_bits = target - displacement - (self.general[index] if index else 0) & 0xFFFFFF
        self.general[base] = self.dice.getrandbits(8) << 24 | low_bits
        return (base << 12 | displacement).to_bytes(2)

    def operand(self, definition, byte):
        """Always on its boundary, since a 370 does not insist."""
        width = definition.width or 1
        offset = self.dice.randrange(192, 320, width)
        if definition.floating:
            bits = self.float() >> 64 - 8 * width
        elif definition.mnemonic == "CVB":
            bits = self.packed()
        else:
            alike = byte if definition.format is Format.SI else self.general[byte >> 4]
            bits = self.dice.choice([self.word(), self.word(), alike]) % 256**width
        self.data[offset : offset + width] = bits.to_bytes(width)
        return DATA + offset

    def fields(self, definition, byte):
        dice = self.dice
        if definition.format is Format.SS:
            byte = dice.choice([0, 1, 7, 255, byte, byte & 15])
        first = dice.randrange(224, 256)
        second = min(
            256, dice.choice([first, first - 1, first + 1, first + dice.randint(-16, 16), dice.randrange(256)])
        )
        if definition.mnemonic in ("CLC", "TRT", "NC", "OC") and dice.random() < 0.7:  # long runs of equal bytes
            self.data = bytearray(DATA_LENGTH)
            self.data[first + dice.choice([byte, dice.randint(0, byte)])] = marked = dice.getrandbits(8)
            self.data[second + marked] |= dice.getrandbits(8)
        return bytes([definition.code, byte]) + self.address(DATA + first) + self.address(DATA + second)

    def choose_subject(self, byte):
        """Register 0 leaves the subject as it is, where a change would send it to a wild address."""
        changeable = ["AR", "MR", "ADR", "MVC", "CLC", "PACK", "TM", "MVI", "SVC"]
        mnemonic = self.dice.choice([*changeable, "BAL", "BAS", "BCT", "L", "EX"])
        self.subject = b"\x44\0\0\0" if mnemonic == "EX" else self.instruction(mnemonic)
        return byte if mnemonic in changeable else byte & 15
