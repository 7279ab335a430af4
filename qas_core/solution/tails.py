"""The digits of a large chain's small probabilities.

An iteration that watches the summed error leaves noise of about 1e-16 in every state, which would pass for a chance
of loss, and spoil the wait in a queue that is seldom used. Here each state's balance is judged by its own flow.
"""

from collections.abc import Callable

import numpy as np

from qas_core.solution.estimate import Mask, Vector, Work, share
from qas_core.solution.graph import balance
from qas_core.solution.sparse import Equations

FAINTEST = 1e-80  # a hexadecimal float holds nothing smaller
CLOSEST = 1e-14
ROUNDS = 12
CUT = 1e-7  # of the imbalance, in one round
ROUND_ITERATIONS = 80
SWEEPS = 4


def polish_tails(equations: Equations, vector: Vector, focus: Mask, aim: float) -> Work[Vector | None]:
    """The vector, once no state's inflow and outflow differ by more than a share `aim`. None if that fails."""
    aim = max(aim, CLOSEST)
    for done in range(ROUNDS):
        residual, weights, worst = _imbalance(equations, vector)
        if worst <= aim:
            return vector
        if worst > 0.01:
            for _ in range(1 if equations.method == "lu" else SWEEPS):
                vector = np.abs(vector + equations.sweep(balance(equations.chain, vector)))
            residual, weights, worst = _imbalance(equations, vector)
        size = _largest(weights / max(aim / 2, CUT * worst))
        work = equations.solve(residual, size, most=ROUND_ITERATIONS, weights=np.square(weights))
        vector = np.abs(vector + (yield from share(work, done / ROUNDS, (done + 1) / ROUNDS)))
        vector /= vector[focus].sum()
    return None


def _imbalance(equations: Equations, vector: Vector) -> tuple[Vector, Vector, float]:
    residual = balance(equations.chain, vector)
    weights = 1 / (np.maximum(vector, FAINTEST) * equations.diagonal)
    return residual, weights, _largest(weights)(residual)


def _largest(weights: Vector) -> Callable[[Vector], float]:
    return lambda residual: float(np.abs(residual * weights).max())
