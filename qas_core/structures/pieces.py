"""An element of literal type (TR-14 4.4), loaded and in core. As the compiler goes on, one stands for many."""

from typing import NamedTuple

import numpy as np

from emulator.areas import Area
from emulator.fields import Byte, Code, Half, RingHead, RingLink, SetHead
from emulator.grades import modern_aid, reconstructed
from emulator.layout import Record
from emulator.memory import CoreError
from qas_core.structures.bulk import Loader, store_rings
from qas_core.structures.events import Event, load_events, store_events
from qas_core.structures.rectangles import Bounds, RectangleSet
from qas_core.structures.sets import SET_HEAD, load_sets, store_sets

LAPSE = 0xFFFF  # the hidden port at which an arrival is lost or a service restarts
PortName = tuple[int, int]  # a part, and its port


class Variable(NamedTuple):
    part: int
    place: int  # among the part's own variables
    top: int


class Piece(NamedTuple):
    """A variable that can take only one value has no dimension. It is in `fixed`, unless the value is 0.

    Each `start` event has one state and the probability of starting there.
    """

    variables: tuple[Variable, ...]
    states: RectangleSet
    autoevents: list[Event]
    start: list[Event]
    exoevents: dict[PortName, list[Event]]
    fixed: tuple[Variable, ...] = ()

    @property
    def tops(self) -> Bounds:
        return np.array([variable.top for variable in self.variables], np.int16)


class StateVariable(Record):
    """Says whose state a dimension is. The ring is in the order of the dimensions."""

    source = reconstructed("TR-14 6.3 names the ring; figure 6.3 is lost")
    ring = RingLink("the next variable")
    part = Half("the element, counting from 0 with sub-networks opened out")
    place = Half("which of the element's variables")
    top = Half("its highest value")
    role = Code("whether it has a dimension", ("varies", "is always at its highest value"))
    spare = Byte("unused")


class OpenPort(Record):
    """A port that no absorbed connection has taken yet."""

    source = reconstructed("TR-14 4.3; figure 4.1 is lost")
    ring = RingLink("the next port")
    part = Half("the element, counting from 0 with sub-networks opened out")
    port = Half("which of the element's ports; FFFF for what lapses when nothing can move")
    exoevents = RingHead("Z(p), what a task passing here does", "EventBlock")


class TypeBlock(Record):
    """A literal type: the state set, autoevents and exoevents of eq. 4.9."""

    source = reconstructed("TR-14 4.4; figure 4.1 is lost")
    dimension = Byte("how many state variables", SET_HEAD)
    states = SetHead("S, the state set", "RectangleBlock", SET_HEAD, count="dimension")
    autoevents = RingHead("what happens by itself", "EventBlock")
    ports = RingHead("the ports, with their exoevents", "OpenPort")
    variables = RingHead("whose state each dimension is", "StateVariable")
    start = RingHead("the states in which it may start", "EventBlock", modern_aid("TR-14 has no start state"))


def store_piece(area: Area, piece: Piece) -> int:
    """The address of a new type block."""
    block = area.get(TypeBlock.size)
    store_sets(area, [block], [piece.states])
    variables = np.array([*piece.variables, *piece.fixed])
    rows = StateVariable.pack(
        len(variables),
        part=variables[:, 0],
        place=variables[:, 1],
        top=variables[:, 2],
        role=np.arange(len(variables)) >= len(piece.variables),
    )
    store_rings(area, [block + TypeBlock.variables.offset], [len(rows)], rows)
    names = np.array(list(piece.exoevents)).reshape(-1, 2)
    rows = OpenPort.pack(len(names), part=names[:, 0], port=names[:, 1])
    ports = store_rings(area, [block + TypeBlock.ports.offset], [len(rows)], rows)
    store_events(area, _event_heads(block, ports.tolist()), [piece.autoevents, piece.start, *piece.exoevents.values()])
    return block


def load_piece(loader: Loader, block: int) -> Piece:
    dimension = int(loader.blocks(np.array([block]), TypeBlock.size)[0, TypeBlock.dimension.offset])
    _, rows, _ = loader.rings([block + TypeBlock.variables.offset], StateVariable.size)
    variables = tuple(map(Variable, *(StateVariable.column(rows, name).tolist() for name in Variable._fields)))
    if len(variables) < dimension:
        raise CoreError(f"the type block at {block:06X} has fewer variables than dimensions")
    ports, rows, _ = loader.rings([block + TypeBlock.ports.offset], OpenPort.size)
    names = zip(OpenPort.column(rows, "part").tolist(), OpenPort.column(rows, "port").tolist(), strict=True)
    autoevents, start, *exoevents = load_events(loader, _event_heads(block, ports.tolist()), dimension)
    (states,) = load_sets(loader, [block], dimension)
    by_port = dict(zip(names, exoevents, strict=True))
    return Piece(variables[:dimension], states, autoevents, start, by_port, variables[dimension:])


def _event_heads(block: int, ports: list[int]) -> list[int]:
    own = [block + TypeBlock.autoevents.offset, block + TypeBlock.start.offset]
    return own + [port + OpenPort.exoevents.offset for port in ports]
