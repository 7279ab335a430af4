"""The event loop and the settling rule."""

import math
from bisect import bisect
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from random import Random

from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Problem, Refusal
from qas_core.simulation.links import Agenda, Route, passes, wire
from qas_core.simulation.stations import Choice, Move, Place, Station

EVERY_GROUP = -1
WATCH_INTERVAL = 1024  # transfers
MOST_REPEATS = 250
MOST_TRANSFERS = 2_000_000  # in one settling


class Engine:
    """One network in motion. Time in each state and the count of each move gather in the stations."""

    def __init__(self, flat: FlatNetwork) -> None:
        self.flat = flat
        self.stations = [Station(part, number) for number, part in enumerate(flat.parts)]
        self.groups = wire(flat, self.stations)
        self.random = Random(0)
        self.now = 0.0
        self.events = 0
        self.work = 0  # events and transfers
        self.trace: list[Route | tuple[Station, Move]] | None = None  # if a list, all that happens is added to it
        self._ready = 0

    @property
    def places(self) -> list[Place]:
        return [station.place for station in self.stations]

    @property
    def dead(self) -> bool:
        return not any(station.place.rate for station in self.stations)

    def start_places(self) -> list[Place]:
        return [station.place_of(station.part.start) for station in self.stations]

    def load(self, places: Sequence[Place], now: float) -> None:
        """Take up a run. Every delay is exponential, so they may all be drawn again."""
        self.now, self._ready = now, sum(place.ready for place in places)
        for station, place in zip(self.stations, places, strict=True):
            station.place, station.since = place, now
            station.due = now + self.random.expovariate(place.rate) if place.rate else math.inf

    def begin_stretch(self) -> None:
        """Count time in each state, and moves, from now."""
        for station in self.stations:
            for place in station.places.values():
                place.met, place.time = place.met or place.time > 0, 0.0
            for _, choice in station.known:
                for move in choice.moves:
                    move.earlier = move.count

    def settle(self) -> None:
        self._run(self.now, 0, (1 << len(self.groups)) - 1)

    def advance(self, until: float, work: int) -> None:
        """Run to the time `until`, or until `work` is spent. If nothing more can happen, the time becomes `until`."""
        self._run(until, work, 0)

    def _run(self, until: float, work: int, awake: int) -> None:
        """`awake` has a bit for each group that may be able to move. This is the hot loop, so it is all in one."""
        stations, groups, trace, draw, log = self.stations, self.groups, self.trace, self.random.random, math.log
        calendar = [(station.due, station.number) for station in stations if station.due < math.inf]
        heapify(calendar)
        now, ready, events, done = self.now, self._ready, 0, 0
        watch, next_look = None, WATCH_INTERVAL
        agenda: Agenda = None
        allowed = EVERY_GROUP  # the groups before the one whose transfer is under way
        interrupted: list[tuple[int, Agenda]] = []
        while True:
            if waiting := awake & allowed:
                group = waiting & -waiting
                for needs, sensor, bounds, routes in groups[group.bit_length() - 1]:
                    if ready & needs == needs and (sensor is None or passes(sensor, stations)):
                        route = routes[bisect(bounds, draw())] if bounds else routes[0]
                        break
                else:
                    awake ^= group
                    continue
                interrupted.append((allowed, agenda))
                allowed, agenda = group - 1, route.agenda
                route.count += 1
                if trace is not None:
                    trace.append(route)
                done += 1
                if done >= next_look:
                    watch = watch or _Watch(self)
                    next_look = done + watch.look()
            if agenda:
                station, action, agenda = agenda
            elif interrupted:
                allowed, agenda = interrupted.pop()
                continue
            elif done >= work:
                break
            else:
                due, number = heappop(calendar) if calendar else (math.inf, 0)
                station = stations[number]
                if due >= until:
                    now = until
                    break
                if due != station.due:
                    continue  # its rate has changed since
                now, action = due, station.autoevent
                events += 1
                done += 1
                watch, next_look = None, done + WATCH_INTERVAL

            place = station.place
            choice = place.moves[action] or self._look_up(station, action)
            move = choice.moves[bisect(choice.bounds, draw())] if choice.bounds else choice.moves[0]
            move.count += 1
            place.time += now - station.since
            station.since = now
            station.place = place = move.target
            ready ^= move.flips
            awake |= move.wakes
            if move.retimes:
                if place.rate:
                    station.due = due = now - log(1.0 - draw()) / place.rate
                    heappush(calendar, (due, station.number))
                else:
                    station.due = math.inf
            if move.gauged:
                for gauge in station.gauges:
                    gauge.change(move.gauged, now)
            if trace is not None:
                trace.append((station, move))
        self.now, self._ready = now, ready
        self.events += events
        self.work += done

    def _look_up(self, station: Station, action: int) -> Choice:
        part = station.part
        if not station.can(station.place.state, action):
            message = (
                f"{part.name}.{part.ports[action].name} was open when a transfer began and shut before its turn came. "
                "Put a queue on that side of it."
            )
            raise Refusal(Problem(message, 0, (part.element,)))
        return station.choice(station.place, action)


class _Watch:
    """Looks in on a long settling, and refuses one that keeps coming back to the same states."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._seen: set[int] = set()
        self._looks = 0
        self._counts: dict[Route, int] = {}

    def look(self) -> int:
        """How many transfers to let pass before the next look."""
        self._looks += 1
        self._seen.add(hash(tuple(self._engine.places)))
        repeats = self._looks - len(self._seen)
        if self._looks == 1 or repeats == MOST_REPEATS // 2:
            self._counts = {route: route.count for route in self._routes()}
        if repeats > MOST_REPEATS or self._looks * WATCH_INTERVAL > MOST_TRANSFERS:
            raise self._refusal()
        return WATCH_INTERVAL

    def _routes(self) -> list[Route]:
        return [route for group in self._engine.groups for transfer in group for route in transfer.routes]

    def _refusal(self) -> Refusal:
        busy = [route for route in self._routes() if route.count > self._counts[route]]
        parts = [station.part for route in busy for station, _ in route.givers + route.takers]
        names = list(dict.fromkeys(part.name for part in parts))
        shown = ", ".join(names[:12]) + (" and others" if len(names) > 12 else "")
        message = (
            f"the network never settles: tasks moved through {shown} {self._looks * WATCH_INTERVAL:,} times "
            "while no time passed. Put a server on that path."
        )
        return Refusal(Problem(message, 0, tuple(dict.fromkeys(part.element for part in parts))))
