"""Events (TR-14 eqs. 4.1, 4.4, 5.22), loaded and in core.

An event's condition is kept apart from the state set: the states meant are those in both. TR-14 stores the
intersection (eq. 5.8), which repeats the state set's rectangles in every event.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from emulator.areas import Area
from emulator.fields import Address, Bits, Byte, Code, Half, RingHead, RingLink, SetHead, Word
from emulator.grades import documented, modern_aid, reconstructed
from emulator.layout import Record, Tail
from emulator.memory import Addresses, CoreError
from qas_core.structures.bulk import Loader, store_rings
from qas_core.structures.rectangles import Bounds, RectangleSet
from qas_core.structures.sets import SET_HEAD, load_sets, store_sets

FAULTS = ("none", "tasks move for ever in no time", "a port that was ready is no longer")
SOUND, ENDLESS, WITHDRAWN = range(len(FAULTS))

# What a tally counts, besides the tasks through the port of that number.
INNER_PORT = 0x4000  # added to a port's number, for a connection inside a sub-network
COMPLETED, DROPPED, LOST = 0x8000, 0x8001, 0x8002

Counter = tuple[int, int]  # a part, and what is counted there
Tally = tuple[tuple[Counter, int], ...]


class Event(NamedTuple):
    """`weight` (a rate or a probability) and the tally's mean counts are lines of the arithmetic table.

    An event with a `fault` leads nowhere. It stands so that the network can be refused if the event can happen.
    """

    where: RectangleSet
    increment: Bounds
    weight: int
    tally: Tally = ()
    fault: int = SOUND


class IncrementByte(Record):
    """The change in one state variable."""

    source = documented("TR-14 4.6")
    change = Byte("added modulo 256, so FF is -1", reconstructed("TR-14 4.6 does not say how a sign is kept"))


class IncrementBlock(Record):
    """An increment g: n bytes, rounded to words."""

    source = IncrementByte.source
    tail = Tail("one byte for each dimension", IncrementByte)


class TallyBlock(Record):
    """Something that an event counts, from which flows are found without the second compilation of TR-14 8.2."""

    source = modern_aid("in place of TR-14 8.2's two ways to a flow rate")
    ring = RingLink("the event's next tally")
    part = Half("the element, counting from 0 with sub-networks opened out")
    counted = Half("tasks through this port (plus 4000 inside a sub-network); 8000 completions; 8001, 8002 losses")
    mean = Word("the line of arithmetic for how many, on average")


class EventBlock(Record):
    """An autoevent, exoevent or spontaneous event: where it can happen, what it changes, and how likely it is."""

    source = reconstructed("TR-14 4.2 to 4.4; figure 4.1 is lost")
    ring = RingLink("the next event of the set")
    dimension = Byte("how many state variables", SET_HEAD)
    condition = SetHead("b, the states in which it can happen", "RectangleBlock", SET_HEAD, count="dimension")
    increment_dimension = Byte("how many state variables", IncrementByte.source)
    increment = Address("g, the change", "IncrementBlock", IncrementByte.source, owns=True, count="dimension")
    fault = Code("why the event must never happen", FAULTS, modern_aid("TR-14 5.4 assumes one transfer at most"))
    weight = Bits(24, "the line of arithmetic for its rate or probability")
    tally = RingHead("what it counts", "TallyBlock", TallyBlock.source)


def store_events(area: Area, heads: Addresses | Sequence[int], event_sets: Sequence[Sequence[Event]]) -> None:
    """Store each set of events as a ring at its head. All have one dimension."""
    events = [event for event_set in event_sets for event in event_set]
    dimension = events[0].where.dimension if events else 1
    changes = IncrementBlock.pack(len(events), dimension)
    changes[:, :dimension] = np.array([event.increment for event in events], np.int16).reshape(-1, dimension)
    increments = area.get_many(changes.shape[1], len(events))
    area.memory.scatter(increments, changes)
    rows = EventBlock.pack(
        len(events),
        increment_dimension=dimension,
        increment=increments,
        fault=np.array([event.fault for event in events]),
        weight=np.array([event.weight for event in events]),
    )
    blocks = store_rings(area, heads, [len(event_set) for event_set in event_sets], rows)
    store_sets(area, blocks + EventBlock.dimension.offset, [event.where for event in events])
    entries = np.array([(*counter, mean) for event in events for counter, mean in event.tally]).reshape(-1, 3)
    rows = TallyBlock.pack(len(entries), part=entries[:, 0], counted=entries[:, 1], mean=entries[:, 2])
    store_rings(area, blocks + EventBlock.tally.offset, [len(event.tally) for event in events], rows)


def load_events(loader: Loader, heads: Addresses | Sequence[int], dimension: int) -> list[list[Event]]:
    blocks, rows, shares = loader.rings(heads, EventBlock.size)
    conditions = load_sets(loader, blocks + EventBlock.dimension.offset, dimension)
    if not all(conditions):
        raise CoreError("an event has no condition")
    changes = loader.blocks(EventBlock.column(rows, "increment"), IncrementBlock.length_for(dimension))
    # A byte leaves the sign open. Any state in which the event can happen settles it, since the target is a byte too.
    corners = np.array([where.low[0] for where in conditions], np.int16).reshape(-1, dimension)
    increments = (corners + changes[:, :dimension]) % 256 - corners
    _, tally_rows, tally_shares = loader.rings(blocks + EventBlock.tally.offset, TallyBlock.size)
    parts, counted, means = (TallyBlock.column(tally_rows, name).tolist() for name in ("part", "counted", "mean"))
    entries = tuple(zip(zip(parts, counted, strict=True), means, strict=True))
    weights, faults = (EventBlock.column(rows, name).tolist() for name in ("weight", "fault"))
    events = list(map(Event, conditions, increments, weights, [entries[share] for share in tally_shares], faults))
    return [events[share] for share in shares]
