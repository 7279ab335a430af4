"""The columns of Γ (TR-14 eq. 8.1): forming them, storing them as an outline, and multiplying by them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emulator.areas import AreaFull, Areas
from emulator.memory import CoreError
from qas_core.areas import RESULTS_MATRIX
from qas_core.results.matrix import ResultsIndex, ResultsTable
from qas_core.structures.arithmetic import ONE, Arithmetic
from qas_core.structures.blocks import outline_lines
from qas_core.structures.events import Event
from qas_core.structures.matching import Matcher
from qas_core.structures.outline import MAX_ENTRIES, OutlineBlock, read_entries, store_outline
from qas_core.structures.rectangles import Indices
from qas_core.structures.states import StateSpace

_MAX_COLUMNS = 65_535


class Columns(NamedTuple):
    """One result's columns, element by element."""

    width: int
    rows: Indices
    columns: Indices
    weights: Indices  # lines of arithmetic


def distribution(values: Indices, top: int) -> Columns:
    """`values` has a whole number for each state."""
    return Columns(top + 1, np.arange(len(values)), values, np.full(len(values), ONE))


def mean(values: np.ndarray, arithmetic: Arithmetic) -> Columns:
    counts = np.asarray(values, np.int64)
    rows = np.flatnonzero(counts)
    lines = np.zeros(counts.max() + 1, np.int64)
    for value in np.flatnonzero(np.bincount(counts)).tolist():
        lines[value] = arithmetic.constant(value)
    return Columns(1, rows, np.zeros_like(rows), lines[counts[rows]])


def rates(events: Sequence[Event], space: StateSpace) -> Columns:
    """Each state has the weights of the events that can happen in it."""
    rows, which = Matcher(events, space.piece.tops)(space.states)
    return Columns(1, rows, np.zeros_like(rows), np.array([event.weight for event in events], np.int64)[which])


def store_columns(areas: Areas, arithmetic: Arithmetic, results: Iterable[Columns], digest: int) -> None:
    """Fill a new results matrix area. `digest` is kept there to tell what it is for."""
    found = [Columns(0, *[np.zeros(0, np.int64)] * 3)]
    width = entries = 0
    for columns in results:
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
        if count := len(widths) - 1:
            table.index, table.result_count = area.new(ResultsIndex, count).address, count
            index = np.column_stack([np.cumsum(widths)[:-1], widths[1:]])
            areas.memory.write(table.index, index.astype(">u2").tobytes())
        table.specifications = digest
    except AreaFull:
        areas.release(RESULTS_MATRIX)
        raise


def read_sums(areas: Areas, probabilities: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    """w = π Γ, from the outline in core, cut into each result's share."""
    table = areas[RESULTS_MATRIX].root(ResultsTable)
    index = np.frombuffer(areas.memory.read(table.index, 4 * table.result_count), ">u2").reshape(-1, 2).tolist()
    entries = read_entries(OutlineBlock(areas.memory, table.outline))
    if len(entries.rows) and not 0 <= entries.rows.min() <= entries.rows.max() < len(probabilities):
        raise CoreError("the results matrix does not fit the states")
    width = max((first + count for first, count in index), default=0)
    sums = np.bincount(entries.offsets, entries.values * probabilities[entries.rows], width).astype(np.float64)
    return [sums[first : first + count] for first, count in index]
