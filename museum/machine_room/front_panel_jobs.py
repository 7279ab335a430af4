"""The two routines that the front panel can run, each on its own copy of QAS's core."""

from typing import Protocol

from emulator.areas import AreaFull, Areas
from emulator.memory import Memory
from emulator.s360.assembler import Program
from emulator.s360.processor import Processor, Stop
from museum.machine_room.worker import Steps
from museum.workbench.task import SAMPLE, Task
from qas_core.areas import STATE_PROBABILITY
from qas_core.compilation.compiler import compile_steps
from qas_core.compilation.refresh import refresh
from qas_core.definition.flatten import flatten
from qas_core.documentation.files import EXAMPLES
from qas_core.documentation.reader import read_network
from qas_core.errors import Refusal
from qas_core.generation.loading import load_description
from qas_core.solution import vectors
from qas_core.solution.estimate import UNKNOWN
from qas_core.solution.on360.routine import SolverRoutine, is_loaded, is_report
from qas_core.solution.options import TOLERANCE
from qas_core.structures.matrix import read_chain
from qas_core.supervisor.session import Session

STAND_IN = "single-server"


class Job(Protocol):
    areas: Areas
    program: Program
    processor: Processor
    subject: str  # what it works on

    def serve(self, stop: Stop) -> bool:
        """Answer an interruption as the supervisor would. False if the routine has ended."""

    def news(self) -> str: ...


class SolverJob:
    def __init__(self, areas: Areas, subject: str) -> None:
        """Carries on from wherever the routine in core has got to."""
        self.areas, self.subject = areas, subject
        self._routine = SolverRoutine(areas)
        self.program, self.processor = self._routine.program, self._routine.processor
        header = areas[STATE_PROBABILITY].root(vectors.ProbabilityHeader)
        self._states, self._iterations = header.states, header.iterations
        self.processor.instructions, self.processor.time = header.instructions, round(header.seconds * 1e9)
        self._ending = ""
        if self._routine.reporting:
            self._routine.request(1)

    def serve(self, stop: Stop) -> bool:
        if not is_report(stop):
            self._ending = f"Stopped: {stop.describe()}."
            return False
        self._iterations += round(self._routine.number("BATCH"))
        if self._routine.converged:
            self._ending = f"Done. The {self._states:,} probabilities settled in {self._iterations:,} iterations."
            return False
        self._routine.request(1)
        return True

    def news(self) -> str:
        if self._ending:
            return self._ending
        if not self.processor.instructions:
            return f"Run finds the chances of {self._states:,} states. Step obeys one instruction."
        error = self._routine.number("ESTIMATE")
        progress = f"Iteration {self._iterations + 1:,}" if self._routine.number("BATCH") else "Getting ready"
        return f"{progress}, for {self._states:,} states." + (
            f" Error about {error:.0e}." if 0 < error < UNKNOWN else ""
        )


class NamesJob:
    def __init__(self, areas: Areas, subject: str) -> None:
        self.subject = subject
        self._printed: list[str] = []
        self._task = Task(areas.memory, SAMPLE.read_text(encoding="ascii"), self._printed.append)
        self.areas, self.program, self.processor = Areas(areas.memory), self._task.program, self._task.processor
        self._ending = ""

    def serve(self, stop: Stop) -> bool:
        trouble = self._task.serve(stop)
        if trouble is not None:
            self._ending = f"Stopped: {trouble}. " if trouble else "Done. "
        return trouble is None

    def news(self) -> str:
        if not self.processor.instructions:
            return "Run prints the elements' names. Step obeys one instruction."
        latest = ", ".join(line.strip() for line in self._printed[-12:])
        return f"{self._ending}Printed: {'… ' * (len(self._printed) > 12)}{latest or 'nothing yet'}"


def load_solver(core: Memory | None) -> Steps[Job]:
    """Yields between the compiler's steps, where the work can be given up."""
    areas, subject = _network_in(core)
    if is_loaded(areas):
        return SolverJob(areas, subject)
    try:
        flat = flatten(load_description(areas))
        refresh(areas, flat)
        for _ in compile_steps(areas, flat):
            yield
        chain = read_chain(areas)
        if len(chain.rates):
            vectors.acquire_probabilities(areas, chain.start).tolerance = TOLERANCE
            vectors.acquire_working(areas, chain.start)
            SolverRoutine.load(areas)
            return SolverJob(areas, subject)
        reason = "the drawing has only one state"
    except (Refusal, AreaFull):
        reason = "the drawing cannot be solved as it is"
    job = yield from load_solver(None)
    job.subject += f", since {reason}"
    return job


def load_names(core: Memory | None) -> Steps[Job]:
    yield
    try:
        return NamesJob(*_network_in(core))
    except AreaFull:
        return NamesJob(*_network_in(None))


def _network_in(core: Memory | None) -> tuple[Areas, str]:
    """An example stands in when nothing is drawn, or the 360 is elsewhere."""
    if core is not None and load_description(areas := Areas(core)).elements:
        return areas, "the network on the console"
    session = Session()
    session.load(read_network((EXAMPLES / f"{STAND_IN}.qas").read_bytes()))
    return session.supervisor.areas, f"the {STAND_IN} example"
