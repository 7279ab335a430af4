"""Where a chain ends, and how long it takes.

Both come from an equilibrium: send the chain back to its start whenever it ends, and count the visits in one round.
So they are as safe from stiffness as the equilibrium is.
"""

import math
from typing import NamedTuple

import numpy as np

from qas_core.solution.classes import Classes, can_reach
from qas_core.solution.equilibrium import equilibrium
from qas_core.solution.estimate import Estimate, Indices, Mask, Vector, Work
from qas_core.solution.graph import jump_chain, leaving_rates, reached_from, tidy, total_by
from qas_core.structures.chain import Chain

TIME_TOLERANCE = 1e-6


class Passage(NamedTuple):
    chance: float
    mean_time: float  # given that it happens. Infinite if it never does or is past 1e308, NaN if it cannot be found


def ending_steps(chain: Chain, classes: Classes, tolerance: float) -> Work[Estimate]:
    """The chance of ending in each closed class."""
    if classes.total == 1:
        return Estimate(np.ones(1), "gth", 0.0)
    visits, _ = yield from _round_trip(chain, classes.labels, classes.total, tolerance)
    return visits


def first_passage_steps(chain: Chain, targets: Mask) -> Work[Passage]:
    """The chance of ever entering `targets`, and the mean time until then."""
    chain = tidy(chain)
    labels = np.where(targets, 0, np.where(can_reach(chain, targets), -1, 1))
    endings, times = yield from _round_trip(chain, labels, 2, TIME_TOLERANCE)
    chance, total_time = float(endings.vector[0]), float(times.sum())
    if endings.error > 1e-3:
        return Passage(chance if endings.vector[1] else 1.0, math.nan)
    if not chance:
        return Passage(0.0, math.inf)
    if chance < 1 and 0 < total_time < math.inf:
        # Count only the time that is spent on the way to a target.
        later, _ = yield from _round_trip(chain._replace(start=times / total_time), labels, 2, TIME_TOLERANCE)
        total_time *= float(later.vector[0]) / chance
    return Passage(chance, total_time)


def _round_trip(chain: Chain, labels: Indices, total: int, tolerance: float) -> Work[tuple[Estimate, Vector]]:
    """The chance of stopping at each label, and the mean time that is spent in each state whose label is -1."""
    moving = labels[chain.rows] < 0
    chain = chain._replace(rows=chain.rows[moving], columns=chain.columns[moving], rates=chain.rates[moving])
    reached = reached_from(chain, chain.start > 0)
    passing = np.flatnonzero(reached & (labels < 0))
    endings = np.flatnonzero(np.bincount(labels[reached & (labels >= 0)], minlength=total))
    hub = len(passing) + len(endings)
    number = len(passing) + np.searchsorted(endings, labels)
    number[passing] = np.arange(len(passing))
    used, first = reached[chain.rows], np.flatnonzero(chain.start)
    rounds = Chain(
        hub + 1,
        np.concatenate([number[chain.rows[used]], np.arange(len(passing), hub), np.full(len(first), hub)]),
        np.concatenate([number[chain.columns[used]], np.full(len(endings), hub), number[first]]),
        np.concatenate([jump_chain(chain).rates[used], np.ones(len(endings)), chain.start[first]]),
        np.eye(1, hub + 1, hub)[0],
    )
    focus = np.zeros(hub + 1, dtype=np.bool_)
    focus[len(passing) : hub] = True
    visits = yield from equilibrium(rounds, tolerance, focus)
    times = np.zeros(chain.size)
    with np.errstate(over="ignore"):
        times[passing] = visits.vector[: len(passing)] / leaving_rates(chain)[passing]
    return visits._replace(vector=total_by(endings, visits.vector[focus], total)), times
