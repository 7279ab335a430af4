"""The meaning of connections (TR-14 5.2): where each is open, and which ports then pass a task.

Every kind comes to one form, a list of choices. That covers overflows and merges of any width, shared input ports,
forks, joins and `while` with no new algebra.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qas_core.compilation.limits import TooIntricate
from qas_core.compilation.types import grid_set, ready_grid, varying_places
from qas_core.definition.flat import FlatNetwork, Link, Mask, Quantity, Sensor, Terminal
from qas_core.structures.pieces import Variable
from qas_core.structures.rectangles import RectangleSet

_MAX_SENSOR_RECTANGLES = 60_000
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


class Choice(NamedTuple):
    """Where every one of `needs` is ready and no earlier choice is open, one of `moves` is drawn by its odds.

    A move lists the ports that pass a task, in the order in which they do.
    """

    needs: tuple[Terminal, ...]
    moves: tuple[tuple[Quantity | None, tuple[Terminal, ...]], ...]


def choices(link: Link) -> Iterator[Choice]:
    ends = (*link.givers, *link.takers)
    if link.kind == "random":
        drawn = (taker for taker in link.takers if taker.odds and taker.odds.value)
        needs = tuple({(end.part, end.port): end for end in ends}.values())
        yield Choice(needs, tuple((taker.odds, (*link.givers, taker)) for taker in drawn))
    elif link.kind in ("overflow", "merge"):
        for pair in ((giver, taker) for giver in link.givers for taker in link.takers):
            yield Choice(pair, ((None, pair),))
    else:
        yield Choice(ends, ((None, ends),))


class Conditions:
    """Sets in the dimensions `variables` that depend on only a few parts."""

    def __init__(self, network: FlatNetwork, variables: tuple[Variable, ...]) -> None:
        self._parts = network.parts
        self.axes = {(variable.part, variable.place): axis for axis, variable in enumerate(variables)}
        self.tops = np.array([variable.top for variable in variables], np.int16)
        self.anywhere = RectangleSet.box(self.tops)

    def ready(self, needs: tuple[Terminal, ...]) -> RectangleSet:
        tasks: Counter[tuple[int, int]] = Counter()
        for end in needs:
            tasks[end.part, end.port] += end.tasks
        where = self.anywhere
        for (part, port), count in tasks.items():
            where &= self.where(part, ready_grid(self._parts[part], port, count))
        return where

    def unready(self, end: Terminal) -> RectangleSet:
        part = self._parts[end.part]
        return self.where(end.part, part.states & ~ready_grid(part, end.port))

    def unsensed(self, sensor: Sensor | None) -> RectangleSet:
        return self.sensed(sensor._replace(relation=_OPPOSITE[sensor.relation])) if sensor else self.anywhere[:0]

    def sensed(self, sensor: Sensor | None) -> RectangleSet:
        """Where the tasks in some parts meet a `while` test."""
        if sensor is None:
            return self.anywhere
        # Every test is `total <= most`, with the tasks counted as negative for > and >=.
        sign = 1 if sensor.relation.startswith("<") else -1
        most = math.floor(sign * sensor.bound) if sensor.relation.endswith("=") else math.ceil(sign * sensor.bound) - 1
        terms = [(part, sign * times * self._parts[part].holds) for part, times in Counter(sensor.parts).items()]
        values = [np.unique(grid[self._parts[part].states]).tolist() for part, grid in terms]
        known: dict[tuple[int, int], RectangleSet] = {}

        def at_most(first: int, allowed: int) -> RectangleSet:
            if allowed >= sum(each[-1] for each in values[first:]):
                return self.anywhere
            if allowed < sum(each[0] for each in values[first:]):
                return self.anywhere[:0]
            part, grid = terms[first]
            if first == len(terms) - 1:
                return self.where(part, grid <= allowed)
            if (first, allowed) not in known:
                rests = ((value, at_most(first + 1, allowed - value)) for value in values[first])
                slices = [self.where(part, grid == value) & rest for value, rest in rests if rest]
                known[first, allowed] = RectangleSet.stack(slices).rejoined()
                if len(known[first, allowed]) > _MAX_SENSOR_RECTANGLES:
                    raise TooIntricate
            return known[first, allowed]

        return at_most(0, most)

    def where(self, part: int, grid: Mask) -> RectangleSet:
        places = varying_places(self._parts[part])
        own = grid_set(grid, places)
        where = self.anywhere[np.zeros(len(own), np.int64)]
        for column, place in enumerate(places):
            if (axis := self.axes.get((part, place))) is not None:
                where.low[:, axis], where.high[:, axis] = own.low[:, column], own.high[:, column]
        return where
