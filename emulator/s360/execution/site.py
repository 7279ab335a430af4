"""One instruction at one address, and the register of builders that turn it into an action."""

from collections.abc import Callable

from emulator.s360.fields import Instruction
from emulator.s360.instructions import Format
from emulator.s360.interruptions import Code, ProgramInterruption
from emulator.s360.state import State

WORD = 0xFFFFFFFF
SIGN = 0x80000000
Action = Callable[[], int | None]  # returns the address to branch to, if it branches
Operand = Callable[[], int]


class Site:
    def __init__(self, cpu: State, instruction: Instruction, following: int, length: int) -> None:
        """`following` and `length` are those of the EX, for an instruction that an EX executes."""
        self.cpu = cpu
        self.instruction = instruction
        self.mnemonic = instruction.definition.mnemonic
        self.following = following
        self.length = length

    def first_register(self) -> tuple[State, list[int], int]:
        """The processor, the registers of this instruction's kind, and R1."""
        registers = self.cpu.floating if self.instruction.definition.floating else self.cpu.general
        return self.cpu, registers, self.instruction.r1

    def second_operand(self) -> Operand:
        """Fetches the bits of R2 or of the operand in storage. A halfword's sign is extended to a word."""
        definition = self.instruction.definition
        if definition.format is Format.RR:
            registers, r2 = self.first_register()[1], self.instruction.r2
            return lambda: registers[r2]
        fetch = self.cpu.storage.fetcher(self.instruction.address, definition.width)
        if definition.width == 2:
            return lambda: (fetch() ^ 0x8000) - 0x8000 & WORD
        return fetch

    def store(self) -> Callable[[int], None]:
        return self.cpu.storage.storer(self.instruction.address, self.instruction.definition.width)

    def address(self) -> Operand:
        return self.cpu.storage.locator(self.instruction.address)


Builder = Callable[[Site], Action]
BUILDERS: dict[str, Builder] = {}


def executes(*mnemonics: str) -> Callable[[Builder], Builder]:
    def register(builder: Builder) -> Builder:
        BUILDERS.update(dict.fromkeys(mnemonics, builder))
        return builder

    return register


def prepare(cpu: State, instruction: Instruction | None, following: int, length: int) -> Action:
    """The action of any instruction at all: that of a bad one is to interrupt."""
    if instruction is None:
        return _interrupting(Code.OPERATION)
    definition = instruction.definition
    if definition.privileged and cpu.problem_state:
        return _interrupting(Code.PRIVILEGED_OPERATION)
    if definition.mnemonic not in BUILDERS:
        return _interrupting(Code.OPERATION)
    if instruction.byte & definition.barred_register_bits:
        return _interrupting(Code.SPECIFICATION)
    return BUILDERS[definition.mnemonic](Site(cpu, instruction, following, length))


def _interrupting(code: Code) -> Action:
    def interrupt() -> None:
        raise ProgramInterruption(code)

    return interrupt


def signed(bits: int, sign: int = SIGN) -> int:
    return (bits ^ sign) - sign


def comparison(first: int, second: int) -> int:
    """The condition code for equal, low or high. Against 0, it is the one for zero, negative or positive."""
    return 0 if first == second else 1 if first < second else 2
