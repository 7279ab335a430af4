"""A large irreducible chain: iterate, and turn to elimination if that fails or proves the slower way."""

import math
from typing import NamedTuple

import numpy as np

from qas_core.solution.dissection import widest_level
from qas_core.solution.estimate import Estimate, Mask, Vector, Work, share
from qas_core.solution.graph import breadth_first, leaving_rates, reverse
from qas_core.solution.gth import eliminate
from qas_core.solution.refinement import refine
from qas_core.solution.sparse import Equations, suited_method
from qas_core.solution.tails import polish_tails
from qas_core.structures.chain import Chain

# Rough costs, in nanoseconds. Elimination's dense work adds about one for each cube of the widest level.
ELIMINATION_PER_STATE = 22_000
ITERATION_PER_ENTRY = 30
STIFF_SURCHARGE = 3
WORTH_IT_FOR_TAILS = 1e10


class Iterate(NamedTuple):
    estimate: Estimate
    polished: bool  # small probabilities have their digits too


def solve_large(chain: Chain, tolerance: float, focus: Mask, guess: Vector | None) -> Work[Estimate]:
    yield 0
    width = widest_level(chain)
    elimination_cost = ELIMINATION_PER_STATE * chain.size + width**3
    # Sweeps do best with the states in order of how few moves take them back to the start.
    order = breadth_first(reverse(chain), np.array([chain.start.argmax()]))
    number = np.argsort(order)
    rates = chain.rates / leaving_rates(chain).max()
    ordered = Chain(chain.size, number[chain.rows], number[chain.columns], rates, chain.start[order])
    yield 0
    equations = Equations(ordered, suited_method(chain.size, width))
    iteration = _iterate(equations, tolerance, focus[order], None if guess is None else guess[order])
    iteration_cost = ITERATION_PER_ENTRY * len(rates) * (STIFF_SURCHARGE if equations.stiff else 1)

    found = yield from _for_a_while(iteration, elimination_cost / iteration_cost)
    eliminated = None
    if not found or found.estimate.error > tolerance or (not found.polished and elimination_cost < WORTH_IT_FOR_TAILS):
        eliminated = yield from share(eliminate(chain, focus), 0, 1)
        if eliminated and eliminated.error <= max(tolerance, 1e-12):
            return eliminated
    found = found or (yield from _for_a_while(iteration, math.inf))
    assert found is not None
    if eliminated and eliminated.error < found.estimate.error:
        return eliminated
    return found.estimate._replace(vector=found.estimate.vector[number], iterations=equations.iterations)


def _iterate(equations: Equations, tolerance: float, focus: Mask, guess: Vector | None) -> Work[Iterate]:
    # Behind a rare move lie rare states whose own results, such as a wait, need digits too.
    aim = tolerance * float(np.clip(100 * equations.chain.rates.min(), 1e-12, 1))
    estimate, longest = yield from share(refine(equations, focus, aim / 2, guess), 0, 0.9)
    if estimate.error <= tolerance:
        # The longer the chain can linger somewhere, the larger the error that a small imbalance can hide.
        imbalance = tolerance * min(10, 1e6 / longest)
        vector = yield from share(polish_tails(equations, estimate.vector, focus, imbalance), 0.9, 1)
        if vector is not None:
            error = estimate.error + float(np.abs(vector - estimate.vector)[focus].sum())
            if error <= tolerance:
                return Iterate(estimate._replace(vector=vector, error=error), True)
    return Iterate(estimate, False)


def _for_a_while(work: Work[Iterate], pieces: float) -> Work[Iterate | None]:
    """None if `work` is not done in so many pieces. It can then be taken up again."""
    while pieces > 0:
        pieces -= 1
        try:
            yield next(work)
        except StopIteration as stop:
            found: Iterate = stop.value
            return found
    return None
