"""The states that meet a `while` test (TR-21's contents sensing), and those that fail it."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from qas_core.compilation.meaning import Conditions
from qas_core.definition.flat import Counts, FlatNetwork, Mask, Sensor
from qas_core.structures.pieces import Variable
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.states import States


class Split(NamedTuple):
    met: RectangleSet
    failed: RectangleSet


class TooManyRectangles(Exception):
    pass


class Inequality:
    """Every test is `total <= most`, with the tasks counted as negative for > and >=."""

    def __init__(self, sensor: Sensor, network: FlatNetwork) -> None:
        sign = 1 if sensor.relation.startswith("<") else -1
        bound = sign * sensor.bound
        self._most = math.floor(bound) if sensor.relation.endswith("=") else math.ceil(bound) - 1
        self._terms = {part: sign * times * network.parts[part].holds for part, times in Counter(sensor.parts).items()}
        self._parts = network.parts

    def met_in(self, states: States, variables: tuple[Variable, ...]) -> Mask:
        columns = {variable[:2]: column for column, variable in enumerate(variables)}
        total = np.zeros(len(states), np.int64)
        for part, grid in self._terms.items():
            total += grid[tuple(states[:, columns[part, n]] if (part, n) in columns else 0 for n in range(grid.ndim))]
        return total <= self._most

    def split(self, conditions: Conditions, most_rectangles: int) -> Split:
        """Of all states. A long sum cuts across the rectangles, and soon needs very many."""
        opposite = {part: -grid for part, grid in self._terms.items()}
        return Split(
            self._at_most(self._terms, self._most, conditions, most_rectangles),
            self._at_most(opposite, -self._most - 1, conditions, most_rectangles),
        )

    def split_of(self, states: States, variables: tuple[Variable, ...], conditions: Conditions) -> Split:
        """Of only those states that agree with one of `states` in the parts that are sensed."""
        columns = [n for n, each in enumerate(variables) if each.part in self._terms and each[:2] in conditions.axes]
        axes = [conditions.axes[variables[column][:2]] for column in columns]
        met = self.met_in(states, variables)

        def widened(chosen: Mask) -> RectangleSet:
            narrow = RectangleSet.of_points(np.unique(states[chosen][:, columns], axis=0))
            where = conditions.anywhere[np.zeros(len(narrow), np.int64)]
            where.low[:, axes], where.high[:, axes] = narrow.low, narrow.high
            return where

        return Split(widened(met), widened(~met))

    def _at_most(
        self, terms: dict[int, Counts], most: int, conditions: Conditions, most_rectangles: int
    ) -> RectangleSet:
        listed = list(terms.items())
        values = [np.unique(grid[self._parts[part].states]).tolist() for part, grid in listed]
        known: dict[tuple[int, int], RectangleSet] = {}

        def rest(first: int, allowed: int) -> RectangleSet:
            if allowed >= sum(each[-1] for each in values[first:]):
                return conditions.anywhere
            if allowed < sum(each[0] for each in values[first:]):
                return conditions.anywhere[:0]
            part, grid = listed[first]
            if first == len(listed) - 1:
                return conditions.where(part, grid <= allowed)
            if (first, allowed) not in known:
                tails = ((value, rest(first + 1, allowed - value)) for value in values[first])
                slices = [conditions.where(part, grid == value) & tail for value, tail in tails if tail]
                known[first, allowed] = RectangleSet.stack([conditions.anywhere[:0], *slices]).rejoined()
                if len(known[first, allowed]) > most_rectangles:
                    raise TooManyRectangles
            return known[first, allowed]

        return rest(0, most)
