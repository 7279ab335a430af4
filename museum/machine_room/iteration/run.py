"""QAS's own 1969 iteration, run on a copy of core as far as it is asked to go."""

from typing import NamedTuple

import numpy as np

from emulator.areas import Areas
from museum.machine_room.copies import compiled_copy
from museum.machine_room.snapshots import Snapshot
from museum.machine_room.worker import Steps
from museum.tracing.notation import variable_name
from qas_core.definition.flat import FlatNetwork
from qas_core.solution import vectors
from qas_core.solution.auto import long_run_steps
from qas_core.solution.estimate import Vector, share
from qas_core.solution.graph import tidy
from qas_core.solution.iteration import Iteration1969
from qas_core.structures.chain import Chain
from qas_core.structures.matrix import read_chain
from qas_core.structures.states import StateSpace

SETTLED = 1e-9
MOST_ITERATIONS = 100_000
_ENTRIES_IN_A_STRIDE = 30_000_000


class Iterate(NamedTuple):
    run: "Run"
    vector: Vector
    errors: tuple[tuple[int, float], ...]  # the summed distance from the answer, after so many iterations

    @property
    def iterations(self) -> int:
        return self.errors[-1][0]

    @property
    def error(self) -> float:
        return self.errors[-1][1]

    @property
    def ended(self) -> bool:
        return self.error <= SETTLED or self.iterations >= MOST_ITERATIONS


class Run:
    """`answer` comes from method auto."""

    _latest: Iterate

    def __init__(self, areas: Areas, network: FlatNetwork, chain: Chain, answer: Vector) -> None:
        space = StateSpace(areas)
        self.answer, self.states = answer, space.states
        self.names = [variable_name(variable, network) for variable in space.piece.variables]
        self._areas, self._chain = areas, chain
        self._start()

    def by_value(self, axis: int, vector: Vector) -> Vector:
        """The chance of each value of one state variable."""
        return np.bincount(self.states[:, axis], vector).astype(np.float64)

    def stride(self, iterations: int) -> int:
        """How many more to do for the next picture: ever more, but never so many as to keep it waiting."""
        most = 1 + _ENTRIES_IN_A_STRIDE // (len(self._chain.rates) + 3000)
        return min(1 + iterations // 8, most, MOST_ITERATIONS - iterations)

    def after(self, iterations: int) -> Steps[Iterate]:
        yield
        if iterations < self._latest.iterations:
            self._start()
        while (done := self._latest.iterations) < iterations and self._iteration:
            count = min(iterations - done, self.stride(done))
            yield from self._iteration.advance(count)
            vector = vectors.load_vector(self._areas.memory, self._vectors.current, self._vectors.size)
            self._latest = Iterate(self, vector, (*self._latest.errors, (done + count, self._distance(vector))))
        return self._latest

    def _start(self) -> None:
        chain = self._chain
        vectors.acquire_probabilities(self._areas, chain.start)
        self._vectors = vectors.acquire_working(self._areas, chain.start)
        self._iteration = Iteration1969(self._areas, chain, self._vectors) if len(chain.rates) else None
        self._latest = Iterate(self, chain.start, ((0, self._distance(chain.start)),))

    def _distance(self, vector: Vector) -> float:
        return float(np.abs(vector - self.answer).sum())


def prepare(snapshot: Snapshot) -> Steps[Run]:
    areas, network = yield from compiled_copy(snapshot)
    chain = tidy(read_chain(areas))
    estimate = yield from share(long_run_steps(chain), 0, 1)
    return Run(areas, network, chain, estimate.vector)
