"""How long tasks wait in a queue, taking them first come, first served."""

import math
from collections import Counter, deque
from typing import NamedTuple

import numpy as np

from qas_core.simulation.intervals import Vector, ratios
from qas_core.simulation.stations import Station

GRADES_PER_DOUBLING = 64  # so a wait is kept to about 1%
NO_WAIT = -(10**6)
MOST_BARS = 12


class Waiting(NamedTuple):
    """`shares[i]` of the tasks wait more than `edges[i]`, up to `edges[i + 1]`. The last share has no upper edge."""

    name: str
    tasks: int
    percentile95: float
    low: float
    high: float
    no_wait: float
    edges: list[float]
    shares: list[float]


class Stopwatch:
    """Times the tasks of one station, and sorts their waits into grades."""

    def __init__(self, station: Station) -> None:
        self.station = station
        self.arrivals: deque[float] = deque()
        self._waits: list[float] = []
        self._grades: Counter[int] = Counter()
        station.gauges.append(self)

    def change(self, tasks: int, now: float) -> None:
        while tasks > 0:
            self.arrivals.append(now)
            tasks -= 1
        while tasks < 0:
            self._waits.append(now - self.arrivals.popleft())
            tasks += 1

    def sort(self) -> None:
        if self._waits:
            with np.errstate(divide="ignore"):
                grades = np.floor(np.log2(self._waits) * GRADES_PER_DOUBLING).clip(NO_WAIT)
            self._grades.update(grades.astype(np.int64).tolist())
            self._waits.clear()

    def take(self) -> Counter[int]:
        """The tasks in each grade since this was last called."""
        self.sort()
        grades, self._grades = self._grades, Counter()
        return grades


def is_queue(station: Station) -> bool:
    """Whatever holds tasks and does no work on them."""
    return not station.part.works and bool(station.part.holds[station.part.states].any())


def summarise(name: str, runs: list[Counter[int]]) -> Waiting | None:
    """None if no task has left the queue. The interval is Woodruff's: one for the share, read back as times."""
    pooled: Counter[int] = Counter()
    for run in runs:
        pooled.update(run)
    tasks = pooled.total()
    if not tasks:
        return None
    times, shares = _cumulative(pooled)

    def quantile(share: float) -> float:
        return float(np.interp(share, shares, times)) if share > shares[0] else 0.0

    percentile = quantile(0.95)
    cut = math.log2(percentile) * GRADES_PER_DOUBLING if percentile else NO_WAIT + 1
    shorter = np.array([[sum(count for grade, count in run.items() if grade < cut)] for run in runs], dtype=float)
    margin = float(ratios(shorter, np.array([[run.total()] for run in runs], dtype=float)).margins[0])
    edges = _edges(quantile(shares[0] + 0.99 * (1 - shares[0])))
    bars = np.diff(np.interp(edges, times, shares), append=1.0).tolist() if edges else []
    low, high = quantile(0.95 - margin), quantile(0.95 + margin)
    return Waiting(name, tasks, percentile, low, high, float(shares[0]), edges, bars)


def _cumulative(grades: Counter[int]) -> tuple[Vector, Vector]:
    """The corners of the distribution function, which rises evenly across each grade."""
    times, counts = [0.0], [grades[NO_WAIT]]
    for grade in sorted(grades.keys() - {NO_WAIT}):
        times += [2 ** (grade / GRADES_PER_DOUBLING), 2 ** ((grade + 1) / GRADES_PER_DOUBLING)]
        counts += [counts[-1], counts[-1] + grades[grade]]
    return np.array(times), np.array(counts) / counts[-1]


def _edges(longest: float) -> list[float]:
    """Round numbers from 0 to about `longest`."""
    if not longest:
        return []
    power = math.floor(math.log10(longest / MOST_BARS))
    step = next(digit for digit in (1, 2, 5, 10) if digit * 10.0**power * MOST_BARS >= longest)
    return [float(f"{bar * step}e{power}") for bar in range(math.ceil(longest / (step * 10.0**power)) + 1)]
