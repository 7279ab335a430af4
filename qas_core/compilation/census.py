"""Which states are worth considering while compiling. This is a modern aid.

TR-14 keeps every population of a closed network, and with them events that need more tasks than there are, such as
each chain of blocking. Those grow much faster than the states that can be reached. Where no task can enter a network,
we count its tasks and drop whatever needs more.
"""

import numpy as np
from numpy.typing import NDArray

from qas_core.compilation.plan import leaders
from qas_core.definition.flat import Counts, FlatNetwork, Mask, Part, Rule
from qas_core.structures.pieces import Variable
from qas_core.structures.rectangles import RectangleSet


class Census:
    def __init__(self, network: FlatNetwork) -> None:
        joined = [(link.givers[0].part, end.part) for link in network.links for end in (*link.givers, *link.takers)]
        self._leader = leaders(len(network.parts), joined)
        self._population = dict.fromkeys(self._leader, 0)
        self._least: dict[int, list[Counts]] = {}
        for link in network.links:
            given, taken = (sum(end.tasks for end in ends) for ends in (link.givers, link.takers))
            if link.kind in ("fork", "join", "sync") and taken > given:
                self._population.pop(self._leader[link.givers[0].part], None)
        for index, (part, leader) in enumerate(zip(network.parts, self._leader, strict=True)):
            if leader not in self._population:
                continue
            if _makes_no_tasks(part) and (least := _least_tasks(part)):
                self._population[leader] += int(part.holds[part.start])
                self._least[index] = least
            else:
                del self._population[leader]

    def limit(self, variables: tuple[Variable, ...]) -> "Limit | None":
        """The limit on the tasks in those of these variables that lie in closed networks."""
        closed = {self._leader[variable.part] for variable in variables} & self._population.keys()
        if not closed:
            return None
        least = np.zeros((len(variables), 256), np.int32)
        for axis, (part, place, top) in enumerate(variables):
            if self._leader[part] in closed:
                least[axis, : top + 1] = self._least[part][place]
        return Limit(least, sum(self._population[leader] for leader in closed))


class Limit:
    def __init__(self, least: NDArray[np.int32], population: int) -> None:
        self._least, self._population = least, population

    def allows(self, rectangles: RectangleSet) -> Mask:
        """Which rectangles may have a state with few enough tasks."""
        allowed: Mask = self._least[np.arange(len(self._least)), rectangles.low].sum(1) <= self._population
        return allowed


class Sieve:
    """Keeps the rectangles of a condition that have a state of the state set, with few enough tasks."""

    def __init__(self, states: RectangleSet, limit: Limit | None) -> None:
        self._states, self._limit = states, limit

    def __call__(self, rectangles: RectangleSet) -> Mask:
        kept = np.zeros(len(rectangles), bool)
        rows = max(1, 2_000_000 // max(1, self._states.low.size))
        for first in range(0, len(rectangles), rows):
            some = rectangles[first : first + rows]
            ours, theirs = some.overlaps(self._states)
            if self._limit:
                ours = ours[self._limit.allows(some.common(self._states, ours, theirs))]
            kept[first + ours] = True
        return kept


def _makes_no_tasks(part: Part) -> bool:
    def gains_at_most(rules: tuple[Rule, ...], most: int) -> bool:
        for rule in rules:
            before = np.argwhere(rule.where & part.states)
            if (part.holds[tuple((before + rule.increment).T)] - part.holds[tuple(before.T)] > most).any():
                return False
        return True

    return gains_at_most(part.autoevents + part.lapses, 0) and all(
        gains_at_most(port.rules, -1 if port.gives else 1) for port in part.ports
    )


def _least_tasks(part: Part) -> list[Counts] | None:
    """For each variable, the fewest tasks that it stands for at each value or above. None if they do not add up."""
    dimension = part.holds.ndim
    axes = [part.holds[(0,) * place + (slice(None),) + (0,) * (dimension - place - 1)] for place in range(dimension)]
    if part.holds.min() < 0 or (sum(np.ix_(*axes)) > part.holds)[part.states].any():
        return None
    return [np.minimum.accumulate(tasks[::-1])[::-1] for tasks in axes]
