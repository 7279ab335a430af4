"""Proof that a run has jammed, as against being slow."""

from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from qas_core.definition.flat import FlatNetwork, Sensor
from qas_core.simulation.engine import Engine
from qas_core.simulation.links import RELATIONS, Transfer
from qas_core.simulation.stations import Place, Station


class Jam(NamedTuple):
    """The numbers of the parts that will never give a task again, though they hold one."""

    frozen: frozenset[int] = frozenset()
    stuck: frozenset[int] = frozenset()  # those among them that have finished with it


def find_jam(engine: Engine) -> Jam:
    """Let each station reach every state that it might, given what the others might be ready for.

    That allows more than can really happen, so a port that stays unused in it will stay unused for ever.
    """
    stations = engine.stations
    suspects = [each for each in stations if each.part.works and each.place.holds]
    if not engine.dead:  # then it will be looked at again, so those that gave lately can wait
        suspects = [each for each in suspects if not _gave_lately(each)]
    if not suspects:
        return Jam()
    reach = _Reach(engine)
    while suspects and reach.widen():
        suspects = [each for each in suspects if reach.actions[each.number].isdisjoint(_exits(each))]
    frozen = [each for each in suspects if all(place.holds for place in reach.places[each.number])]
    stuck = [each for each in frozen if all(_offers(each, place) for place in reach.places[each.number])]
    return Jam(frozenset(each.number for each in frozen), frozenset(each.number for each in stuck))


def may_jam(flat: FlatNetwork) -> bool:
    """Tasks wait on each other only round a loop, at a join or behind a `while`."""
    if any(link.sensor or link.kind in ("join", "sync") for link in flat.links):
        return True
    order: TopologicalSorter[int] = TopologicalSorter()
    for link in flat.links:
        for taker in link.takers:
            order.add(taker.part, *(giver.part for giver in link.givers))
    try:
        order.prepare()
    except CycleError:
        return True
    return False


def prospects(engine: Engine) -> list[set[Place]]:
    """For each station, all the states that it might yet reach."""
    reach = _Reach(engine)
    while reach.widen():
        pass
    return reach.places


def find_holders(engine: Engine) -> frozenset[int]:
    """The parts that have offered a task throughout the present stretch of time, and given none."""
    return frozenset(
        station.number
        for station in engine.stations
        if station.part.works
        and station.place.holds
        and not _gave_lately(station)
        and all(_offers(station, place) for place in station.places.values() if place.time)
    )


def _exits(station: Station) -> list[int]:
    return [action for action, port in enumerate(station.part.ports) if port.gives]


def _offers(station: Station, place: Place) -> bool:
    return any(station.can(place.state, action) for action in _exits(station))


def _gave_lately(station: Station) -> bool:
    exits = _exits(station)
    moves = (move for action, choice in station.known if action in exits for move in choice.moves)
    return any(move.count > move.earlier for move in moves)


class _Reach:
    def __init__(self, engine: Engine) -> None:
        stations = engine.stations
        self._shut = [transfer for group in engine.groups for transfer in group]
        self.places = [{station.place} for station in stations]
        self.actions: list[set[int]] = [set() for _ in stations]
        self._ready = sum(station.place.ready for station in stations)
        for station in stations:
            self._open(station, station.autoevent)

    def widen(self) -> bool:
        """Open the transfers that have become possible. False if there are none."""
        possible = [transfer for transfer in self._shut if self._allows(transfer)]
        opened = set(map(id, possible))
        self._shut = [transfer for transfer in self._shut if id(transfer) not in opened]
        for route in (route for transfer in possible for route in transfer.routes):
            for station, action in route.givers + route.takers:
                self._open(station, action)
        return bool(possible)

    def _allows(self, transfer: Transfer) -> bool:
        return self._ready & transfer.needs == transfer.needs and (
            not transfer.sensor or self._may_pass(transfer.sensor)
        )

    def _open(self, station: Station, action: int) -> None:
        actions, places = self.actions[station.number], self.places[station.number]
        if action in actions:
            return
        actions.add(action)
        unexplored = list(places)
        while unexplored:
            place = unexplored.pop()
            for move in (move for each in actions for move in station.choice(place, each).moves):
                if move.target not in places:
                    places.add(move.target)
                    unexplored.append(move.target)
                    self._ready |= move.target.ready

    def _may_pass(self, sensor: Sensor) -> bool:
        extreme = min if sensor.relation.startswith("<") else max
        tasks = sum(extreme(place.holds for place in self.places[part]) for part in sensor.parts)
        return bool(RELATIONS[sensor.relation](tasks, sensor.bound))
