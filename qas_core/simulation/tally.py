"""From the time spent in each state and the count of each move to the sums behind the results."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from qas_core.definition.flat import Rule, Whole
from qas_core.description import ResultSpec
from qas_core.simulation.engine import Engine
from qas_core.simulation.stations import Station

Vector = NDArray[np.float64]


class Contents:
    """The time for which a sub-network has held each number of tasks."""

    def __init__(self, stations: list[Station]) -> None:
        self._stations = stations
        self.times = [0.0] * (1 + sum(int(each.part.holds[each.part.states].max()) for each in stations))
        self._tasks, self._since = 0, 0.0
        for station in stations:
            station.gauges.append(self)

    def load(self, now: float) -> None:
        self._tasks, self._since = sum(station.place.holds for station in self._stations), now

    def change(self, tasks: int, now: float) -> None:
        self.times[self._tasks] += now - self._since
        self._tasks, self._since = self._tasks + tasks, now


class Tally:
    """Every entry of every result is a ratio of two sums. For all but `wait`, the lower sum is the time itself."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        flat = engine.flat
        wholes = {spec.element: flat.elements[spec.element] for spec in flat.results}
        self._contents = {n: Contents(self._stations(whole)) for n, whole in wholes.items() if whole.composite}
        self._lengths = {number: self._length(number, whole) for number, whole in wholes.items()}
        self.slices = []
        width = 0
        for spec in flat.results:
            length = self._lengths[spec.element] if spec.kind == "distribution" else 1
            self.slices.append(slice(width, width + length))
            width += length
        self.width = width
        self._began = 0.0

    def begin(self) -> None:
        """Start a stretch of time from where the engine stands."""
        self._began = self._engine.now
        self._engine.begin_stretch()
        for contents in self._contents.values():
            contents.times = [0.0] * len(contents.times)
            contents.load(self._began)

    def end(self) -> Vector:
        """The upper sums in row 0, and the lower in row 1."""
        now = self._engine.now
        for station in self._engine.stations:
            station.place.time += now - station.since
            station.since = now
        for contents in self._contents.values():
            contents.change(0, now)
        sums = np.full((2, self.width), now - self._began)
        for spec, where in zip(self._engine.flat.results, self.slices, strict=True):
            sums[0, where] = self._upper(spec)
            if spec.kind == "wait":
                sums[1, where] = self._kept(self._engine.flat.elements[spec.element])
        return sums

    def _upper(self, spec: ResultSpec) -> float | Vector:
        whole = self._engine.flat.elements[spec.element]
        stations = self._stations(whole)
        match spec.kind:
            case "flow" | "endocondition":
                part, port = whole.ports[spec.port]
                station = self._engine.stations[part]
                if spec.kind == "flow":
                    return _count([station], lambda action, _: action == port)
                places = station.places.values()
                return sum(place.time for place in places if place.time and station.can(place.state, port))
            case "rate":
                return _count(stations, lambda _, rule: rule.completes)
            case "loss":
                return _count(stations, lambda _, rule: rule.loses)
            case "wait":
                return sum(place.time * place.holds for station in stations for place in station.places.values())
        times = self._times(spec.element, stations[0])
        if spec.kind == "expectation":
            return float((times * np.arange(len(times))).sum())
        return float(times[spec.span[0] : spec.span[1] + 1].sum()) if spec.span else times

    def _times(self, element: int, station: Station) -> Vector:
        if element in self._contents:
            return np.array(self._contents[element].times)
        times = np.zeros(self._lengths[element])
        for place in station.places.values():
            times[place.shows] += place.time
        return times

    def _kept(self, whole: Whole) -> int:
        """The tasks that came in, less those that were lost at the door."""
        kept = 0
        for part, port in whole.ports.values():
            station = self._engine.stations[part]
            if not station.part.ports[port].gives:
                moves = (move for action, choice in station.known if action == port for move in choice.moves)
                kept += sum(move.count - move.earlier for move in moves if not move.rule.loses)
        return kept

    def _length(self, element: int, whole: Whole) -> int:
        if whole.composite:
            return len(self._contents[element].times)
        part = self._engine.flat.parts[whole.parts[0]]
        return int(part.shows[part.states].max()) + 1

    def _stations(self, whole: Whole) -> list[Station]:
        return [self._engine.stations[part] for part in whole.parts]


def _count(stations: Iterable[Station], wanted: Callable[[int, Rule], bool]) -> int:
    return sum(
        move.count - move.earlier
        for station in stations
        for action, choice in station.known
        for move in choice.moves
        if wanted(action, move.rule)
    )
