"""The state area: the states that the network can reach, and the number of each (TR-14 6.1, 6.3)."""

import numpy as np
from numpy.typing import NDArray

from emulator.areas import Areas
from emulator.fields import Bits, Half, Pointer, Word
from emulator.grades import documented, modern_aid, reconstructed
from emulator.layout import Record, Tail
from emulator.memory import CoreError
from qas_core.areas import STATE_MAPPING
from qas_core.structures.bulk import Loader
from qas_core.structures.pieces import Piece, load_piece, store_piece
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.working import SHAPE

MAX_STATES = 65_535
States = NDArray[np.uint8]


class MappingEntry(Record):
    """One δ of eqs. 6.3 to 6.6."""

    source = documented("TR-14 6.1")
    delta = Half("the states before this rectangle, or the step in state number for one dimension")


class MappingArray(Record):
    """The state mapping: n + 1 halfwords for each rectangle of the state set, in the order of its ring."""

    source = MappingEntry.source
    tail = Tail("δ0, then δ1 to δn, rectangle by rectangle", MappingEntry)


class StateTable(Record):
    """The root of the state area."""

    source = reconstructed("TR-14 6.3; figure 6.3 is lost")
    network = Pointer(
        "the one element that is left: its state set, its variables, and its autoevents for finding flows",
        "TypeBlock",
        owns=True,
    )
    mapping = Pointer("the state mapping", "MappingArray", owns=True, count="mapping_length")
    mapping_length = Word("how many halfwords the mapping has")
    state_count = Word("how many states", modern_aid("only those that the start can reach are kept"))
    shape = Bits(64, "a digest of all but the values of rates and odds", SHAPE)


class StateSpace:
    """The state area, loaded. Row k of `states` is the state that the outline numbers k + 1."""

    def __init__(self, areas: Areas) -> None:
        table = areas[STATE_MAPPING].root(StateTable)
        self.piece = load_piece(Loader(areas.memory), table.network)
        rectangles = self.piece.states
        deltas = np.frombuffer(areas.memory.read(table.mapping, 2 * table.mapping_length), ">u2")
        if not np.array_equal(deltas, mapping_array(rectangles).ravel()) or table.state_count > MAX_STATES:
            raise CoreError("the state mapping does not fit the state set")
        self.states = _expand(rectangles, deltas.reshape(len(rectangles), -1).astype(np.int32), table.state_count)

    def values(self, part: int, variables: int) -> tuple[States, ...]:
        """Each of a part's variables in every state: an index into the part's grids."""
        columns = [np.zeros(len(self.states), np.uint8)] * variables
        for axis, variable in enumerate(self.piece.variables):
            if variable.part == part:
                columns[variable.place] = self.states[:, axis]
        for variable in self.piece.fixed:
            if variable.part == part:
                columns[variable.place] = np.full(len(self.states), variable.top, np.uint8)
        return tuple(columns)


def store_states(areas: Areas, piece: Piece, shape: int) -> None:
    area = areas.acquire(STATE_MAPPING, StateTable)
    table = area.root(StateTable)
    deltas = mapping_array(piece.states)
    table.mapping, table.mapping_length = area.new(MappingArray, deltas.size).address, deltas.size
    areas.memory.write(table.mapping, deltas.astype(">u2").tobytes())
    table.state_count = int((piece.states.high - piece.states.low + 1).prod(1, np.int64).sum())
    table.network, table.shape = store_piece(area, piece), shape


def read_states(areas: Areas) -> tuple[list[tuple[int, int]], States]:
    """The (part, variable) of each column, and one row for each state. A variable that is always 0 has no column."""
    space = StateSpace(areas)
    fixed = np.array([variable.top for variable in space.piece.fixed], np.uint8)
    names = [(variable.part, variable.place) for variable in (*space.piece.variables, *space.piece.fixed)]
    return names, np.hstack([space.states, np.broadcast_to(fixed, (len(space.states), len(fixed)))])


def mapping_array(rectangles: RectangleSet) -> NDArray[np.int64]:
    """δ of eqs. 6.3 to 6.6, one row for each rectangle."""
    products = np.cumprod(rectangles.high - rectangles.low + 1, axis=1, dtype=np.int64)
    sizes = products[:, -1]
    return np.column_stack([np.cumsum(sizes) - sizes, np.ones_like(sizes), products[:, :-1]])


def _expand(rectangles: RectangleSet, deltas: NDArray[np.int32], count: int) -> States:
    """Eq. 6.7 backwards, for every state number."""
    owner = np.searchsorted(deltas[:, 0], np.arange(count), "right") - 1
    rest = np.arange(count, dtype=np.int32) - deltas[owner, 0]
    states = rectangles.low[owner].astype(np.uint8, order="F")
    for axis in np.flatnonzero((rectangles.high > rectangles.low).any(0))[::-1]:
        steps, rest = np.divmod(rest, deltas[owner, axis + 1])
        states[:, axis] += steps.astype(np.uint8)
    return states
