"""The equilibrium of a large irreducible chain, with a bound on its error.

A small residual proves nothing by itself: probability may be seeping between two groups of states too slowly to see.
But if m[i] is the mean time from state i to some one state, the summed error is at most 2 Σ |residual[i]| m[i].
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from qas_core.solution.estimate import EPSILON, UNKNOWN, Estimate, Mask, Vector, Work, rounding_error, share
from qas_core.solution.graph import balance, total_by
from qas_core.solution.sparse import Equations
from qas_core.structures.chain import Chain

FIRST_RESIDUAL = 1e-14  # as a share of all flow
DEEPEST_CUT = 1e-13  # of a residual, in one round
ROUNDS = 6
OPENING_SWEEPS = 8
BASIN_ROUNDS = 12
BASIN_ITERATIONS = 20


class Refined(NamedTuple):
    estimate: Estimate
    longest: float  # a bound on the mean time from any state to the busiest


def refine(equations: Equations, focus: Mask, aim: float, guess: Vector | None) -> Work[Refined]:
    """The vector, scaled to sum to 1 over `focus`, corrected until its error is under `aim` or stops falling."""
    chain, method = equations.chain, equations.method
    yield 0
    vector = _swept(equations, 1 / equations.diagonal) if guess is None else guess
    if equations.stiff:
        vector = yield from share(_fill_basins(chain, equations, vector), 0, 0)
    times: Vector | None = None
    best = Estimate(vector / vector[focus].sum(), method, UNKNOWN)
    for attempt in range(ROUNDS):
        residual = balance(chain, vector)
        if times is None:
            weights = np.full(chain.size, 1 / (FIRST_RESIDUAL * (vector * equations.diagonal).sum()))
        else:
            weights = times * 4 / (aim * vector[focus].sum())
        stages = (0.9, 1.0) if attempt else (0.0, 0.6)
        correction = yield from share(_correct(equations, residual, weights), *stages)
        doubt = np.abs(residual - equations.matrix @ correction) + EPSILON * np.abs(correction) * equations.diagonal
        vector = np.maximum(vector + correction, 0)
        total = float(vector[focus].sum())
        if not 0 < vector.sum() < math.inf:
            break
        if times is None:
            times = yield from share(_passage_times(chain, equations, vector), stages[1], max(stages[1], 0.9))
        if times is None:
            if total:
                best = Estimate(vector / total, method, UNKNOWN)
            if attempt:
                break
            continue
        bound = 2 * float((doubt * times).sum()) / total if total else math.inf
        if bound < best.error:
            stalled = bound > best.error / 2
            best = Estimate(vector / total, method, bound)
            if bound <= aim or stalled:
                break
        elif attempt > 1:
            break
    error = min(best.error + rounding_error(chain.size), UNKNOWN)
    return Refined(best._replace(error=error), math.inf if times is None else float(times.max()))


def _fill_basins(chain: Chain, equations: Equations, vector: Vector) -> Work[Vector]:
    """The flow between basins depends on how probability lies within them, so improve the two in turn."""
    for _ in range(BASIN_ROUNDS):
        equations.balance_basins(vector)
        goal = FIRST_RESIDUAL * float((vector * equations.diagonal).sum())
        correction = yield from equations.solve(balance(chain, vector), _against(goal), most=BASIN_ITERATIONS)
        earlier, vector = vector, _swept(equations, np.abs(vector + correction))
        if np.abs(vector - earlier).sum() < 1e-3:
            break
    equations.balance_basins(vector)
    return vector


def _against(goal: float) -> Callable[[Vector], float]:
    return lambda left: float(np.abs(left).sum()) / goal


def _swept(equations: Equations, vector: Vector) -> Vector:
    """A few plain sweeps put the probability roughly where it belongs, which steadies BiCGSTAB."""
    for _ in range(1 if equations.method == "lu" else OPENING_SWEEPS):
        vector = np.abs(vector - equations.sweep(equations.matrix @ vector))
    return np.asarray(vector / vector.sum())


def _correct(equations: Equations, residual: Vector, weights: Vector) -> Work[Vector]:
    scale = max(1.0, DEEPEST_CUT * float((np.abs(residual) * weights).sum()))
    return equations.solve(residual, lambda left: float(np.einsum("i,i", np.abs(left), weights)) / scale)


def _passage_times(chain: Chain, equations: Equations, vector: Vector) -> Work[Vector | None]:
    """Upper bounds on the mean time from each state to the busiest one, or None if none can be proved.

    Any times that are expected to fall at a rate of at least 1 everywhere else are such bounds, so a rough solution
    will do once it has been checked and scaled.
    """
    target = int((vector * equations.diagonal).argmax())
    right = np.ones(chain.size)
    right[target] -= vector.sum() / vector[target]
    times = yield from equations.solve(right, lambda left: 2 * float(np.abs(left).max()), transposed=True)
    times = times - times[target]
    falls = total_by(chain.rows, chain.rates * (times[chain.rows] - times[chain.columns]), chain.size)
    slowest = np.delete(falls, target).min()
    return times / slowest if slowest > 0.01 else None
