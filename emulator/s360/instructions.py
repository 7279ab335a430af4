"""The one table of instructions: code, format, time and name.

The assembler, the disassembler, the processor and the front panel all read it. Times are in nanoseconds, before the
cost of translation; claims.py says how little is known of them.
"""

from enum import Enum
from typing import NamedTuple


class Format(Enum):
    """The operands as they are written."""

    RR = "R1,R2"
    R = "R1"
    NUMBER = "I"
    RX = "R1,D2(X2,B2)"
    RS = "R1,R3,D2(B2)"
    SHIFT = "R1,D2(B2)"
    SI = "D1(B1),I2"
    S = "D1(B1)"
    SS = "D1(L,B1),D2(B2)"
    SS2 = "D1(L1,B1),D2(L2,B2)"


class Definition(NamedTuple):
    mnemonic: str
    code: int
    format: Format
    width: int  # bytes in each storage operand, or in each unit of it; 0 if no operand is in storage
    time: int
    name: str
    time_per_unit: int = 0  # for each byte of a field, or each register of a range
    privileged: bool = False

    @property
    def length(self) -> int:
        return length_of(self.code)

    @property
    def floating(self) -> bool:
        return self.code >> 4 in (2, 3, 6, 7)

    @property
    def barred_register_bits(self) -> int:
        """Bits of the second byte that must be 0: floating registers are 0, 2, 4 and 6, and a pair starts even."""
        if self.floating:
            return 0x99 if self.format is Format.RR else 0x90
        return 0x10 if self.mnemonic in _ON_PAIRS else 0


_ON_PAIRS = frozenset({"MR", "M", "DR", "D", "SRDL", "SLDL", "SRDA", "SLDA"})


def length_of(code: int) -> int:
    """The top two bits of any operation code give the instruction's length."""
    return (2, 4, 4, 6)[code >> 6]


RR, R, NUMBER, RX, RS, SHIFT, SI, S, SS, SS2 = Format

TABLE = (
    # Fixed point
    Definition("LR", 0x18, RR, 0, 650, "load"),
    Definition("L", 0x58, RX, 4, 1200, "load"),
    Definition("LH", 0x48, RX, 2, 1400, "load halfword"),
    Definition("LTR", 0x12, RR, 0, 650, "load and test"),
    Definition("LCR", 0x13, RR, 0, 650, "load complement"),
    Definition("LPR", 0x10, RR, 0, 650, "load positive"),
    Definition("LNR", 0x11, RR, 0, 650, "load negative"),
    Definition("LM", 0x98, RS, 4, 1000, "load multiple", time_per_unit=200),
    Definition("ST", 0x50, RX, 4, 930, "store"),
    Definition("STH", 0x40, RX, 2, 930, "store halfword"),
    Definition("STM", 0x90, RS, 4, 730, "store multiple", time_per_unit=200),
    Definition("AR", 0x1A, RR, 0, 650, "add"),
    Definition("A", 0x5A, RX, 4, 1400, "add"),
    Definition("AH", 0x4A, RX, 2, 1400, "add halfword"),
    Definition("ALR", 0x1E, RR, 0, 650, "add logical"),
    Definition("AL", 0x5E, RX, 4, 1400, "add logical"),
    Definition("SR", 0x1B, RR, 0, 650, "subtract"),
    Definition("S", 0x5B, RX, 4, 1400, "subtract"),
    Definition("SH", 0x4B, RX, 2, 1400, "subtract halfword"),
    Definition("SLR", 0x1F, RR, 0, 650, "subtract logical"),
    Definition("SL", 0x5F, RX, 4, 1400, "subtract logical"),
    Definition("CR", 0x19, RR, 0, 650, "compare"),
    Definition("C", 0x59, RX, 4, 1400, "compare"),
    Definition("CH", 0x49, RX, 2, 1400, "compare halfword"),
    Definition("MR", 0x1C, RR, 0, 4050, "multiply"),
    Definition("M", 0x5C, RX, 4, 4800, "multiply"),
    Definition("MH", 0x4C, RX, 2, 4800, "multiply halfword"),
    Definition("DR", 0x1D, RR, 0, 7950, "divide"),
    Definition("D", 0x5D, RX, 4, 8700, "divide"),
    Definition("CVB", 0x4F, RX, 8, 8700, "convert to binary"),
    Definition("CVD", 0x4E, RX, 8, 8700, "convert to decimal"),
    # Logical
    Definition("LA", 0x41, RX, 0, 750, "load address"),
    Definition("IC", 0x43, RX, 1, 1200, "insert character"),
    Definition("STC", 0x42, RX, 1, 930, "store character"),
    Definition("NR", 0x14, RR, 0, 650, "and"),
    Definition("N", 0x54, RX, 4, 1400, "and"),
    Definition("OR", 0x16, RR, 0, 650, "or"),
    Definition("O", 0x56, RX, 4, 1400, "or"),
    Definition("XR", 0x17, RR, 0, 650, "exclusive or"),
    Definition("X", 0x57, RX, 4, 1400, "exclusive or"),
    Definition("CLR", 0x15, RR, 0, 650, "compare logical"),
    Definition("CL", 0x55, RX, 4, 1400, "compare logical"),
    Definition("MVI", 0x92, SI, 1, 930, "move immediate"),
    Definition("NI", 0x94, SI, 1, 1700, "and immediate"),
    Definition("OI", 0x96, SI, 1, 1700, "or immediate"),
    Definition("XI", 0x97, SI, 1, 1700, "exclusive or immediate"),
    Definition("CLI", 0x95, SI, 1, 1400, "compare logical immediate"),
    Definition("TM", 0x91, SI, 1, 1400, "test under mask"),
    Definition("TS", 0x93, S, 1, 1700, "test and set"),
    # Shifts
    Definition("SRL", 0x88, SHIFT, 0, 750, "shift right single logical"),
    Definition("SLL", 0x89, SHIFT, 0, 750, "shift left single logical"),
    Definition("SRA", 0x8A, SHIFT, 0, 750, "shift right single"),
    Definition("SLA", 0x8B, SHIFT, 0, 750, "shift left single"),
    Definition("SRDL", 0x8C, SHIFT, 0, 950, "shift right double logical"),
    Definition("SLDL", 0x8D, SHIFT, 0, 950, "shift left double logical"),
    Definition("SRDA", 0x8E, SHIFT, 0, 950, "shift right double"),
    Definition("SLDA", 0x8F, SHIFT, 0, 950, "shift left double"),
    # Branches
    Definition("BCR", 0x07, RR, 0, 1000, "branch on condition"),
    Definition("BC", 0x47, RX, 0, 1000, "branch on condition"),
    Definition("BALR", 0x05, RR, 0, 1200, "branch and link"),
    Definition("BAL", 0x45, RX, 0, 1200, "branch and link"),
    Definition("BASR", 0x0D, RR, 0, 1200, "branch and store"),
    Definition("BAS", 0x4D, RX, 0, 1200, "branch and store"),
    Definition("BCTR", 0x06, RR, 0, 1200, "branch on count"),
    Definition("BCT", 0x46, RX, 0, 1200, "branch on count"),
    Definition("BXH", 0x86, RS, 0, 1400, "branch on index high"),
    Definition("BXLE", 0x87, RS, 0, 1400, "branch on index low or equal"),
    Definition("EX", 0x44, RX, 2, 1400, "execute"),
    # Storage to storage
    Definition("MVC", 0xD2, SS, 1, 2500, "move characters", time_per_unit=200),
    Definition("MVN", 0xD1, SS, 1, 2500, "move numerics", time_per_unit=400),
    Definition("MVZ", 0xD3, SS, 1, 2500, "move zones", time_per_unit=400),
    Definition("NC", 0xD4, SS, 1, 2500, "and characters", time_per_unit=400),
    Definition("OC", 0xD6, SS, 1, 2500, "or characters", time_per_unit=400),
    Definition("XC", 0xD7, SS, 1, 2500, "exclusive or characters", time_per_unit=400),
    Definition("CLC", 0xD5, SS, 1, 2500, "compare logical characters", time_per_unit=400),
    Definition("TR", 0xDC, SS, 1, 2500, "translate", time_per_unit=1500),
    Definition("TRT", 0xDD, SS, 1, 2500, "translate and test", time_per_unit=750),
    Definition("MVO", 0xF1, SS2, 1, 2500, "move with offset", time_per_unit=400),
    Definition("PACK", 0xF2, SS2, 1, 2500, "pack", time_per_unit=400),
    Definition("UNPK", 0xF3, SS2, 1, 2500, "unpack", time_per_unit=400),
    # Floating point, long
    Definition("LDR", 0x28, RR, 0, 650, "load long"),
    Definition("LD", 0x68, RX, 8, 1200, "load long"),
    Definition("LTDR", 0x22, RR, 0, 650, "load and test long"),
    Definition("LCDR", 0x23, RR, 0, 650, "load complement long"),
    Definition("LPDR", 0x20, RR, 0, 650, "load positive long"),
    Definition("LNDR", 0x21, RR, 0, 650, "load negative long"),
    Definition("STD", 0x60, RX, 8, 930, "store long"),
    Definition("ADR", 0x2A, RR, 0, 1650, "add long"),
    Definition("AD", 0x6A, RX, 8, 2400, "add long"),
    Definition("AWR", 0x2E, RR, 0, 1650, "add unnormalized long"),
    Definition("AW", 0x6E, RX, 8, 2400, "add unnormalized long"),
    Definition("SDR", 0x2B, RR, 0, 1650, "subtract long"),
    Definition("SD", 0x6B, RX, 8, 2400, "subtract long"),
    Definition("SWR", 0x2F, RR, 0, 1650, "subtract unnormalized long"),
    Definition("SW", 0x6F, RX, 8, 2400, "subtract unnormalized long"),
    Definition("CDR", 0x29, RR, 0, 1250, "compare long"),
    Definition("CD", 0x69, RX, 8, 2000, "compare long"),
    Definition("HDR", 0x24, RR, 0, 1250, "halve long"),
    Definition("MDR", 0x2C, RR, 0, 6850, "multiply long"),
    Definition("MD", 0x6C, RX, 8, 7600, "multiply long"),
    Definition("DDR", 0x2D, RR, 0, 13350, "divide long"),
    Definition("DD", 0x6D, RX, 8, 14100, "divide long"),
    # Floating point, short
    Definition("LER", 0x38, RR, 0, 650, "load short"),
    Definition("LE", 0x78, RX, 4, 1200, "load short"),
    Definition("LTER", 0x32, RR, 0, 650, "load and test short"),
    Definition("LCER", 0x33, RR, 0, 650, "load complement short"),
    Definition("LPER", 0x30, RR, 0, 650, "load positive short"),
    Definition("LNER", 0x31, RR, 0, 650, "load negative short"),
    Definition("STE", 0x70, RX, 4, 930, "store short"),
    Definition("AER", 0x3A, RR, 0, 1650, "add short"),
    Definition("AE", 0x7A, RX, 4, 2400, "add short"),
    Definition("AUR", 0x3E, RR, 0, 1650, "add unnormalized short"),
    Definition("AU", 0x7E, RX, 4, 2400, "add unnormalized short"),
    Definition("SER", 0x3B, RR, 0, 1650, "subtract short"),
    Definition("SE", 0x7B, RX, 4, 2400, "subtract short"),
    Definition("SUR", 0x3F, RR, 0, 1650, "subtract unnormalized short"),
    Definition("SU", 0x7F, RX, 4, 2400, "subtract unnormalized short"),
    Definition("CER", 0x39, RR, 0, 1250, "compare short"),
    Definition("CE", 0x79, RX, 4, 2000, "compare short"),
    Definition("HER", 0x34, RR, 0, 1250, "halve short"),
    Definition("MER", 0x3C, RR, 0, 3650, "multiply short"),
    Definition("ME", 0x7C, RX, 4, 4400, "multiply short"),
    Definition("DER", 0x3D, RR, 0, 6550, "divide short"),
    Definition("DE", 0x7D, RX, 4, 7300, "divide short"),
    # Status switching
    Definition("SPM", 0x04, R, 0, 650, "set program mask"),
    Definition("SVC", 0x0A, NUMBER, 0, 3000, "supervisor call"),
    Definition("LRA", 0xB1, RX, 0, 2750, "load real address", privileged=True),
    # These assemble, but the processor leaves them out: decimal arithmetic, and the supervisor's own work
    Definition("ZAP", 0xF8, SS2, 1, 0, "zero and add decimal"),
    Definition("CP", 0xF9, SS2, 1, 0, "compare decimal"),
    Definition("AP", 0xFA, SS2, 1, 0, "add decimal"),
    Definition("SP", 0xFB, SS2, 1, 0, "subtract decimal"),
    Definition("MP", 0xFC, SS2, 1, 0, "multiply decimal"),
    Definition("DP", 0xFD, SS2, 1, 0, "divide decimal"),
    Definition("ED", 0xDE, SS, 1, 0, "edit"),
    Definition("EDMK", 0xDF, SS, 1, 0, "edit and mark"),
    Definition("SSK", 0x08, RR, 0, 0, "set storage key", privileged=True),
    Definition("ISK", 0x09, RR, 0, 0, "insert storage key", privileged=True),
    Definition("SSM", 0x80, S, 1, 0, "set system mask", privileged=True),
    Definition("LPSW", 0x82, S, 8, 0, "load PSW", privileged=True),
    Definition("WRD", 0x84, SI, 1, 0, "write direct", privileged=True),
    Definition("RDD", 0x85, SI, 1, 0, "read direct", privileged=True),
    Definition("SIO", 0x9C, S, 0, 0, "start I/O", privileged=True),
    Definition("TIO", 0x9D, S, 0, 0, "test I/O", privileged=True),
    Definition("HIO", 0x9E, S, 0, 0, "halt I/O", privileged=True),
    Definition("TCH", 0x9F, S, 0, 0, "test channel", privileged=True),
    Definition("STMC", 0xB0, RS, 4, 0, "store multiple control", privileged=True),
    Definition("LMC", 0xB8, RS, 4, 0, "load multiple control", privileged=True),
)
BY_MNEMONIC = {definition.mnemonic: definition for definition in TABLE}
BY_CODE = {definition.code: definition for definition in TABLE}

ASSOCIATIVE_HIT_TIME = 150  # added to each reference to an operand in storage while translation is on
TABLE_WALK_TIME = 2000  # added again when no associative register holds the page

# Extended mnemonics, as the mask of a BC. A final R makes each a BCR. The disassembler shows the first name of a mask.
BRANCH_MASKS = {
    **{"B": 15, "NOP": 0, "BO": 1, "BNO": 14},
    **{"BH": 2, "BL": 4, "BE": 8, "BNH": 13, "BNL": 11, "BNE": 7},
    **{"BP": 2, "BM": 4, "BZ": 8, "BNP": 13, "BNM": 11, "BNZ": 7},
}
