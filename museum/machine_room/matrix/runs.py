"""The matrix as runs of equal entries. A run is TR-14's block: one block-line and its indexing-lines."""

import numpy as np

from emulator.areas import Areas
from emulator.layout import Record
from museum.machine_room.copies import compiled_copy
from museum.machine_room.snapshots import Snapshot
from museum.machine_room.worker import Steps
from museum.tracing.notation import variable_name
from qas_core.areas import TRANSITION_MATRIX
from qas_core.definition.flat import FlatNetwork
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.outline import (
    BLOCK_LINE,
    INDEXING_LINE,
    VALUE_LINE,
    OutlineBlock,
    ValueEntry,
    read_entries,
)
from qas_core.structures.rectangles import Indices
from qas_core.structures.states import StateSpace

# Compressed sparse rows: a double and a 32-bit column for each entry, and a 32-bit start for each row and the end.
_SPARSE_ENTRY, _SPARSE_ROW = 12, 4


class Runs:
    """`rows`, `columns` and `values` have the entries run by run, with states counted from 0."""

    def __init__(self, areas: Areas, network: FlatNetwork) -> None:
        table = areas[TRANSITION_MATRIX].root(MatrixTable)
        outline = OutlineBlock(areas.memory, table.outline)
        self.size = table.states
        self._space = StateSpace(areas)
        self._names = [variable_name(variable, network) for variable in self._space.piece.variables]
        self._lines = outline.targets(OutlineBlock.lines)
        self._codes = np.frombuffer(areas.memory.read(outline.codes, outline.code_count), np.uint8)
        self._block_lines = np.flatnonzero(self._codes == BLOCK_LINE)
        self._value_lines = np.flatnonzero(self._codes == VALUE_LINE)
        entries = read_entries(outline)
        order = np.argsort(entries.block_lines * self.size + entries.rows)
        self.rows, self.values = entries.rows[order], entries.values[order]
        self.columns = (self.rows + entries.offsets[order]) & 0xFFFF
        self._firsts = np.append(np.searchsorted(entries.block_lines[order], self._block_lines), len(order))
        self.line_count = outline.line_count
        self.outline_bytes = 4 * outline.line_count + outline.code_count + ValueEntry.size * outline.value_count
        self.places = len(np.unique(self.rows * self.size + self.columns))
        self.sparse_bytes = _SPARSE_ENTRY * self.places + _SPARSE_ROW * (self.size + 1)

    def __len__(self) -> int:
        return len(self._block_lines)

    def entries(self, run: int) -> slice:
        return slice(int(self._firsts[run]), int(self._firsts[run + 1]))

    def run_of(self, entry: int) -> int:
        return int(np.searchsorted(self._firsts, entry, "right")) - 1

    def nearest(self, row: float, column: float) -> int:
        return int(np.argmin((self.rows - row) ** 2 + (self.columns - column) ** 2))

    def lines(self, run: int, with_value: bool) -> list[Record]:
        """Its value-line comes first if that stands just before it, or is asked for."""
        first = end = int(self._block_lines[run])
        while self._codes[end + 1] == INDEXING_LINE:
            end += 1
        value = int(self._value_lines[np.searchsorted(self._value_lines, first) - 1])
        numbers = [value] * (with_value or value == first - 1) + list(range(first, end + 1))
        return [self._lines[0].item(number) for number in numbers]

    def change(self, entry: int) -> str:
        """What the move does to the elements."""
        states: Indices = self._space.states[[self.rows[entry], self.columns[entry]]].astype(np.int64)
        moves = zip(self._names, *states.tolist(), strict=True)
        return ", ".join(f"{name} {old} → {new}" for name, old, new in moves if old != new)


def runs(snapshot: Snapshot) -> Steps[Runs]:
    return Runs(*(yield from compiled_copy(snapshot)))
