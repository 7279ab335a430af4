"""Each part of a network as a small machine, whose states and moves are looked up in its rules when first met."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Protocol

from qas_core.definition.flat import Part, Rule

State = tuple[int, ...]


class Gauge(Protocol):
    def change(self, tasks: int, now: float) -> None:
        """The station's tasks have just risen or fallen by `tasks`."""


class Place:
    """One state of one station."""

    __slots__ = ("holds", "met", "moves", "rate", "ready", "shows", "state", "time")

    def __init__(self, part: Part, state: State, ready: int) -> None:
        self.state = state
        self.ready = ready  # a bit for each of the station's needs that this state meets
        self.shows, self.holds = int(part.shows[state]), int(part.holds[state])
        self.rate = math.fsum(rule.weight.value for rule in part.autoevents if rule.where[state])
        self.moves: list[Choice | None] = [None] * (len(part.ports) + 2)
        self.time = 0.0  # spent here in the present stretch
        self.met = False  # time has been spent here in an earlier one


class Move:
    """One rule, applied in one state."""

    __slots__ = ("count", "earlier", "flips", "gauged", "retimes", "rule", "target", "wakes")

    def __init__(self, station: "Station", source: Place, rule: Rule, timed: bool) -> None:
        self.rule = rule
        self.target = station.place_of(tuple(a + b for a, b in zip(source.state, rule.increment, strict=True)))
        self.flips = source.ready ^ self.target.ready
        gained = self.target.holds - source.holds
        self.gauged = gained if station.gauges else 0
        self.retimes = timed or source.rate != self.target.rate
        self.wakes = station.sensed_by if gained else 0  # the groups of links that may now be able to move
        for bit, groups in station.needed_by.items():
            if bit & self.flips & self.target.ready:
                self.wakes |= groups
        self.count = self.earlier = 0  # in all, and before the present stretch of time


class Choice:
    """The moves that may follow one action. `bounds` cut the unit interval by their odds, and is empty if sure."""

    __slots__ = ("bounds", "moves")

    def __init__(self, moves: list[Move]) -> None:
        self.moves = moves
        self.bounds = cut_points([move.rule.weight.value for move in moves])


def cut_points(weights: Sequence[float]) -> list[float]:
    total = math.fsum(weights)
    return [running / total for running in accumulate(weights[:-1])]


class Station:
    """Its actions are numbered: first a task through each port, then `lapse`, then `autoevent`."""

    def __init__(self, part: Part, number: int) -> None:
        self.part, self.number = part, number
        self.lapse, self.autoevent = len(part.ports), len(part.ports) + 1
        self.rules = (*(port.rules for port in part.ports), part.lapses, part.autoevents)
        self.needs: dict[tuple[int, int], int] = {}  # (action, times in a row): its bit
        self.needed_by: dict[int, int] = {}  # a need's bit: the groups of links that have that need
        self.sensed_by = 0
        self.gauges: list[Gauge] = []
        self.places: dict[State, Place] = {}
        self.known: list[tuple[int, Choice]] = []  # by action, all the choices that have been looked up
        self.place: Place
        self.since = 0.0
        self.due = math.inf

    def place_of(self, state: State) -> Place:
        if state not in self.places:
            ready = sum(bit for (action, times), bit in self.needs.items() if self.can(state, action, times))
            self.places[state] = Place(self.part, state, ready)
        return self.places[state]

    def choice(self, place: Place, action: int) -> Choice:
        choice = place.moves[action]
        if choice is None:
            rules = [rule for rule in self.rules[action] if rule.where[place.state]]
            choice = Choice([Move(self, place, rule, action == self.autoevent) for rule in rules])
            place.moves[action] = choice
            self.known.append((action, choice))
        return choice

    def can(self, state: State, action: int, times: int = 1) -> bool:
        states = {state}
        for _ in range(times):
            applying = [(each, [rule for rule in self.rules[action] if rule.where[each]]) for each in states]
            if not all(rules for _, rules in applying):
                return False
            states = {
                tuple(a + b for a, b in zip(each, rule.increment, strict=True))
                for each, rules in applying
                for rule in rules
            }
        return True
