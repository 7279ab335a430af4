"""solver.asm in core, with a processor to run it."""

from functools import lru_cache
from pathlib import Path

from emulator import hexfloat
from emulator.areas import Areas
from emulator.s360.assembler import Program, assemble
from emulator.s360.assembler.dsects import library
from emulator.s360.processor import Processor, Reason, Stop
from emulator.s360.state import STATUS
from qas_core.areas import STATE_PROBABILITY, TRANSITION_MATRIX, WORKING_PROBABILITY
from qas_core.solution.vectors import ProbabilityHeader, WorkingHeader
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.outline import OutlineBlock
from qas_core.structures.program import ProgramBlock, WorkVector, store_program

SOURCE = Path(__file__).with_name("solver.asm")
REPORT = 2  # the SVC with which the routine asks for more work
TIME_SLICE = 20_000  # instructions, about a twentieth of a second on the real machine


@lru_cache(maxsize=4)
def assembled(origin: int) -> Program:
    layouts = (MatrixTable, OutlineBlock, ProbabilityHeader, WorkingHeader, ProgramBlock)
    return assemble(SOURCE.read_text(encoding="ascii"), origin, library(layouts))


def is_loaded(areas: Areas) -> bool:
    return WORKING_PROBABILITY in areas and bool(areas[WORKING_PROBABILITY].root(WorkingHeader).program)


class SolverRoutine:
    def __init__(self, areas: Areas) -> None:
        """Take up the routine that is in the working probability area, from the status saved there."""
        self._memory = areas.memory
        block = ProgramBlock(areas.memory, areas[WORKING_PROBABILITY].root(WorkingHeader).program)
        self.program = assembled(block.tail_address)
        self.processor = Processor(areas.memory)
        self.processor.restore(areas.memory.read(self.program.symbols["STATUS"], STATUS.size))

    @classmethod
    def load(cls, areas: Areas) -> "SolverRoutine":
        """Put the routine beside the two vectors, ready to run its first instruction."""
        area, matrix = areas[WORKING_PROBABILITY], areas[TRANSITION_MATRIX].root(MatrixTable)
        block = store_program(area, lambda origin: assembled(origin).code)
        working = area.root(WorkingHeader)
        working.program = block.address
        block.cells = matrix.states + OutlineBlock(areas.memory, matrix.outline).value_count
        block.work = area.new(WorkVector, block.cells).address
        routine = cls(areas)
        routine.processor.address = routine.program.entry
        routine.processor.general[1:4] = matrix.address, areas[STATE_PROBABILITY].entry.root, working.address
        routine.save_status()
        return routine

    def run_slice(self) -> Stop:
        stop = self.processor.run(TIME_SLICE)
        self.save_status()
        return stop

    def save_status(self) -> None:
        self._memory.write(self.program.symbols["STATUS"], self.processor.status())

    def request(self, iterations: int) -> None:
        """Answer the routine's report."""
        self.processor.general[1] = iterations

    @property
    def reporting(self) -> bool:
        """It has made a report, and waits for the answer."""
        return self.processor.address == self.program.symbols["REPORT"] + 2

    @property
    def converged(self) -> bool:
        """What the routine has just reported."""
        return self.processor.general[15] == 0

    def number(self, symbol: str) -> float:
        return hexfloat.decode(self._memory.unsigned(self.program.symbols[symbol], 8))


def is_report(stop: Stop) -> bool:
    return stop.reason is Reason.SUPERVISOR_CALL and stop.code == REPORT
