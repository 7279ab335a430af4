"""Choose a method for an irreducible chain, and fall back on another when it fails."""

import numpy as np

from qas_core.solution.estimate import Estimate, Mask, Vector, Work, share
from qas_core.solution.graph import SMALL, breadth_first, leaving_rates, reverse
from qas_core.solution.gth import eliminate
from qas_core.structures.chain import Chain


def equilibrium(
    chain: Chain, tolerance: float, focus: Mask | None = None, guess: Vector | None = None
) -> Work[Estimate]:
    """The vector is scaled to sum to 1 over `focus` (all states by default), and its error is on the same scale."""
    if chain.size == 1:
        return Estimate(np.ones(1), "gth", 0.0)
    if focus is None:
        focus = np.ones(chain.size, dtype=np.bool_)
    estimates = []
    if chain.size > SMALL:
        estimates.append((yield from share(_iterate(chain, tolerance, focus, guess), 0, 1)))
        if estimates[0].error <= tolerance:
            return estimates[0]
    if eliminated := (yield from share(eliminate(chain, focus), 0, 1)):
        estimates.append(eliminated)
    return min(estimates, key=lambda estimate: estimate.error)


def _iterate(chain: Chain, tolerance: float, focus: Mask, guess: Vector | None) -> Work[Estimate]:
    from qas_core.solution.refinement import refine
    from qas_core.solution.sparse import suited_method

    fastest = leaving_rates(chain).max()
    # Behind a rare move lie rare states whose own results, such as a wait, need digits too.
    aim = tolerance * float(np.clip(100 * chain.rates.min() / fastest, 1e-12, 1))
    yield 0
    # Sweeps do best with the states in order of how few moves take them back to the start.
    order = breadth_first(reverse(chain), np.array([chain.start.argmax()]))
    number = np.empty_like(order)
    number[order] = np.arange(chain.size)
    ordered = Chain(chain.size, number[chain.rows], number[chain.columns], chain.rates / fastest, chain.start[order])
    estimate = yield from refine(
        ordered, suited_method(chain), focus[order], aim, None if guess is None else guess[order]
    )
    return estimate._replace(vector=estimate.vector[number])
