"""Products with (I - Q / shift)⁻¹: where a chain is when a clock of rate `shift` first strikes."""

import math
from collections.abc import Callable

import numpy as np

from qas_core.solution.dissection import dissect
from qas_core.solution.estimate import EPSILON, Vector, Work, norm, share
from qas_core.solution.fronts import fits, plan_fronts, reduce_fronts
from qas_core.solution.graph import balance, jump_chain, leaving_rates
from qas_core.solution.sparse import Equations
from qas_core.structures.chain import Chain

# From a vector and the summed error that would do, to its image and the summed error in that.
Resolvent = Callable[[Vector, float], Work[tuple[Vector, float]]]
FRONTS_PER_PIECE = 200


def by_elimination(chain: Chain, shift: float) -> Work[Resolvent | None]:
    """Exact however stiff the chain: the clock leads to one more state, eliminated last. None if it is too large."""
    states, end = np.arange(chain.size), chain.size
    timed = Chain(
        end + 1,
        np.append(chain.rows, states),
        np.append(chain.columns, np.full(end, end)),
        np.append(chain.rates, np.full(end, shift)),
        np.append(chain.start, 0),
    )
    fronts = plan_fronts(timed, (yield from share(dissect(timed, end), 0, 0.1)))
    if not fits(fronts, keep=True):
        return None
    factors = yield from share(reduce_fronts(jump_chain(timed), fronts, keep=True), 0.1, 1)
    steps = list(zip(fronts, factors, strict=True))
    strikes = shift / (leaving_rates(chain) + shift)

    def resolve(vector: Vector, aim: float) -> Work[tuple[Vector, float]]:
        visits = np.append(vector, 0)
        for count, (front, factor) in enumerate(steps):
            visits[front.inner] = within = visits[front.inner] @ factor.stays
            visits[front.outer] += within @ factor.exits
            if count % FRONTS_PER_PIECE == 0:
                yield 0
        for front, factor in reversed(steps):
            visits[front.inner] += visits[front.outer] @ factor.visits
        return visits[:end] * strikes, 8 * EPSILON * norm(vector)

    return resolve


def by_iteration(chain: Chain, shift: float, limit: Vector) -> Resolvent:
    """For a chain too wide to eliminate. `limit` is its long run."""
    equations = Equations(chain, "bicgstab", shift)
    equations.balance_basins(limit)

    def correct(residual: Vector, goal: float) -> Work[Vector]:
        return equations.solve(residual, lambda left: norm(left) / goal)

    def resolve(vector: Vector, aim: float) -> Work[tuple[Vector, float]]:
        image = np.zeros_like(vector)
        slip = math.inf
        for _ in range(5):
            residual = shift * (vector - image) + balance(chain, image)
            correction = yield from correct(residual, max(aim * shift / 2, 1e-12 * norm(residual)))
            image += correction
            noise = EPSILON * norm(correction * equations.diagonal)
            earlier, slip = slip, (norm(residual - equations.matrix @ correction) + noise) / shift
            if slip <= aim or not slip < earlier / 2:
                break
        return image, slip

    return resolve
