"""Preparing the results matrix (TR-14 8.2): each result is one or more weighted sums of state probabilities."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from emulator.areas import AreaFull, Areas
from qas_core.areas import ARITHMETIC, RESULTS_MATRIX
from qas_core.compilation.types import ready_grid
from qas_core.definition.flat import Counts, FlatNetwork, Whole
from qas_core.description import ResultSpec
from qas_core.results.matrix import ResultsIndex, ResultsTable
from qas_core.structures.arithmetic import ONE, ZERO, Arithmetic
from qas_core.structures.blocks import outline_lines
from qas_core.structures.events import COMPLETED, DROPPED, LOST, Counter
from qas_core.structures.matching import Matcher
from qas_core.structures.outline import MAX_ENTRIES, store_outline
from qas_core.structures.rectangles import Indices
from qas_core.structures.states import StateSpace

_MAX_COLUMNS = 65_535


class Columns(NamedTuple):
    """Some columns of Γ, element by element."""

    width: int
    rows: Indices
    columns: Indices
    weights: Indices  # lines of arithmetic


def prepare(areas: Areas, network: FlatNetwork, specs: Sequence[ResultSpec]) -> None:
    """Leave Γ for these specifications in the results matrix area, unless it is there already."""
    wanted = repr([(spec.kind, spec.element, spec.port, spec.span) for spec in specs]).encode()
    digest = int.from_bytes(hashlib.blake2b(wanted, digest_size=8).digest())
    if RESULTS_MATRIX in areas and areas[RESULTS_MATRIX].root(ResultsTable).specifications == digest:
        return
    areas.release(RESULTS_MATRIX)
    arithmetic = Arithmetic(areas[ARITHMETIC])
    weigher = Weigher(StateSpace(areas), network, arithmetic)
    found = [Columns(0, *[np.zeros(0, np.int64)] * 3)]
    width = entries = 0
    for spec in specs:
        columns = weigher.columns(spec)
        found.append(columns._replace(columns=columns.columns + width))
        width, entries = width + columns.width, entries + len(columns.rows)
        if width > _MAX_COLUMNS or entries > MAX_ENTRIES:
            raise AreaFull(RESULTS_MATRIX)
    widths, rows, places, weights = zip(*found, strict=True)
    lines = outline_lines(np.concatenate(weights), np.concatenate(rows), np.concatenate(places))
    try:
        values = arithmetic.evaluate()
        arithmetic.store(evaluated=True)
        area = areas.acquire(RESULTS_MATRIX, ResultsTable)
        table = area.root(ResultsTable)
        table.outline = store_outline(area, lines, values)
        if specs:
            table.index, table.result_count = area.new(ResultsIndex, len(specs)).address, len(specs)
            index = np.column_stack([np.cumsum(widths)[:-1], widths[1:]])
            areas.memory.write(table.index, index.astype(">u2").tobytes())
        table.specifications = digest
    except AreaFull:
        areas.release(RESULTS_MATRIX)
        raise


class Weigher:
    """Gives each state its weight in each kind of result (TR-14 table 8.1)."""

    def __init__(self, space: StateSpace, network: FlatNetwork, arithmetic: Arithmetic) -> None:
        self._space, self._network, self._arithmetic = space, network, arithmetic
        self._tallied: dict[Counter, list[tuple[int, int]]] = {}
        for number, event in enumerate(space.piece.autoevents):
            for counter, mean in event.tally:
                self._tallied.setdefault(counter, []).append((number, mean))

    def columns(self, spec: ResultSpec) -> Columns:
        whole = self._network.elements[spec.element]
        if spec.kind == "distribution":
            state, top = self.state(whole)
            return Columns(top + 1, np.arange(len(state)), state, np.full(len(state), ONE))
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
        held = self._mean(sum(self.on_states(part, self._network.parts[part].holds) for part in whole.parts))
        inflow = self.rate(sorted(inlets), less=[(part, DROPPED) for part in sorted({part for part, _ in inlets})])
        inflow = inflow._replace(columns=inflow.columns + 1)
        return Columns(2, *(np.concatenate(pair) for pair in zip(held[1:], inflow[1:], strict=True)))

    def state(self, whole: Whole) -> tuple[Counts, int]:
        """An element's state as results see it, in each of the network's states, and its top value."""
        state, top = np.zeros(len(self._space.states), np.int64), 0
        for index in whole.parts:
            part = self._network.parts[index]
            grid = part.holds if whole.composite else part.shows
            state += self.on_states(index, grid)
            top += int(grid[part.states].max())
        return state, top

    def on_states(self, part: int, grid: np.ndarray) -> np.ndarray:
        values: np.ndarray = grid[self._space.values(part, grid.ndim)]
        return values

    def rate(self, counters: Sequence[Counter], less: Sequence[Counter] = ()) -> Columns:
        """In each state, how often per unit of time the events that can happen there count something."""
        arithmetic, events = self._arithmetic, self._space.piece.autoevents
        means: dict[int, int] = {}
        for listed, operation in ((counters, arithmetic.add), (less, arithmetic.subtract)):
            for counter in listed:
                for number, mean in self._tallied.get(counter, ()):
                    means[number] = operation(means.get(number, ZERO), mean)
        counting = [number for number, mean in means.items() if mean != ZERO]
        weights = np.array([arithmetic.multiply(events[number].weight, means[number]) for number in counting], np.int64)
        rows, which = Matcher([events[number] for number in counting], self._tops)(self._space.states)
        return Columns(1, rows, np.zeros_like(rows), weights[which])

    @cached_property
    def _tops(self) -> np.ndarray:
        return self._space.piece.tops

    def _mean(self, values: np.ndarray | int) -> Columns:
        counts = np.asarray(values, np.int64)
        rows = np.flatnonzero(counts)
        lines = np.zeros(counts.max() + 1, np.int64)
        for value in np.flatnonzero(np.bincount(counts)).tolist():
            lines[value] = self._arithmetic.constant(value)
        return Columns(1, rows, np.zeros_like(rows), lines[counts[rows]])
