"""The 360/67's core and its virtual memory: 24-bit addresses, with the segment and page tables held in core.

A segment's pages sit in consecutive frames, so one origin and one length stand for its whole page table. Like the
machine's associative registers, those copies are loaded from the tables and never say anything else.
"""

import struct
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PAGE = 1 << 12
SEGMENT = 1 << 20
SEGMENTS = 16
PAGES_PER_SEGMENT = SEGMENT // PAGE
ADDRESS_MASK = 0xFFFFFF

# Segment 0 holds the tables, and its virtual addresses are its real ones.
SEGMENT_TABLE = 0x100
PAGE_TABLES = 0x1000
PAGE_TABLE_SIZE = 2 * PAGES_PER_SEGMENT
TABLES_END = PAGE_TABLES + SEGMENTS * PAGE_TABLE_SIZE
SEGMENT_UNAVAILABLE = 0x1
PAGE_UNAVAILABLE = 0x8

Addresses = NDArray[np.int64]
_WORD = struct.Struct(">I")


class CoreError(Exception):
    """What is in core makes no sense: a wild pointer, a broken ring, a damaged table."""


class Translation(NamedTuple):
    """Each step of the translation of one virtual address."""

    segment: int
    page: int
    byte: int
    segment_entry_address: int
    segment_entry: int
    page_entry_address: int
    page_entry: int
    real: int


class Memory:
    def __init__(self, frames: Mapping[int, bytes] | None = None) -> None:
        """A machine just switched on, or one whose core holds `frames` (as `Memory.frames` gave them)."""
        self._array = np.zeros(SEGMENTS * SEGMENT, np.uint8)
        self.core = self._array.data  # real core, by real address
        self._origins = [0] * SEGMENTS
        self._lengths = [0] * SEGMENTS
        if frames is None:
            for segment in range(SEGMENTS):
                self._write_tables(segment, 0, 0)
            self._write_tables(0, 0, TABLES_END // PAGE)
        else:
            for frame, contents in frames.items():
                self.core[frame * PAGE : (frame + 1) * PAGE] = contents
        for segment in range(SEGMENTS):
            self._load_registers(segment)

    def frames(self) -> Iterator[tuple[int, bytes]]:
        """The number and contents of every frame in use."""
        for origin, length in sorted(zip(self._origins, self._lengths, strict=True)):
            for real in range(origin, origin + length, PAGE):
                yield real // PAGE, bytes(self.core[real : real + PAGE])

    def copy(self) -> "Memory":
        return Memory(dict(self.frames()))

    def pages(self, segment: int) -> int:
        return self._lengths[segment] // PAGE

    def resize_segment(self, segment: int, pages: int) -> None:
        """Give a segment its first `pages` pages. Pages that it gives up are cleared."""
        origin, length = self._origins[segment], self._lengths[segment]
        if not length:
            taken = {start for start, used in zip(self._origins, self._lengths, strict=True) if used}
            origin = next(start for start in range(0, SEGMENTS * SEGMENT, SEGMENT) if start not in taken)
        self._array[origin + pages * PAGE : origin + length] = 0
        self._write_tables(segment, origin // PAGE, pages)
        self._load_registers(segment)

    def translate(self, address: int) -> Translation:
        """Walk the tables in core, as the machine does when no associative register knows the page."""
        segment, page, byte = address >> 20 & 0xF, address >> 12 & 0xFF, address & 0xFFF
        segment_entry_address = SEGMENT_TABLE + 4 * segment
        segment_entry = _WORD.unpack_from(self.core, segment_entry_address)[0]
        if segment_entry & SEGMENT_UNAVAILABLE:
            raise CoreError(f"address {address:06X} is in segment {segment:X}, which is not in use")
        page_entry_address = (segment_entry & ADDRESS_MASK) + 2 * page
        page_entry = int.from_bytes(self.core[page_entry_address : page_entry_address + 2])
        if page > segment_entry >> 24 or page_entry & PAGE_UNAVAILABLE:
            raise CoreError(f"address {address:06X} is in a page that is not in use")
        real = (page_entry >> 4) * PAGE + byte
        return Translation(
            segment, page, byte, segment_entry_address, segment_entry, page_entry_address, page_entry, real
        )

    def word(self, address: int) -> int:
        value: int = _WORD.unpack_from(self.core, self._real(address, 4))[0]
        return value

    def set_word(self, address: int, value: int) -> None:
        _WORD.pack_into(self.core, self._real(address, 4), value)

    def unsigned(self, address: int, length: int) -> int:
        """The big-endian number in `length` bytes: 1 for a byte, 2 for a halfword, 3 for an address."""
        real = self._real(address, length)
        return int.from_bytes(self.core[real : real + length])

    def set_unsigned(self, address: int, length: int, value: int) -> None:
        real = self._real(address, length)
        self.core[real : real + length] = value.to_bytes(length)

    def read(self, address: int, length: int) -> bytes:
        return b"".join(self.core[real : real + size] for real, size in self._pieces(address, length))

    def write(self, address: int, data: bytes) -> None:
        done = 0
        for real, size in self._pieces(address, len(data)):
            self.core[real : real + size] = data[done : done + size]
            done += size

    def gather(self, addresses: Addresses, length: int) -> NDArray[np.uint8]:
        """One row of `length` bytes from each address. No row may cross a segment's end."""
        return self._rows(length)[self._reals(addresses, length)]

    def scatter(self, addresses: Addresses, rows: NDArray[np.uint8]) -> None:
        length = rows.shape[1]
        self._rows(length)[self._reals(addresses, length)] = rows

    def _rows(self, length: int) -> NDArray[np.uint8]:
        """Core seen as overlapping rows, one starting at every byte."""
        return np.ndarray((len(self._array) - length + 1, length), np.uint8, self.core, strides=(1, 1))

    def _real(self, address: int, length: int) -> int:
        segment, offset = address >> 20, address & 0xFFFFF
        if not 0 <= segment < SEGMENTS or offset + length > self._lengths[segment]:
            raise CoreError(f"address {address:06X} is in no page that is in use")
        return self._origins[segment] + offset

    def _reals(self, addresses: Addresses, length: int) -> Addresses:
        segments, offsets = addresses >> 20 & 0xF, addresses & 0xFFFFF
        wild = offsets > self._length_array[segments] - length
        if np.count_nonzero(wild):
            raise CoreError(f"address {addresses[wild][0]:06X} is in no page that is in use")
        reals: Addresses = self._origin_array[segments] + offsets
        return reals

    def _pieces(self, address: int, length: int) -> Iterator[tuple[int, int]]:
        while length > 0:
            size = min(length, SEGMENT - address % SEGMENT)
            yield self._real(address, size), size
            address += size
            length -= size

    def _write_tables(self, segment: int, first_frame: int, pages: int) -> None:
        table = PAGE_TABLES + segment * PAGE_TABLE_SIZE
        entry = (pages - 1) << 24 | table if pages else table | SEGMENT_UNAVAILABLE
        _WORD.pack_into(self.core, SEGMENT_TABLE + 4 * segment, entry)
        self.core[table : table + PAGE_TABLE_SIZE] = _page_table(first_frame, pages)

    def _load_registers(self, segment: int) -> None:
        entry = _WORD.unpack_from(self.core, SEGMENT_TABLE + 4 * segment)[0]
        pages = 0 if entry & SEGMENT_UNAVAILABLE else (entry >> 24) + 1
        table = bytes(self.core[entry & 0xFFFFFE :][:PAGE_TABLE_SIZE])
        first_frame = int.from_bytes(table[:2]) >> 4
        if first_frame % PAGES_PER_SEGMENT or table != _page_table(first_frame, pages):
            raise CoreError(f"the page table of segment {segment:X} is damaged")
        self._origins[segment], self._lengths[segment] = first_frame * PAGE, pages * PAGE
        self._origin_array, self._length_array = np.array(self._origins), np.array(self._lengths)


def _page_table(first_frame: int, pages: int) -> bytes:
    entries = np.full(PAGES_PER_SEGMENT, PAGE_UNAVAILABLE, ">u2")
    entries[:pages] = np.arange(first_frame, first_frame + pages) << 4
    return entries.tobytes()
