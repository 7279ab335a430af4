"""The connections as groups of transfers, in the order in which they settle."""

import operator
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qas_core.definition.flat import FlatNetwork, Link, Sensor, Terminal
from qas_core.simulation.stations import Station, cut_points

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

Action = tuple[Station, int]
Agenda = tuple[Station, int, "Agenda"] | None  # a station's action, then the rest


class Route:
    """The stations that give and take in one transfer, each named once for each task."""

    __slots__ = ("agenda", "count", "givers", "inner", "odds", "takers")

    def __init__(self, givers: list[Action], takers: list[Action], odds: float = 1, inner: bool = False) -> None:
        self.givers, self.takers, self.odds = givers, takers, odds
        self.inner = inner  # to a sub-network
        self.agenda: Agenda = None
        for station, action in reversed(givers + takers):
            self.agenda = (station, action, self.agenda)
        self.count = 0


class Transfer(NamedTuple):
    """One thing that a connection can do: a branch of an overflow or merge, or the whole of any other kind."""

    needs: int  # the bits that must all be ready
    sensor: Sensor | None
    bounds: list[float]
    routes: list[Route]  # one is drawn by `bounds`


def passes(sensor: Sensor, stations: Sequence[Station]) -> bool:
    return bool(RELATIONS[sensor.relation](sum(stations[part].place.holds for part in sensor.parts), sensor.bound))


def wire(flat: FlatNetwork, stations: Sequence[Station]) -> list[list[Transfer]]:
    """Tell each station what the links need of it. A lapse is a transfer with no taker that comes after all others."""
    wirer = _Wirer(stations)
    for links in _sharing_ports(flat.links):
        wirer.groups.append([transfer for link in links for transfer in wirer.transfers(link)])
    for station in stations:
        if station.part.lapses:
            needs = wirer.needs([Terminal(station.number, station.lapse)])
            wirer.groups.append([Transfer(needs, None, [], [Route([(station, station.lapse)], [])])])
    return wirer.groups


def _sharing_ports(links: Sequence[Link]) -> list[list[Link]]:
    """Links that share an `in` port count as one, in the place of the first."""
    leader = list(range(len(links)))

    def find(number: int) -> int:
        while leader[number] != number:
            leader[number] = leader[leader[number]]
            number = leader[number]
        return number

    first_user: dict[tuple[int, int], int] = {}
    for number, link in enumerate(links):
        for taker in link.takers:
            earlier, later = sorted((find(first_user.setdefault((taker.part, taker.port), number)), find(number)))
            leader[later] = earlier
    groups: dict[int, list[Link]] = {}
    for number, link in enumerate(links):
        groups.setdefault(find(number), []).append(link)
    return list(groups.values())


class _Wirer:
    def __init__(self, stations: Sequence[Station]) -> None:
        self.groups: list[list[Transfer]] = []
        self._stations = stations
        self._next_bit = 1

    def transfers(self, link: Link) -> Iterator[Transfer]:
        for part in link.sensor.parts if link.sensor else ():
            self._stations[part].sensed_by |= 1 << len(self.groups)
        if link.kind == "random":
            drawn = [(taker, taker.odds.value if taker.odds else 1) for taker in link.takers]
            routes = [self._route(link, link.givers, [taker], odds) for taker, odds in drawn if odds]
            bounds = cut_points([route.odds for route in routes])
            yield Transfer(self.needs([*link.givers, *link.takers]), link.sensor, bounds, routes)
            return
        sides: list[tuple[Sequence[Terminal], Sequence[Terminal]]] = [(link.givers, link.takers)]
        if link.kind in ("overflow", "merge"):
            sides = [([giver], [taker]) for giver in link.givers for taker in link.takers]
        for givers, takers in sides:
            yield Transfer(self.needs([*givers, *takers]), link.sensor, [], [self._route(link, givers, takers)])

    def needs(self, terminals: Sequence[Terminal]) -> int:
        """The bits for these ports, which the group that is being built now waits on."""
        bits = 0
        for terminal in terminals:
            station = self._stations[terminal.part]
            bit = station.needs.setdefault((terminal.port, terminal.tasks), self._next_bit)
            if bit == self._next_bit:
                self._next_bit <<= 1
            station.needed_by[bit] = station.needed_by.get(bit, 0) | 1 << len(self.groups)
            bits |= bit
        return bits

    def _route(self, link: Link, givers: Sequence[Terminal], takers: Sequence[Terminal], odds: float = 1) -> Route:
        def actions(terminals: Sequence[Terminal]) -> list[Action]:
            return [(self._stations[each.part], each.port) for each in terminals for _ in range(each.tasks)]

        return Route(actions(givers), actions(takers), odds, not link.number)
