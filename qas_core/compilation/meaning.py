"""The meaning of connections (TR-14 5.2): where each is open, and which ports then pass a task.

Every kind comes to one form, a list of choices. That covers overflows and merges of any width, shared input ports,
forks, joins and `while` with no new algebra.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qas_core.compilation.types import condition_set, ready_grid, varying_places
from qas_core.definition.flat import FlatNetwork, Link, Mask, Quantity, Terminal
from qas_core.structures.pieces import Variable
from qas_core.structures.rectangles import RectangleSet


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

    def __init__(self, network: FlatNetwork, variables: tuple[Variable, ...], fixed: tuple[Variable, ...] = ()) -> None:
        self._fixed = {(variable.part, variable.place): variable.top for variable in fixed}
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

    def where(self, part: int, grid: Mask) -> RectangleSet:
        places = varying_places(self._parts[part])
        own = condition_set(grid, self._parts[part])
        for column, place in enumerate(places):
            if (part, place) not in self.axes:  # it has one value for ever, and a `while` may still ask for it
                value = self._fixed.get((part, place), 0)
                own = own[(own.low[:, column] <= value) & (value <= own.high[:, column])]
        where = self.anywhere[np.zeros(len(own), np.int64)]
        for column, place in enumerate(places):
            if (axis := self.axes.get((part, place))) is not None:
                where.low[:, axis], where.high[:, axis] = own.low[:, column], own.high[:, column]
        return where
