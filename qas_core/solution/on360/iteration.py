"""The supervisor's side of the solver routine: it gives the processor time slices, and answers its reports."""

from collections.abc import Iterator

from emulator.areas import Areas
from emulator.s360.processor import Reason
from qas_core.errors import Refusal
from qas_core.solution.on360.routine import SolverRoutine, is_report
from qas_core.solution.on360.wait import describe_wait
from qas_core.solution.vectors import Vectors
from qas_core.structures.chain import Chain


class Iteration360:
    def __init__(self, areas: Areas, chain: Chain, vectors: Vectors) -> None:
        self._areas, self._chain = areas, chain
        self._routine = SolverRoutine.load(areas)
        self.step = self.remaining = 0.0
        self.settled = False

    @property
    def instructions(self) -> int:
        return self._routine.processor.instructions

    @property
    def seconds(self) -> float:
        return self._routine.processor.seconds

    def wait_text(self, max_iterations: int) -> str:
        return describe_wait(self._areas, self._chain, max_iterations)

    def advance(self, count: int) -> Iterator[None]:
        if not self.instructions:  # the first report comes when d and Δ have been formed
            yield from self._run_to_report()
        self._routine.request(count)
        yield from self._run_to_report()
        self.step, self.remaining = self._routine.number("LASTSTEP"), self._routine.number("ESTIMATE")
        self.settled = self._routine.converged

    def _run_to_report(self) -> Iterator[None]:
        while not is_report(stop := self._routine.run_slice()):
            if stop.reason is not Reason.LIMIT:
                raise Refusal(
                    f"the 360's solver stopped at address {stop.at:06X} ({stop.describe()}). "
                    "Use method auto, or a unit of time that brings the rates nearer to 1."
                )
            yield
