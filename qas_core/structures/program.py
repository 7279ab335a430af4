"""System/360 machine code in an area."""

from collections.abc import Callable

from emulator.areas import Area
from emulator.fields import Byte, LongFloat, Pointer, Spare, Word
from emulator.grades import modern_aid, reconstructed
from emulator.layout import Record, Tail


class CodeByte(Record):
    """One byte of a program."""

    source = reconstructed("no code of QAS survives")
    code = Byte("part of an instruction or a constant")


class WorkCell(Record):
    """One number that a program works on."""

    source = CodeByte.source
    value = LongFloat("the number")


class WorkVector(Record):
    """A program's work space. The solver keeps the diagonal of eq. 7.7 here, and then a rate for each value-line."""

    source = CodeByte.source
    tail = Tail("the numbers", WorkCell)


class ProgramBlock(Record):
    """An assembled program, loaded on a doubleword boundary."""

    source = CodeByte.source
    alignment = 8
    length = Word("how many bytes of code")
    cells = Word("how many numbers of work space")
    work = Pointer("the work space", "WorkVector", owns=True, count="cells")
    spare = Spare(32)
    tail = Tail("the code", CodeByte, count="length")


class ProgramTable(Record):
    """The root of the program area, which holds a student's routine."""

    source = modern_aid("for `qas asm`")
    program = Pointer("the routine", "ProgramBlock", owns=True)


def store_program(area: Area, code_for: Callable[[int], bytes]) -> ProgramBlock:
    """`code_for` gives the program as assembled for an origin. Its length is the same for any."""
    block = area.new(ProgramBlock, len(code_for(0)))
    area.memory.write(block.tail_address, code_for(block.tail_address))
    return block
