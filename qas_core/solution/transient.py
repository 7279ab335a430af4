"""The state probabilities at a given time after the start."""

import math

import numpy as np

from qas_core.solution.auto import long_run_steps
from qas_core.solution.estimate import EPSILON, UNKNOWN, Estimate, Vector, Work, rounding_error, share
from qas_core.solution.graph import SMALL, leaving_rates, tidy, uniform_step
from qas_core.solution.options import TOLERANCE
from qas_core.structures.chain import Chain

# Costs are counted in matrix entries, each about as long as one takes in a sparse product.
CALL_COST = 5000
DENSE_COST = 0.04
STRIDING_COST = 1e9  # more than it takes, since squaring keeps the digits of small probabilities
FEW_TICKS = 500
MOST_TICKS = 30_000
TICKS_PER_PIECE = 32
TAYLOR_TERMS = 12
FIRST_SPAN = 1 / 16  # of a tick: twelve terms then leave less than 1e-24


def at_time_steps(chain: Chain, time: float, tolerance: float = TOLERANCE) -> Work[Estimate]:
    """Watch the chain at the ticks of a Poisson clock that outruns every state, or stride if there are too many."""
    chain = tidy(chain)
    if not time or not len(chain.rates):
        return Estimate(chain.start, "uniformization", 0.0)
    clock = float(leaving_rates(chain).max()) / 0.99
    chain, ticks = chain._replace(rates=chain.rates / clock), clock * time
    if ticks <= FEW_TICKS:
        return (yield from _uniformize(chain, ticks, None, tolerance))
    squaring_cost = DENSE_COST * chain.size**3 * (TAYLOR_TERMS + math.log2(ticks / FIRST_SPAN))
    stepping_cost = ticks * (CALL_COST + 5 * len(chain.rates))
    limit = yield from share(long_run_steps(chain, tolerance / 10), 0, 0.1)
    if squaring_cost < (stepping_cost if ticks <= MOST_TICKS else STRIDING_COST):
        return (yield from share(_square(chain, ticks, limit), 0.1, 1))
    if ticks <= MOST_TICKS:
        return (yield from share(_uniformize(chain, ticks, limit, tolerance), 0.1, 1))
    from qas_core.solution.arnoldi import stride

    estimate = yield from share(stride(chain, ticks, limit, tolerance), 0.1, 1)
    if estimate.error > tolerance and chain.size <= SMALL:
        return (yield from share(_square(chain, ticks, limit), 0.1, 1))
    return estimate


def _uniformize(chain: Chain, ticks: float, limit: Estimate | None, tolerance: float) -> Work[Estimate]:
    """Weigh the iterates of TR-14 eq. 7.7 by the chance of that many ticks."""
    weights = _poisson(ticks)
    multiply = uniform_step(chain, 1.0)
    vector, total, error = chain.start, np.zeros(chain.size), 0.0
    for count, weight in enumerate(weights):
        if weight:
            total += weight * vector
        vector = multiply(vector)
        if count % TICKS_PER_PIECE == 0:
            yield count / len(weights)
            # No later iterate is further from the limit than this one.
            if limit and (distance := _distance(vector / vector.sum(), limit)) < tolerance / 2:
                total += weights[count + 1 :].sum() * limit.vector
                error = distance + limit.error
                break
    error += rounding_error(chain.size) + EPSILON * count
    return Estimate(total / total.sum(), "uniformization", error, count)


def _poisson(mean: float) -> Vector:
    """Worked outwards from the likeliest count, so that nothing overflows, to where the rest is under 1e-40."""
    mode = int(mean)
    above = np.cumprod(mean / np.arange(mode + 1, mode + 60 + 15 * math.sqrt(mean)))
    below = np.cumprod(np.arange(mode, 0, -1) / mean)
    weights = np.concatenate([below[::-1], [1.0], above])
    return np.asarray(weights / weights.sum())


def _square(chain: Chain, ticks: float, limit: Estimate) -> Work[Estimate]:
    """Find the transition probabilities over a moment, and double the time by squaring them. Nothing is subtracted."""
    squarings = math.ceil(math.log2(ticks / FIRST_SPAN))
    span = math.ldexp(ticks, -squarings)
    step = np.diag(1 - leaving_rates(chain))
    np.add.at(step, (chain.rows, chain.columns), chain.rates)
    odds: Vector = np.eye(chain.size)
    for term in range(TAYLOR_TERMS, 0, -1):
        odds = np.eye(chain.size) + (span / term) * step @ odds
        yield 0
    error = rounding_error(chain.size) * squarings
    for count in range(1, squarings + 1):
        odds[odds < 1e-150] = 0  # their products would be subnormal, which is slow
        odds = odds @ odds
        odds /= odds.sum(axis=1, keepdims=True)
        if (distance := _distance(chain.start @ odds, limit)) < error:
            return Estimate(limit.vector, "squaring", min(distance + error + 2 * limit.error, UNKNOWN), count)
        yield count / squarings
    return Estimate(chain.start @ odds, "squaring", error, squarings)


def _distance(vector: Vector, limit: Estimate) -> float:
    return float(np.abs(vector - limit.vector).sum()) + limit.error
