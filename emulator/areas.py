"""The supervisor's table of areas (TR-14 section 2), and the storage of each area.

An area has segments of its own, divided into extents. An extent is a region under the free-core manager, or one
block too long for a region. The first area shares segment 0 with the tables.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from emulator.fields import Address, Byte, Chars, Code, Half, Pointer, RingHead, Spare
from emulator.freecore import CATEGORIES, MAX_WORDS, Region, header_words
from emulator.grades import reconstructed
from emulator.layout import HEAD_MARK, Record
from emulator.memory import PAGE, PAGE_TABLES, SEGMENT, SEGMENTS, TABLES_END, Addresses, CoreError, Memory

R = TypeVar("R", bound=Record)

AREA_TABLE = 0x200
AREA_ENTRIES = 16
EXTENT_TABLE = 0x300
LONGEST_REGION_BLOCK = 200_000  # bytes
_FIRST_USER_SEGMENT = 5


class AreaEntry(Record):
    """A line of the supervisor's area table."""

    source = reconstructed("TR-14 section 2 names the table but not its form")
    name = Chars(8, "the area's name; all zero bytes in a free line")
    root = Pointer("the area's own table of special pointers")
    segments = Half("one bit for each segment that the area holds; the top bit is segment 0")
    spare = Spare(16)


class ExtentEntry(Record):
    """A line of the extent table: some consecutive pages of one area."""

    source = reconstructed("TR-14 Appendix A allows an area any number of regions")
    area = Byte("line of the area table, from 1; 0 in a free line")
    start = Address("the first byte")
    kind = Code("what the pages hold", ("a free-core region", "one long block"))
    spare = Spare(8)
    pages = Half("how many pages")


EXTENT_ENTRIES = (PAGE_TABLES - EXTENT_TABLE) // ExtentEntry.size


class AreaFull(Exception):
    def __init__(self, area: str) -> None:
        super().__init__(f"the {area} area of the 360's 16 MB of virtual memory is full")


class Extent(NamedTuple):
    entry: int
    start: int
    length: int
    region: Region | None


class Area:
    """Blocks are measured in bytes here, and rounded up to words."""

    def __init__(self, memory: Memory, number: int) -> None:
        self.memory, self.number = memory, number
        self.entry = AreaEntry(memory, AREA_TABLE + (number - 1) * AreaEntry.size)
        self.name = self.entry.name
        self.extents = [self._load_extent(address) for address in _extent_lines(memory, number)]

    @property
    def segments(self) -> list[int]:
        held = self.entry.segments
        return [segment for segment in range(SEGMENTS) if held & 0x8000 >> segment]

    def root(self, layout: type[R]) -> R:
        return layout(self.memory, self.entry.root)

    def new(self, layout: type[R], count: int = 0) -> R:
        """A record with `count` items in its tail: all zero, but for that count and its empty rings."""
        length = layout.length_for(count)
        record = layout(self.memory, self.get(length, layout.alignment), count)
        self.memory.write(record.address, bytes(length))
        if layout.tail and layout.tail.count:
            setattr(record, layout.tail.count, count)
        for field in layout.fields:
            if isinstance(field, RingHead):
                head = record.address + field.word_offset
                self.memory.set_word(head, HEAD_MARK | head)
        return record

    def destroy(self, record: Record) -> None:
        """Free a record and all that it owns. Take it out of other records' rings first."""
        for part in list(record.owned()):
            self.destroy(part)
        self.free(record.address, record.block_length)

    def get(self, length: int, alignment: int = 4) -> int:
        """A block that may hold anything. With `alignment` 8 it starts on a doubleword, as long floats must."""
        words = max(1, (length + 3) >> 2)
        if length > LONGEST_REGION_BLOCK:
            return self._extend(length, region=False).start
        if alignment == 4:
            return self._get_words(words)
        address = self._get_words(words + 1)
        self.free(address if address % 8 else address + 4 * words, 4)
        return address + address % 8

    def free(self, address: int, length: int) -> None:
        for extent in self.extents:
            if extent.start <= address < extent.start + extent.length:
                if extent.region:
                    extent.region.free(address, max(1, (length + 3) >> 2))
                else:
                    self._forget(extent)
                return
        raise CoreError(f"the block at {address:06X} is not in the {self.name} area")

    def get_many(self, length: int, many: int, alignment: int = 4) -> Addresses:
        """Many blocks of one size, cut from a few long ones, as TR-14 5.3 advises to spare the manager."""
        addresses = np.empty(many, np.int64)
        most = max(1, 32_000 // length)
        for first in range(0, many, most):
            run = min(most, many - first)
            addresses[first : first + run] = self.get(run * length, alignment) + length * np.arange(run)
        return addresses

    def free_many(self, addresses: Addresses, lengths: Addresses) -> None:
        """Free blocks of a region each, neighbours in one call."""
        if not len(addresses):
            return
        order = np.argsort(addresses)
        starts, ends = addresses[order], (addresses + lengths)[order]
        apart = starts[1:] != ends[:-1]
        for start, end in zip(starts[np.r_[True, apart]].tolist(), ends[np.r_[apart, True]].tolist(), strict=True):
            self.free(start, end - start)

    def used(self) -> int:
        """The bytes in blocks that have been got and not freed."""
        total = 0
        for extent in self.extents:
            total += extent.length
            if region := extent.region:
                free = sum(size for category in range(CATEGORIES) for _, size in region.free_blocks(category))
                total -= 4 * (free + header_words(region.words))
        return total

    def clear(self) -> None:
        for extent in list(self.extents):
            self._forget(extent)
        self.memory.write(self.entry.address, bytes(AreaEntry.size))

    def _get_words(self, words: int) -> int:
        for extent in reversed(self.extents):
            if extent.region and (address := extent.region.get(words)) is not None:
                return address
        # Regions double in size, so that a small network makes a small image.
        size = max(PAGE // 4, min(MAX_WORDS, sum(extent.length for extent in self.extents if extent.region) // 4))
        while size - header_words(size) < words:
            size = min(MAX_WORDS, 2 * size)
        self._extend(4 * size, region=True)
        return self._get_words(words)

    def _extend(self, length: int, *, region: bool) -> Extent:
        pages = -(-length // PAGE)
        line = next(_extent_lines(self.memory, 0), None)
        start = self._find_room(pages * PAGE, may_cross=not region)
        if line is None or start is None:
            raise AreaFull(self.name)
        end = start + pages * PAGE
        for segment in range(start // SEGMENT, -(-end // SEGMENT)):
            self.entry.segments |= 0x8000 >> segment
            self.memory.resize_segment(segment, min(SEGMENT, end - segment * SEGMENT) // PAGE)
        entry = ExtentEntry(self.memory, line)
        entry.area, entry.start, entry.kind, entry.pages = self.number, start, int(not region), pages
        extent = self._load_extent(line)
        if extent.region:
            extent.region.alloc()
        self.extents = sorted([*self.extents, extent])
        return extent

    def _find_room(self, length: int, *, may_cross: bool) -> int | None:
        """After the last page of a segment of our own if possible, running on into free ones; or else in free ones."""
        own = self.segments
        for segment in [*own, *range(_FIRST_USER_SEGMENT, SEGMENTS), *range(1, _FIRST_USER_SEGMENT)]:
            if segment in own or not self.memory.pages(segment):
                start = segment * SEGMENT + self.memory.pages(segment) * PAGE
                further = range(segment + 1, -(-(start + length) // SEGMENT))
                if all(may_cross and other < SEGMENTS and not self.memory.pages(other) for other in further):
                    return start
        return None

    def _forget(self, extent: Extent) -> None:
        """Drop an extent, and give back the pages that then lie above all that are left."""
        self.memory.write(extent.entry, bytes(ExtentEntry.size))
        self.extents.remove(extent)
        for segment in range(extent.start // SEGMENT, -(-(extent.start + extent.length) // SEGMENT)):
            pages = self._floor(segment) // PAGE
            self.memory.resize_segment(segment, pages)
            if not pages:
                self.entry.segments &= ~(0x8000 >> segment)

    def _floor(self, segment: int) -> int:
        """How many bytes of a segment are still needed."""
        base = segment * SEGMENT
        ends = [extent.start + extent.length - base for extent in self.extents if extent.start < base + SEGMENT]
        return min(SEGMENT, max([0 if segment else TABLES_END, *ends]))

    def _load_extent(self, line: int) -> Extent:
        entry = ExtentEntry(self.memory, line)
        start, length = entry.start, entry.pages * PAGE
        return Extent(line, start, length, None if entry.kind else Region(self.memory, start, length // 4))


class Areas:
    """The area table. All that it knows is read from core, so it may be built afresh over a restored memory."""

    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        in_use = (number for number in range(1, AREA_ENTRIES + 1) if self._entry(number).name)
        self._areas = {area.name: area for area in (Area(memory, number) for number in in_use)}

    def __iter__(self) -> Iterator[Area]:
        return iter(sorted(self._areas.values(), key=lambda area: area.number))

    def __contains__(self, name: str) -> bool:
        return name in self._areas

    def __getitem__(self, name: str) -> Area:
        if name not in self._areas:
            raise CoreError(f"there is no {name} area")
        return self._areas[name]

    def acquire(self, name: str, root: type[Record]) -> Area:
        """A new area with an empty `root` record. One of the same name is released first."""
        self.release(name)
        number = next(number for number in range(1, AREA_ENTRIES + 1) if not self._entry(number).name)
        entry = self._entry(number)
        entry.name, entry.segments = name, 0x8000 if number == 1 else 0
        area = self._areas[name] = Area(self.memory, number)
        try:
            entry.root = area.new(root).address
        except AreaFull:
            self.release(name)
            raise
        return area

    def release(self, *names: str) -> None:
        """Give back the segments of those areas that exist."""
        for name in names:
            if name in self._areas:
                self._areas.pop(name).clear()

    def _entry(self, number: int) -> AreaEntry:
        return AreaEntry(self.memory, AREA_TABLE + (number - 1) * AreaEntry.size)


def _extent_lines(memory: Memory, area: int) -> Iterator[int]:
    owners = memory.read(EXTENT_TABLE, EXTENT_ENTRIES * ExtentEntry.size)[:: ExtentEntry.size]
    return (EXTENT_TABLE + line * ExtentEntry.size for line, owner in enumerate(owners) if owner == area)
