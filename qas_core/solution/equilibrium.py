"""The equilibrium of an irreducible chain, by a method that suits its size."""

import numpy as np

from qas_core.solution.estimate import Estimate, Mask, Vector, Work, share
from qas_core.solution.graph import SMALL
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
    if chain.size > SMALL:
        from qas_core.solution.large import solve_large

        return (yield from share(solve_large(chain, tolerance, focus, guess), 0, 1))
    estimate = yield from share(eliminate(chain, focus), 0, 1)
    assert estimate is not None  # a small chain always fits
    return estimate
