"""What a set of runs shows, and how sure it is."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from qas_core.definition.flat import FlatNetwork
from qas_core.description import ResultSpec
from qas_core.simulation.doubts import seldom_seen, trend
from qas_core.simulation.intervals import Vector, ratios
from qas_core.simulation.jams import Jam
from qas_core.simulation.probe import probe_for_jams
from qas_core.simulation.runs import Runs, Stretch
from qas_core.simulation.waiting import Waiting, summarise

PRECISION = 0.02
PROBABILITIES = ("distribution", "probability", "endocondition")
COUNTS = ("rate", "flow", "loss")

Value = float | Vector | None


class Interval(NamedTuple):
    """A result, and the ends of its 95% interval."""

    spec: ResultSpec
    value: Value
    low: Value
    high: Value


class Findings(NamedTuple):
    results: list[Interval]
    waiting: list[Waiting]
    stuck: list[str]
    warnings: list[str]
    stopped: str  # by `precision`, by the `clock`, or at the `time` that was asked for
    converged: bool  # the intervals are within 2%, and nothing casts doubt on them
    precision: float  # the widest half-interval, as a share of its result
    seed: int
    runs: int
    time: float  # simulated, in all
    events: int


class Measures(NamedTuple):
    values: Vector
    margins: Vector
    scales: Vector  # the value itself or, in a distribution, the largest
    precision: float


def measure(runs: Runs) -> Measures:
    values, margins, _ = ratios(*runs.means())
    scales = values.copy()
    for where in runs.tally.slices:
        scales[where] = values[where].max()
    judged = scales > 0
    return Measures(values, margins, scales, float((margins[judged] / scales[judged]).max(initial=0)))


def report(runs: Runs, seed: int, stopped: str) -> Findings:
    flat = runs.engine.flat
    measures = measure(runs)
    drifting, parted = trend(runs, measures.scales, PRECISION)
    rare = seldom_seen(runs.engine, min(run.now for run in runs.runs), len(runs.runs))
    finished = all(run.dead and run.stretches[0].begin >= run.changed for run in runs.runs)
    doubts = [] if finished else _doubts(drifting, rare)
    starved = [] if rare else sorted({part for run in runs.runs for part in run.starved})
    late = Jam() if finished else probe_for_jams(flat)
    if unmet := late.frozen.difference(*(run.jam.frozen for run in runs.runs)):
        doubts.append(
            f"the network can jam for good with a task held in {_named(flat, unmet)}, though no run came to that. "
            "The results tell of the time before such a jam, and so may miss the long run. `qas solve` gives its "
            "chance and the mean time until then."
        )
    stuck = sorted(late.stuck.union(starved, *(run.jam.stuck for run in runs.runs)))
    waiting = [
        summarise(watch.station.part.name, [_waits(run.stretches, queue) for run in runs.runs])
        for queue, watch in enumerate(runs.stopwatches)
    ]
    return Findings(
        _intervals(runs, measures, parted),
        [each for each in waiting if each],
        list(dict.fromkeys(flat.elements[flat.parts[part].element].name for part in stuck)),
        _jam_warnings(runs, starved) + doubts,
        stopped,
        stopped != "clock" and measures.precision <= PRECISION and not doubts,
        measures.precision,
        seed,
        len(runs.runs),
        sum(run.now for run in runs.runs),
        runs.engine.events,
    )


def _waits(stretches: list[Stretch], queue: int) -> Counter[int]:
    grades: Counter[int] = Counter()
    for stretch in stretches:
        grades.update(stretch.waits[queue])
    return grades


def _intervals(runs: Runs, measures: Measures, parted: bool) -> list[Interval]:
    stretches = [stretch for run in runs.runs for stretch in run.stretches]
    events, time = sum(each.events for each in stretches), sum(each.end - each.begin for each in stretches)
    ended = all(run.ended for run in runs.runs)
    inflows = runs.means()[1].mean(axis=0)
    intervals = []
    for spec, where in zip(runs.engine.flat.results, runs.tally.slices, strict=True):
        # What never happened in n tries may still have a chance of 3/n.
        unseen = 0 if ended else 3 / (time if spec.kind in COUNTS else max(events, 3))
        if spec.kind == "wait" and inflows[where.start]:
            unseen /= inflows[where.start]
        if parted and spec.kind in PROBABILITIES:
            unseen = min(3 / len(runs.runs), 1)  # each run is one try at an ending
        margins = np.maximum(measures.margins[where], unseen)
        top = 1 if spec.kind in PROBABILITIES else np.inf
        ends = [np.clip(measures.values[where] + side * margins, 0, top) for side in (0, -1, 1)]
        values = [end if spec.kind == "distribution" else None if np.isnan(end[0]) else float(end[0]) for end in ends]
        intervals.append(Interval(spec, *values))
    return intervals


def _jam_warnings(runs: Runs, starved: list[int]) -> list[str]:
    flat, warnings, total = runs.engine.flat, [], len(runs.runs)
    if jammed := [run for run in runs.runs if run.jam.frozen]:
        warning = (
            f"{len(jammed)} of {total} runs jammed for good, with a task held in "
            f"{_named(flat, {part for run in jammed for part in run.jam.frozen})}. "
            "Those runs are measured after the jam. "
        )
        if len(jammed) < total:
            warning += "The others may jam later, which would change the answers."
        else:
            warning += f"Another ending with a chance under {min(300 / total, 99):.2g}% could have been missed."
        if any(run.jam.stuck for run in jammed):
            warning += " Where a loop fills up, full=lose on one of its queues is the usual cure."
        warnings.append(warning)
    if starved:
        count = sum(bool(run.starved) for run in runs.runs)
        warnings.append(
            f"in {count} of {total} runs, a finished task stayed in {_named(flat, starved)} for all the time that was "
            "measured, so it seems to be stuck there."
        )
    return warnings


def _doubts(drifting: bool, rare: list[str]) -> list[str]:
    doubts = []
    if drifting:
        doubts.append("the results were still drifting, so the intervals may miss the long run. Give a longer --time.")
    if rare:
        doubts.append(
            f"something at {_listed(rare)} happens too seldom for runs of this length to show, so the intervals may "
            "miss the long run. Give a longer --time, or solve the network exactly."
        )
    return doubts


def _named(flat: FlatNetwork, parts: Iterable[int]) -> str:
    return _listed([flat.parts[part].name for part in sorted(parts)])


def _listed(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")
