"""A map of all of core: which block holds any address, what leads where, and what is wrong."""

from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

from emulator.areas import Area, Areas
from emulator.freecore import FreeSize
from emulator.layout import Record
from emulator.memory import SEGMENT, CoreError, Memory
from qas_core.areas import NETWORK
from qas_core.audit.blocks import Block, Fault, Kind
from qas_core.audit.faults import find_faults
from qas_core.audit.survey import Survey, survey
from qas_core.compilation.plan import plan
from qas_core.definition.flat import FlatNetwork
from qas_core.definition.flatten import flatten
from qas_core.errors import Refusal
from qas_core.generation.loading import load_description
from qas_core.generation.network import Network


class Location(NamedTuple):
    """`record` is the innermost that has the byte: the block's own, or number `item` of its tail."""

    block: Block
    record: Record | None
    item: int | None = None


class Atlas:
    """Core as it is now. Each area is surveyed when it is first asked about, so make a new atlas after any change."""

    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.areas = Areas(memory)
        self._surveys: dict[str, Survey] = {}
        self._owned: dict[str, dict[int, list[Block]]] = {}

    @cached_property
    def flat(self) -> FlatNetwork | None:
        """The network as the compiler numbers it, if it is complete."""
        try:
            return flatten(load_description(self.areas))
        except (Refusal, CoreError, LookupError):  # the last, where a damaged network has ports that its types lack
            return None

    @cached_property
    def turns(self) -> list[str]:
        """What the compiler absorbs, in order and in words."""
        return [turn.describe(self.flat) for turn in plan(self.flat)] if self.flat else []

    def blocks(self, area: str) -> list[Block]:
        """Every byte of an area, in order."""
        return self._survey(area).blocks

    def area_at(self, address: int) -> Area | None:
        return next((area for area in self.areas if address // SEGMENT in area.segments), None)

    def block_at(self, address: int) -> Block | None:
        area = self.area_at(address)
        blocks = self.blocks(area.name) if area else []
        place = bisect_right(blocks, address, key=lambda block: block.address) - 1
        return blocks[place] if place >= 0 and address < blocks[place].end else None

    def locate(self, address: int) -> Location | None:
        block = self.block_at(address)
        if block is None:
            return None
        record, offset = block.record, address - block.address
        if record is None or offset < record.size:
            return Location(block, record)
        if block.kind is Kind.FREE:
            is_size = offset // 4 in (1, block.length // 4 - 1)
            return Location(block, FreeSize(self.memory, address & ~3) if is_size else None)
        index = (offset - record.size) // record.tail.item.size if record.tail else 0
        return Location(block, record.item(index), index) if index < record.item_count else Location(block, record)

    def root(self, area: str) -> Block | None:
        return self.block_at(self.areas[area].entry.root)

    def owned_by(self, block: Block) -> list[Block]:
        """The blocks that are freed with this one, in the order of its fields and rings."""
        if block.area not in self._owned:
            owned = self._owned[block.area] = {}
            for each in self._survey(block.area).walked:
                owned.setdefault(each.owner, []).append(each)
        return self._owned[block.area].get(block.address, [])

    def element(self, name: str | int) -> Block | None:
        """The block of the element with this name, or this number. Raises CoreError in a damaged network."""
        if NETWORK not in self.areas:
            return None
        network = Network(self.areas)
        record = network.elements.find(name) if isinstance(name, int) else network.element_names.find(name)
        return self.block_at(record.address) if record else None

    def faults(self) -> list[Fault]:
        """Empty when every byte is exactly one record's or free, and every ring and pointer is sound."""
        return find_faults(self.areas, (self._survey(area.name) for area in self.areas))

    def _survey(self, area: str) -> Survey:
        if area not in self._surveys:
            self._surveys[area] = survey(self.areas[area])
        return self._surveys[area]
