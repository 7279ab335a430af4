"""Preparing the results matrix (TR-14 8.2): each result is one or more weighted sums of state probabilities."""

import hashlib
from collections.abc import Sequence

import numpy as np

from emulator.areas import Areas
from qas_core.areas import ARITHMETIC, RESULTS_MATRIX
from qas_core.compilation.types import ready_grid
from qas_core.definition.flat import Counts, FlatNetwork, Whole
from qas_core.description import ResultSpec
from qas_core.results.columns import Columns, distribution, mean, rates, store_columns
from qas_core.results.matrix import ResultsTable
from qas_core.structures.arithmetic import ZERO, Arithmetic
from qas_core.structures.events import COMPLETED, DROPPED, LOST, Counter
from qas_core.structures.states import StateSpace


def prepare(areas: Areas, network: FlatNetwork, specs: Sequence[ResultSpec]) -> None:
    """Leave Γ for these specifications in the results matrix area, unless it is there already."""
    wanted = repr([(spec.kind, spec.element, spec.port, spec.span) for spec in specs]).encode()
    digest = int.from_bytes(hashlib.blake2b(wanted, digest_size=8).digest())
    if RESULTS_MATRIX in areas and areas[RESULTS_MATRIX].root(ResultsTable).specifications == digest:
        return
    areas.release(RESULTS_MATRIX)
    arithmetic = Arithmetic(areas[ARITHMETIC])
    weigher = Weigher(StateSpace(areas), network, arithmetic)
    store_columns(areas, arithmetic, map(weigher.columns, specs), digest)


class Weigher:
    """Gives each state its weight in each kind of result (TR-14 table 8.1)."""

    def __init__(self, space: StateSpace, network: FlatNetwork, arithmetic: Arithmetic) -> None:
        self.space, self._network, self._arithmetic = space, network, arithmetic
        self._tallied: dict[Counter, list[tuple[int, int]]] = {}
        for number, event in enumerate(space.piece.autoevents):
            for counter, count in event.tally:
                self._tallied.setdefault(counter, []).append((number, count))

    def columns(self, spec: ResultSpec) -> Columns:
        whole = self._network.elements[spec.element]
        if spec.kind == "distribution":
            return distribution(*self.state(whole))
        if spec.kind == "expectation":
            return self._mean(self.state(whole)[0])
        if spec.kind == "probability":
            (state, top), (low, high) = self.state(whole), spec.span or (0, 0)
            return self._mean((min(low, top + 1) <= state) & (state <= min(high, top)))
        if spec.kind == "endocondition":
            part, port = whole.ports[spec.port]
            return self._mean(self.on_states(part, ready_grid(self._network.parts[part], port)))
        if spec.kind == "flow":
            return self.rate([whole.ports[spec.port]])
        if spec.kind == "rate":
            return self.rate([(part, COMPLETED) for part in whole.parts])
        if spec.kind == "loss":
            return self.rate([(part, how) for part in whole.parts for how in (DROPPED, LOST)])
        # A wait is a function of two sums (eq. 8.2): the tasks inside, and the flow of those that come in and stay.
        inlets = {
            (part, port) for part, port in whole.ports.values() if not self._network.parts[part].ports[port].gives
        }
        held = self._mean(np.sum([self.on_states(part, self._network.parts[part].holds) for part in whole.parts], 0))
        inflow = self.rate(sorted(inlets), less=[(part, DROPPED) for part in sorted({part for part, _ in inlets})])
        inflow = inflow._replace(columns=inflow.columns + 1)
        return Columns(2, *(np.concatenate(pair) for pair in zip(held[1:], inflow[1:], strict=True)))

    def state(self, whole: Whole) -> tuple[Counts, int]:
        """An element's state as results see it, in each of the network's states, and its top value."""
        state, top = np.zeros(len(self.space.states), np.int64), 0
        for index in whole.parts:
            part = self._network.parts[index]
            grid = part.holds if whole.composite else part.shows
            state += self.on_states(index, grid)
            top += int(grid[part.states].max())
        return state, top

    def on_states(self, part: int, grid: np.ndarray) -> np.ndarray:
        values: np.ndarray = grid[self.space.values(part, grid.ndim)]
        return values

    def rate(self, counters: Sequence[Counter], less: Sequence[Counter] = ()) -> Columns:
        """In each state, how often per unit of time the events that can happen there count something."""
        arithmetic, events = self._arithmetic, self.space.piece.autoevents
        means: dict[int, int] = {}
        for listed, operation in ((counters, arithmetic.add), (less, arithmetic.subtract)):
            for counter in listed:
                for number, count in self._tallied.get(counter, ()):
                    means[number] = operation(means.get(number, ZERO), count)
        counting = [
            events[number]._replace(weight=arithmetic.multiply(events[number].weight, count))
            for number, count in means.items()
            if count != ZERO
        ]
        return rates(counting, self.space)

    def _mean(self, values: np.ndarray) -> Columns:
        return mean(values, self._arithmetic)
