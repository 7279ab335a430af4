"""Runs of one network, which take turns on one engine and all stop at the same moments."""

from collections import Counter, deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qas_core.definition.flat import FlatNetwork
from qas_core.simulation.engine import Engine
from qas_core.simulation.intervals import Vector
from qas_core.simulation.jams import Jam, find_holders, find_jam, may_jam, prospects
from qas_core.simulation.tally import Tally
from qas_core.simulation.waiting import Stopwatch, is_queue

WARM_UP = 0.1  # of each run's length, at least
LEAST_STARVING_EVENTS = 50
WORK_PER_PIECE = 20_000


class Stretch(NamedTuple):
    begin: float
    end: float
    events: int
    holders: frozenset[int]
    sums: Vector
    waits: list[Counter[int]]  # for each queue


class Run:
    def __init__(self, engine: Engine, stopwatches: list[Stopwatch]) -> None:
        self.places = engine.start_places()
        self.arrivals = [deque([0.0] * self.places[watch.station.number].holds) for watch in stopwatches]
        self.now = 0.0
        self.stretches: list[Stretch] = []  # those that count: the warm-up is dropped, and so is all before a jam
        self.jam = Jam()
        self.changed = 0.0  # when it was last found to have jammed or died
        self.dead = False

    def add(self, stretch: Stretch) -> None:
        """Keep the last stretch even if it does not count, until there is one that does."""
        begin = max(WARM_UP * stretch.end * (1 - 1e-9), self.changed)
        self.stretches = [*(earlier for earlier in self.stretches if earlier.begin >= begin), stretch]
        self.now = stretch.end

    @property
    def starved(self) -> frozenset[int]:
        """The parts that seem to be stuck, with no proof: others may always be served before them."""
        if sum(stretch.events for stretch in self.stretches) < LEAST_STARVING_EVENTS:
            return frozenset()
        return frozenset.intersection(*(stretch.holders for stretch in self.stretches)) - self.jam.frozen

    @property
    def ended(self) -> bool:
        return bool(self.dead or self.jam.frozen or self.starved)


class Runs:
    def __init__(self, flat: FlatNetwork, seed: int) -> None:
        self.engine = Engine(flat)
        self.engine.random.seed(seed)
        self.tally = Tally(self.engine)
        self.stopwatches = [Stopwatch(station) for station in self.engine.stations if is_queue(station)]
        self.runs: list[Run] = []

    def new_run(self) -> Run:
        run = Run(self.engine, self.stopwatches)
        self._load(run)
        self.engine.settle()
        run.places = self.engine.places
        for watch in self.stopwatches:
            watch.take()
        return run

    def sequel(self, earlier: Run) -> Run:
        """A run that begins where another ended, and so is warm from the first."""
        run = Run(self.engine, self.stopwatches)
        run.places = earlier.places
        run.arrivals = [deque(time - earlier.now for time in arrivals) for arrivals in earlier.arrivals]
        return run

    def forgets(self, run: Run) -> bool:
        """Whether nothing in this run can have decided the long run: tasks only flow forward, and no door has shut."""
        if run.ended or may_jam(self.engine.flat):
            return False
        self.engine.load(run.places, 0)
        later = prospects(self.engine)
        self.engine.load(self.engine.start_places(), 0)
        return later == prospects(self.engine)

    def extend(self, run: Run, until: float) -> Iterator[None]:
        """Carry a run on to a later time. If this is abandoned, the run's stretches stand, but it cannot go on."""
        engine = self.engine
        self._load(run)
        events = engine.events
        while engine.now < until:
            engine.advance(until, WORK_PER_PIECE)
            for watch in self.stopwatches:
                watch.sort()
            yield
        run.places = engine.places
        sums = self.tally.end()
        if not run.dead:
            jam = find_jam(engine)
            if engine.dead or jam.frozen > run.jam.frozen:
                run.changed = until
            run.jam, run.dead = jam, engine.dead
        waits = [watch.take() for watch in self.stopwatches]
        run.add(Stretch(run.now, until, engine.events - events, find_holders(engine), sums, waits))

    def means(self, part: slice = slice(None)) -> Vector:
        """Upper and lower sums per unit of time, a row for each run, over some of the stretches that count."""
        rows = [run.stretches[part] or run.stretches for run in self.runs]
        means = [sum(each.sums for each in row) / (row[-1].end - row[0].begin) for row in rows]
        return np.swapaxes(np.array(means), 0, 1)

    def _load(self, run: Run) -> None:
        self.engine.load(run.places, run.now)
        for watch, arrivals in zip(self.stopwatches, run.arrivals, strict=True):
            watch.arrivals = arrivals
        self.tally.begin()
