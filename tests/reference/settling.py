"""The settling rule, followed word for word, with every random draw weighed by its odds."""

import operator
from collections import Counter
from typing import NamedTuple

import numpy as np

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Endless(Exception):
    """The network can reach a state in which it never settles."""


class TooLarge(Exception):
    """The network has more states than the caller will wait for."""


class Outcome(NamedTuple):
    states: dict  # state: probability
    moved: Counter  # (element, "in" | "out" | "lost"): mean number of tasks


def mix(weighted_outcomes):
    states, moved = Counter(), Counter()
    for weight, outcome in weighted_outcomes:
        for state, probability in outcome.states.items():
            states[state] += weight * probability
        for port, count in outcome.moved.items():
            moved[port] += weight * count
    return Outcome(states, moved)


def then(outcome, action, *arguments):
    after = mix((probability, action(state, *arguments)) for state, probability in outcome.states.items())
    after.moved.update(outcome.moved)
    return after


def changed(state, index, value):
    return (*state[:index], value, *state[index + 1 :])


def group_by_shared_ports(connections):
    groups = []
    for number, connection in enumerate(connections):
        ports = {taker for taker, _ in connection.takers}
        sharing = [group for group in groups if any(t in ports for n in group for t, _ in connections[n].takers)]
        groups = [group for group in groups if group not in sharing]
        groups.append(sorted([number, *(n for group in sharing for n in group)]))
    return [[connections[number] for number in group] for group in sorted(groups)]


class Settler:
    def __init__(self, network, limit):
        self.elements = network.elements
        self.groups = group_by_shared_ports(network.connections)
        self.limit = limit
        self.known = {}

    def settle_fully(self, state):
        return then(self.settle(state, len(self.groups)), self._lapse)

    def settle(self, start, before):
        """Settle the groups ahead of number `before`."""
        if (start, before) not in self.known:
            transfers, waiting = {}, [start]
            while waiting:
                state = waiting.pop()
                if state not in transfers:
                    transfers[state] = self._first_transfer(state, before)
                    waiting.extend(transfers[state].states if transfers[state] else ())
                if len(transfers) > self.limit:
                    raise TooLarge
            self.known[start, before] = _sum_all_paths(start, transfers)
        return self.known[start, before]

    def _first_transfer(self, state, before):
        for place, group in enumerate(self.groups[:before]):
            for connection in group:
                if ways := self._ways(connection, state):
                    return mix((odds, self._transfer(state, place, *ends)) for odds, *ends in ways if odds > 0)
        return None

    def _ways(self, connection, state):
        """What the connection would do now: a list of (odds, givers, takers), with one entry for each task."""
        kind, givers, takers, test = connection
        if test:
            sensed, relation, bound = test
            if not RELATIONS[relation](sum(self.elements[e].inside(state[e]) for e in sensed), bound):
                return []
        leaving = [e for e, count in givers for _ in range(int(count))]
        entering = [e for e, count in takers for _ in range(1 if kind == "random" else int(count))]
        together = kind in ("fork", "join", "sync")
        ready = [e for e in leaving if self.elements[e].can_give(state[e], leaving.count(e) if together else 1)]
        willing = [e for e in entering if self.elements[e].can_take(state[e], entering.count(e) if together else 1)]
        if together:
            return [(1, leaving, entering)] if (ready, willing) == (leaving, entering) else []
        if kind == "random":
            return [(odds, ready, [e]) for e, odds in takers] if ready and willing == entering else []
        return [(1, ready[:1], willing[:1])] if ready and willing else []

    def _transfer(self, state, place, givers, takers):
        outcome = Outcome({state: 1.0}, Counter())
        for giver in givers:
            outcome = then(then(outcome, self._leave, giver), self.settle, place)
        for taker in takers:
            outcome = then(then(outcome, self._enter, taker), self.settle, place)
        return outcome

    def _leave(self, state, e):
        return Outcome({changed(state, e, self.elements[e].give(state[e])): 1.0}, Counter([(e, "out")]))

    def _enter(self, state, e):
        moved = [(e, "in"), (e, "lost" if self.elements[e].loses(state[e]) else "kept")]
        return Outcome({changed(state, e, self.elements[e].take(state[e])): 1.0}, Counter(moved))

    def _lapse(self, state):
        after = tuple(element.lapse(value) for element, value in zip(self.elements, state, strict=True))
        lost = [(e, "lost") for e, element in enumerate(self.elements) if after[e] != state[e] and not element.serves]
        return Outcome({after: 1.0}, Counter(lost))


def _sum_all_paths(start, transfers):
    """Where a walk through `transfers` ends. It may go round cycles, so count the mean visits to each state."""
    if transfers[start] is None:
        return Outcome({start: 1.0}, Counter())
    unsettled = [state for state, transfer in transfers.items() if transfer]
    can_end = {state for state, transfer in transfers.items() if not transfer}
    while more := {s for s in unsettled if s not in can_end and not can_end.isdisjoint(transfers[s].states)}:
        can_end |= more
    if len(can_end) < len(transfers):
        raise Endless
    number = {state: n for n, state in enumerate(unsettled)}
    equations = np.eye(len(unsettled))
    for state in unsettled:
        for target, probability in transfers[state].states.items():
            if target in number:
                equations[number[target], number[state]] -= probability
    visits = np.linalg.solve(equations, np.eye(len(unsettled))[number[start]])
    total = mix((float(visits[number[state]]), transfers[state]) for state in unsettled)
    return Outcome({state: p for state, p in total.states.items() if state not in number}, total.moved)
