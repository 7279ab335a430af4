"""The iteration of TR-14 section 7, and the rule that stops it, which methods `1969` and `360` share."""

import math
from collections.abc import Iterator
from typing import Protocol

import numpy as np

from emulator.areas import Areas
from qas_core.areas import STATE_PROBABILITY
from qas_core.solution.auto import long_run_steps
from qas_core.solution.estimate import EPSILON, UNKNOWN, Estimate, Vector, Work, share
from qas_core.solution.graph import leaving_rates, uniform_step
from qas_core.solution.options import SolveOptions
from qas_core.solution.vectors import ProbabilityHeader, Vectors, load_vector, store_vector
from qas_core.structures.chain import Chain

ENTRIES_PER_BATCH = 5_000_000
NOISE = 8 * EPSILON  # a step this small is rounding, and tells nothing of the speed of convergence


class Multiplier(Protocol):
    step: float  # the summed change in the last iteration
    remaining: float  # the changes to come, as `_remaining_steps` judges them
    settled: bool  # they come to at most half the tolerance

    def advance(self, count: int) -> Iterator[None]:
        """Make `count` iterations, and leave the last two iterates in core."""


class Iteration1969:
    def __init__(self, areas: Areas, chain: Chain, vectors: Vectors) -> None:
        self._memory, self._vectors = areas.memory, vectors
        self._multiply = uniform_step(chain, 0.99 / leaving_rates(chain).max())  # eq. 7.6
        self._tolerance = areas[STATE_PROBABILITY].root(ProbabilityHeader).tolerance
        self.step, self.remaining, self.settled = 0.0, UNKNOWN, False

    def advance(self, count: int) -> Iterator[None]:
        previous = current = load_vector(self._memory, self._vectors.current, self._vectors.size)
        for _ in range(count):
            previous, current = current, self._multiply(current)
        store_vector(self._memory, self._vectors.previous, previous)
        store_vector(self._memory, self._vectors.current, current)
        earlier_step, self.step = self.step, float(np.abs(current - previous).sum())
        self.remaining = _remaining_steps(self.step, earlier_step, count)
        self.settled = self.remaining <= self._tolerance / 2
        return iter(())


def iterate(multiplier: Multiplier, chain: Chain, header: ProbabilityHeader, options: SolveOptions) -> Work[Estimate]:
    """Iterate from the vector in core, keeping the header's count and error up to date.

    The steps alone cannot show that the iterate has arrived: a drift slower than rounding leaves no trace in them. So
    once they suggest it, or the iterations run out, the error is measured against method `auto`.
    """
    longest_batch = max(1, ENTRIES_PER_BATCH // (len(chain.rates) + chain.size + 2000))
    yardstick: Estimate | None = None
    done = 0.0
    while True:
        count = min(1 + header.iterations // 16, longest_batch, options.max_iterations - header.iterations)
        yield from (done for _ in multiplier.advance(count))
        header.iterations += count
        error = multiplier.remaining
        spent = header.iterations == options.max_iterations or not multiplier.step
        if spent or yardstick or multiplier.settled:
            yardstick = yardstick or (yield from share(long_run_steps(chain), done, done))
            vector = _normalised(header)
            error = min(float(np.abs(vector - yardstick.vector).sum()) + yardstick.error, UNKNOWN)
            if spent or error <= options.tolerance:
                return Estimate(vector, options.method, error, header.iterations)
        header.error = error
        digits = math.log(max(error, options.tolerance)) / math.log(options.tolerance)
        done = max(done, digits, header.iterations / options.max_iterations)
        yield done


def _remaining_steps(step: float, earlier_step: float, count: int) -> float:
    """The sum of all the steps to come, if they go on shrinking as they did in the last `count` iterations."""
    if step <= NOISE:
        return 0.0
    if step >= earlier_step:
        return UNKNOWN
    # A geometric series whose ratio is a count-th root, in a form that needs no root and errs on the high side.
    return min(step * (count * (earlier_step + step) / (earlier_step - step) - 1) / 2, UNKNOWN)


def _normalised(header: ProbabilityHeader) -> Vector:
    vector = load_vector(header.memory, header.vector, header.states)
    return np.asarray(vector / vector.sum())
