"""A routine loaded into the program area, and the little that the supervisor does for it."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from emulator import ebcdic
from emulator.areas import AREA_TABLE, Areas
from emulator.layout import LAYOUTS
from emulator.memory import ADDRESS_MASK, CoreError, Memory
from emulator.s360.assembler import Program, assemble
from emulator.s360.assembler.dsects import library
from emulator.s360.instructions import BY_CODE
from emulator.s360.interruptions import Code
from emulator.s360.processor import Processor, Reason, Stop
from qas_core.areas import PROGRAM
from qas_core.audit import roots  # noqa: F401 (it declares every layout, for COPY)
from qas_core.structures.program import ProgramTable, WorkCell, WorkVector, store_program

SAMPLE = Path(__file__).with_name("names.asm")
EXIT, PRINT = 0, 1  # the supervisor calls
LONGEST_LINE = 1024
_SAVE_AREA = 72
_SVC = 0x0A


class Task:
    def __init__(self, memory: Memory, source: str, write: Callable[[str], None], privileged: bool = False) -> None:
        """Raises AssemblyFailed. The registers are set as for any subroutine on a 360, with the area table in R1."""

        @cache
        def assembled(origin: int) -> Program:
            return assemble(source, origin, library(LAYOUTS.values()))

        area = Areas(memory).acquire(PROGRAM, ProgramTable)
        block = store_program(area, lambda origin: assembled(origin).code)
        area.root(ProgramTable).program = block.address
        block.cells = _SAVE_AREA // WorkCell.size + 1
        block.work = area.new(WorkVector, block.cells).address
        way_back = block.work + _SAVE_AREA
        memory.write(way_back, bytes([_SVC, EXIT]))

        self._memory, self._write = memory, write
        self.program = assembled(block.tail_address)
        self.processor = Processor(memory, problem_state=not privileged)
        self.processor.address = self.program.entry
        self.processor.general[1] = AREA_TABLE
        self.processor.general[13:16] = block.work, way_back, self.program.entry

    def serve(self, stop: Stop) -> str | None:
        """Answer an interruption. Gives None if the routine goes on, "" if it has ended well, or else the trouble."""
        if stop.reason is Reason.PROGRAM_INTERRUPTION:
            return stop.describe() + self._advice(stop)
        if stop.code == EXIT:
            return ""
        if stop.code != PRINT:
            return f"there is no SVC {stop.code}. SVC {EXIT} ends the routine, and SVC {PRINT} prints a line"
        length, address = self.processor.general[0], self.processor.general[1] & ADDRESS_MASK
        if length > LONGEST_LINE:
            return f"SVC {PRINT} prints {LONGEST_LINE} characters at most, but R0 asks for {length}"
        try:
            text = ebcdic.decode(self._memory.read(address, length))
        except CoreError as error:
            return f"SVC {PRINT} cannot print what R1 points to: {error}"
        self._write(printable(text))
        return None

    def _advice(self, stop: Stop) -> str:
        line = self.program.line_at(stop.at)
        if line is None:
            return ""
        if not line.instruction:
            return ". This line is data, so the routine has run on into it (BR 14 ends a routine)"
        definition = BY_CODE[line.code[0]]
        if stop.code in (Code.OPERATION, Code.PRIVILEGED_OPERATION) and not definition.time:
            return f". {definition.mnemonic} ({definition.name}) is left out of this emulator"
        return ". --privileged allows it" if stop.code == Code.PRIVILEGED_OPERATION else ""


def printable(text: str) -> str:
    """Control characters must not reach the terminal."""
    return "".join(character if character.isprintable() else "." for character in text)
