"""Accounting for every byte of one area. Nothing in core is trusted, so damage gives faults and never a hang."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from emulator.areas import Area, Extent
from emulator.fields import Code, Pointer, RingHead
from emulator.freecore import MAX_WORDS
from emulator.layout import Record
from emulator.memory import ADDRESS_MASK, PAGE, SEGMENT, TABLES_END, CoreError
from emulator.tables import low_core_tables
from qas_core.audit.blocks import Block, Fault, Kind, pointers_in
from qas_core.audit.free_core import survey_region
from qas_core.audit.roots import ROOTS


class Survey(NamedTuple):
    blocks: list[Block]  # by address; they tile the area's pages unless there is an overlap
    walked: list[Block]  # the records, each before those that it owns
    faults: list[Fault]


def survey(area: Area) -> Survey:
    return _Surveyor(area).survey()


class _Surveyor:
    def __init__(self, area: Area) -> None:
        self._area, self._memory, self._name = area, area.memory, area.name
        self._spans = [(each * SEGMENT, each * SEGMENT + self._memory.pages(each) * PAGE) for each in area.segments]
        self._blocks: list[Block] = []
        self._faults: list[Fault] = []
        self._records: dict[int, Record] = {}
        self._extents = [extent for extent in area.extents if self._is_sound(extent)]

    def survey(self) -> Survey:
        if 0 in self._area.segments:
            for table in low_core_tables(self._memory):
                self._blocks.append(Block(table.address, table.block_length, Kind.TABLE, self._name, table))
        for extent in self._extents:
            for found in survey_region(extent.region, self._name) if extent.region else ():
                if isinstance(found, Block):
                    self._blocks.append(found)
                else:
                    self._faults.append(found)
        if self._name in ROOTS:
            self._walk(self._area.root(ROOTS[self._name]))
        else:
            self._fault("damage", self._area.entry.address, "QAS has no area of this name")
        for record in self._records.values():
            self._check_references(record)
        blocks = sorted([*self._blocks, *self._gaps()], key=lambda block: block.address)
        return Survey(blocks, [block for block in self._blocks if block.kind is Kind.RECORD], self._faults)

    def _is_sound(self, extent: Extent) -> bool:
        pages = range(extent.start, extent.start + extent.length, PAGE)
        ours = all(any(start <= page < end for start, end in self._spans) for page in pages)
        fits = not extent.region or extent.region.words <= MAX_WORDS
        if ours and fits and extent.length and extent.start % PAGE == 0 and extent.start >= TABLES_END:
            return True
        self._fault("wild pointer", extent.entry, f"an extent at {extent.start:06X} is not in the area's pages")
        return False

    def _walk(self, root: Record) -> None:
        """Depth first, each record's own blocks in the order of its fields."""
        waiting = [(root, self._area.entry.address, "root")]
        while waiting:
            record, owner, via = waiting.pop()
            if self._admit(record, owner, via):
                owned = [
                    (target, record.address, field.name)
                    for holder, field in pointers_in(record)
                    if field.owns
                    for target in self._targets(holder, field)
                ]
                waiting += reversed(owned)

    def _admit(self, record: Record, owner: int, via: str) -> bool:
        name, address = type(record).__name__, record.address
        if address in self._records:
            self._fault("overlap", address, f"`{via}` of the record at {owner:06X} leads to a block that has an owner")
            return False
        extent = self._extent_at(address)
        room = extent.start + extent.length - address if extent else 0
        if address % 4 or room < max(4, record.size) or room < record.block_length:
            self._fault("wild pointer", owner, f"`{via}` leads to {address:06X}, where the area has no such {name}")
            return False
        self._records[address] = record
        self._blocks.append(Block(address, max(4, record.block_length), Kind.RECORD, self._name, record, owner, via))
        return True

    def _targets(self, holder: Record, field: Pointer) -> list[Record]:
        place = holder.address + field.offset
        try:
            if isinstance(field, RingHead):
                head = self._memory.word(holder.address + field.word_offset)
                if head <= ADDRESS_MASK or not head & ADDRESS_MASK:
                    raise CoreError("its head is not the head of a ring")
            return holder.targets(field)
        except CoreError as error:
            self._fault("broken ring", place, f"`{field.name}` of the {type(holder).__name__}: {error}")
            return []

    def _check_references(self, record: Record) -> None:
        """A pointer that owns nothing must still lead to a record of the right kind."""
        for field in record.fields:
            if isinstance(field, Code) and field.raw(record) >= len(field.names):
                self._fault("damage", record.address + field.offset, f"`{field.name}` holds a code with no meaning")
        for holder, field in pointers_in(record):
            if not isinstance(field, RingHead) and field.raw(holder) > ADDRESS_MASK:
                self._fault("wild pointer", holder.address + field.offset, f"`{field.name}` has more than 24 bits")
            if field.owns:
                continue
            if field.to:
                targets = self._targets(holder, field)
                wild = [each.address for each in targets if type(self._records.get(each.address)) is not type(each)]
            else:
                target = field.decode(field.raw(holder))
                wild = [target] if target and not self._extent_at(target) else []
            for address in wild[:1]:
                text = f"`{field.name}` leads to {address:06X}, where there is no {field.to or 'record'}"
                self._fault("wild pointer", holder.address + field.offset, text)

    def _gaps(self) -> Iterator[Block]:
        """What no block covers. Bytes that two cover are a fault."""
        edges = [edge for extent in self._extents for edge in (extent.start, extent.start + extent.length)]
        blocks = sorted(self._blocks, key=lambda block: block.address)
        covered, place = 0, 0
        for start, end in self._spans:
            covered = max(covered, start)
            while place < len(blocks) and (block := blocks[place]).address < end:
                if block.address < covered:
                    self._fault("overlap", block.address, f"this {block.kind.value} block starts inside another")
                elif block.address > covered:
                    yield from self._uncovered(covered, block.address, edges)
                covered, place = max(covered, block.end), place + 1
            yield from self._uncovered(covered, end, edges)

    def _uncovered(self, start: int, end: int, edges: list[int]) -> Iterator[Block]:
        if start >= end:
            return
        cuts = sorted({start, end, *(edge for edge in edges if start < edge < end)})
        for first, last in pairwise(cuts):
            extent = self._extent_at(first)
            # A long block leaves part of its last page unused.
            leaked = extent and (extent.region or extent.start not in self._records or last - first >= PAGE)
            if leaked:
                self._fault("leak", first, f"{last - first} bytes are neither free nor part of any record")
            yield Block(first, last - first, Kind.LEAKED if leaked else Kind.UNUSED, self._name)

    def _extent_at(self, address: int) -> Extent | None:
        return next((each for each in self._extents if each.start <= address < each.start + each.length), None)

    def _fault(self, kind: str, address: int, text: str) -> None:
        self._faults.append(Fault(kind, self._name, address, text))
