"""The working network area: the copy of the network that the compiler takes apart (TR-14 section 5)."""

from collections.abc import Iterable, Sequence

import numpy as np

from emulator.areas import Area
from emulator.fields import Address, Bits, Byte, Code, Half, Pointer, RingHead, RingLink, SetHead, Spare
from emulator.grades import documented, modern_aid, reconstructed
from emulator.layout import HEAD_MARK, Record, Tail
from qas_core.structures.bulk import Loader, as_words, store_rings
from qas_core.structures.events import Event, load_events, store_events
from qas_core.structures.pieces import Piece, load_piece, store_piece
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.rings import Ring
from qas_core.structures.sets import SET_HEAD, load_sets, store_sets

STEPS = ("collect", "absorb", "consolidate", "trim")
SCOUTING = ("no", "yes", "yes, but it gave up")
_, SCOUTED, SCOUT_GAVE_UP = range(len(SCOUTING))
SHAPE = modern_aid("tells a new rate, which needs no compiling, from a new network (TR-14 9.3)")
_TAU_LINE = documented("TR-14 4.4")


class WorkingElement(Record):
    """An element that the compiler has yet to collect into another."""

    source = reconstructed("TR-14 5.1; figures 5.4 to 5.6 are lost")
    ring = RingLink("the next element")
    type_number = Byte("a named type, numbered in order of use; 00 for a literal type", _TAU_LINE)
    literal = Address("the literal type", "TypeBlock", _TAU_LINE, owns=True)
    part = Half("the element that it began as, counting from 0 with sub-networks opened out")
    spare = Spare(16)


class WorkingConnection(Record):
    """A connection yet to be absorbed. Connections that share an input port count as one."""

    source = reconstructed("TR-14 5.3; figures 5.8, 5.9 and 5.11 are lost")
    ring = RingLink("the next to be absorbed")
    turn = Half("its place in the order of absorption, from 0")
    spare = Spare(16)
    spontaneous = RingHead("Θ, the spontaneous events, while it is being absorbed", "EventBlock")
    dimension = Byte("how many state variables; 80 while there is no set", SET_HEAD)
    no_event = SetHead("the states in which it moves no task (eq. 5.30)", "RectangleBlock", SET_HEAD, count="dimension")


class WorkingSymbol(Record):
    """Where one of the original elements is now."""

    source = reconstructed("TR-14 3.4 and 6.3")
    holder = Pointer("the element that it has been collected into", "WorkingElement")


class WorkingSymbolTable(Record):
    """The working network's symbol table."""

    source = WorkingSymbol.source
    tail = Tail("one pointer for each original element", WorkingSymbol)


class WorkingNetwork(Record):
    """The root of the working network area."""

    source = reconstructed("TR-14 section 5; figure 5.2 is lost")
    elements = RingHead("E, the elements", "WorkingElement")
    connections = RingHead("C, the connections, in the order of absorption", "WorkingConnection")
    symbols = Pointer("the symbol table", "WorkingSymbolTable", owns=True, count="part_count")
    part_count = Half("how many elements there were at first")
    next_step = Code("what is to be done next for the first connection", STEPS)
    scouted = Code("whether the algebra has needed the scout", SCOUTING, modern_aid("prunes impossible events"))
    shape = Bits(64, "a digest of all but the values of rates and odds", SHAPE)


class Workspace:
    """The operations on the working network's rings."""

    def __init__(self, area: Area) -> None:
        self.area = area
        self.root = area.root(WorkingNetwork)
        self.elements = Ring(self.root, WorkingNetwork.elements, WorkingElement)
        self.connections = Ring(self.root, WorkingNetwork.connections, WorkingConnection)
        self._loaded = Loader(area.memory)

    def fill(self, type_numbers: Sequence[int], connections: int) -> None:
        parts = len(type_numbers)
        rows = WorkingElement.pack(parts, type_number=np.array(type_numbers), part=np.arange(parts))
        blocks = store_rings(self.area, [self.elements.head], [parts], rows)
        self.root.symbols, self.root.part_count = self.area.new(WorkingSymbolTable, parts).address, parts
        self.area.memory.write(self.root.symbols, as_words(blocks).tobytes())
        for turn in reversed(range(connections)):
            connection = self.area.new(WorkingConnection)
            connection.turn = turn
            self.connections.insert(connection)

    def holders(self, parts: Iterable[int]) -> list[WorkingElement]:
        """The elements that now stand for these parts, each once."""
        memory, table = self.area.memory, self.root.symbols
        return [WorkingElement(memory, at) for at in dict.fromkeys(memory.word(table + 4 * part) for part in parts)]

    def load(self, element: WorkingElement) -> Piece:
        return load_piece(self._loaded, element.literal)

    def forget(self) -> None:
        """Leave in core what has been loaded so far."""
        self._loaded = Loader(self.area.memory)

    def put(self, element: WorkingElement, piece: Piece) -> None:
        """Give an element a literal type, in place of all that has been loaded."""
        self._loaded.free(self.area)
        element.type_number, element.literal = 0, store_piece(self.area, piece)

    def put_spontaneous(self, events: list[Event], no_event: RectangleSet) -> None:
        """Hang Θ on the connection that is being absorbed."""
        connection = self.connections.first().address
        store_events(self.area, [connection + WorkingConnection.spontaneous.offset], [events])
        store_sets(self.area, [connection + WorkingConnection.dimension.offset], [no_event])

    def spontaneous(self, dimension: int) -> tuple[list[Event], RectangleSet]:
        connection = self.connections.first().address
        (events,) = load_events(self._loaded, [connection + WorkingConnection.spontaneous.offset], dimension)
        (no_event,) = load_sets(self._loaded, [connection + WorkingConnection.dimension.offset], dimension)
        return events, no_event

    def clear_spontaneous(self) -> None:
        """Empty the rings of Θ, whose blocks `put` has freed."""
        connection = self.connections.first().address
        for field in (WorkingConnection.spontaneous, WorkingConnection.no_event):
            head = connection + field.word_offset
            self.area.memory.set_word(head, HEAD_MARK | head)

    def merge(self, survivor: WorkingElement, others: Sequence[WorkingElement]) -> None:
        """Destroy elements whose types have been replaced, and let `survivor` stand for them."""
        table = np.frombuffer(self.area.memory.read(self.root.symbols, 4 * self.root.part_count), ">u4").copy()
        for element in others:
            table[table == element.address] = survivor.address
            self.elements.extract(element)
            self.area.free(element.address, element.size)
        self.area.memory.write(self.root.symbols, table.tobytes())
