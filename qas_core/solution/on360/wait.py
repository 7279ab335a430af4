"""How long method 360 will take, worked out before it starts."""

import math
import time

import numpy as np

from emulator.areas import Areas
from qas_core.areas import STATE_PROBABILITY, TRANSITION_MATRIX
from qas_core.solution.graph import leaving_rates, uniform_step
from qas_core.solution.on360.routine import SolverRoutine, is_report
from qas_core.solution.options import MOST_ITERATIONS
from qas_core.solution.vectors import ProbabilityHeader
from qas_core.structures.chain import Chain
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.outline import OutlineBlock

# The solver routine's costs in each iteration, in seconds, by the timing table.
PER_ELEMENT, PER_STATE, PER_LINE = 13.2e-6, 15.3e-6, 16e-6
PILOT_WORK = 200_000_000  # multiplications: a fraction of a second in numpy
PILOT_BATCH = 25
WORTH_TIMING = 10  # seconds
TRIAL_SLICES = 5


def describe_wait(areas: Areas, chain: Chain, max_iterations: int) -> str:
    tolerance = areas[STATE_PROBABILITY].root(ProbabilityHeader).tolerance
    needed, tried = likely_iterations(chain, tolerance)
    iterations = min(needed, max_iterations)
    seconds = iterations * seconds_per_iteration(areas, chain)
    # The steps shrink ever more slowly, so a long extrapolation tends to fall short.
    hedge = ", and perhaps many more" if 4 * tried < needed < max_iterations else ""
    text = f"about {_rounded(iterations):,} iterations{hedge}: {_duration(seconds)} on a 360/67"
    return text if seconds < WORTH_TIMING else f"{text}, and about {_duration(seconds / _host_speed(areas))} here"


def seconds_per_iteration(areas: Areas, chain: Chain) -> float:
    lines = OutlineBlock(areas.memory, areas[TRANSITION_MATRIX].root(MatrixTable).outline).line_count
    return len(chain.rates) * PER_ELEMENT + chain.size * PER_STATE + lines * PER_LINE


def likely_iterations(chain: Chain, tolerance: float) -> tuple[float, int]:
    """How many are needed if the steps go on shrinking as they did in a short trial in numpy; and how many it made."""
    multiply, vector = uniform_step(chain, 0.99 / leaving_rates(chain).max()), chain.start
    step, needed = math.inf, math.inf
    most = max(2 * PILOT_BATCH, PILOT_WORK // (len(chain.rates) + chain.size + 10_000))
    for done in range(PILOT_BATCH, most + 1, PILOT_BATCH):
        for _ in range(PILOT_BATCH):
            previous, vector = vector, multiply(vector)
        earlier, step = step, float(np.abs(vector - previous).sum())
        if step < 1e-15:
            return done, done
        needed = math.inf
        if step < earlier < math.inf:
            decay = math.log(earlier / step) / PILOT_BATCH
            needed = done + math.log(2 * step / decay / tolerance) / decay
            if needed <= done:
                break
    return max(needed, 1), done


def _host_speed(areas: Areas) -> float:
    """How many times faster than a 360/67 this computer runs the routine, from a short trial on a copy of core."""
    routine = SolverRoutine(Areas(areas.memory.copy()))
    began = time.perf_counter()
    for _ in range(TRIAL_SLICES):
        if is_report(routine.run_slice()):
            routine.request(MOST_ITERATIONS)
    return routine.processor.seconds / (time.perf_counter() - began)


def _rounded(number: float) -> int:
    return int(float(f"{number:.2g}"))


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60), ("seconds", 1)):
        if seconds >= 2 * length:
            return f"{_rounded(round(seconds / length)):,} {unit}"
    return "a second or two" if seconds > 1 else "under a second"
