"""Signs that narrow intervals are not yet to be believed."""

import math
from typing import NamedTuple

import numpy as np

from qas_core.simulation.engine import Engine
from qas_core.simulation.intervals import Vector, ratios
from qas_core.simulation.runs import Runs

DRIFT = 5  # standard errors. Many results are tested at once, and none should fail by chance
PERSISTENCE = 0.1
RARE_ODDS = 0.01
ENOUGH = 5  # occurrences in a run


class Trend(NamedTuple):
    drifting: bool  # the later part of the runs differs from the earlier
    parted: bool  # each run keeps to an answer of its own, so that more runs will help and longer ones will not


def trend(runs: Runs, scales: Vector, precision: float) -> Trend:
    """`scales` is what each entry's error is judged against."""
    half = max(len(run.stretches) for run in runs.runs) // 2
    early, late = ratios(*runs.means(slice(half))), ratios(*runs.means(slice(half, None)))
    shift = np.abs(late.values - early.values)
    within = (late.deviations - early.deviations).std(axis=0, ddof=1)
    between = (late.deviations + early.deviations).std(axis=0, ddof=1)
    drifting = (shift > DRIFT * within / math.sqrt(len(runs.runs))) & (shift > precision * scales / 2)
    parted = (within < PERSISTENCE * between) & (late.margins > precision * scales)
    return Trend(bool(drifting.any()), bool(parted.any()))


def seldom_seen(engine: Engine, length: float, runs: int) -> list[str]:
    """The parts with an event or branch that has been on offer, but is too rare for runs of this length to show."""
    names = []
    for station in engine.stations:
        slow = [rule for rule in station.part.autoevents if rule.weight.value * length < ENOUGH]
        draws: dict[int, float] = {}
        for action, choice in station.known:
            for move in choice.moves:
                if action != station.autoevent and move.rule.weight.value < RARE_ODDS:
                    expected = move.rule.weight.value * sum(other.count for other in choice.moves)
                    draws[id(move.rule)] = draws.get(id(move.rule), 0) + expected
        met = [state for state, place in station.places.items() if place.met] if slow else []
        if any(rule.where[state] for rule in slow for state in met) or any(
            0 < n < ENOUGH * runs for n in draws.values()
        ):
            names.append(station.part.name)
    for transfer in (transfer for group in engine.groups for transfer in group):
        drawn = sum(route.count for route in transfer.routes)
        rare = [route for route in transfer.routes if route.odds < RARE_ODDS and 0 < drawn * route.odds < ENOUGH * runs]
        names += [route.takers[0][0].part.name for route in rare]
    return list(dict.fromkeys(names))
