"""Core as the processor sees it: through the segment and page tables, and eight associative registers."""

import struct
from collections.abc import Callable, Sequence
from typing import NamedTuple

from emulator.memory import ADDRESS_MASK, PAGE, PAGE_UNAVAILABLE, SEGMENT_TABLE, SEGMENT_UNAVAILABLE, Memory
from emulator.s360.fields import Address
from emulator.s360.instructions import TABLE_WALK_TIME, length_of
from emulator.s360.interruptions import Code, ProgramInterruption

ASSOCIATIVE_REGISTERS = 8
ALWAYS_ZERO = 16  # a seventeenth register, which stands in for register 0 as a base or an index
_MUST_BE_ZERO = 0x7  # in a page entry
_UNITS = {1: struct.Struct(">B"), 2: struct.Struct(">H"), 4: struct.Struct(">I"), 8: struct.Struct(">Q")}


class Walk(NamedTuple):
    """How far the translation of one address got."""

    segment_entry_at: int
    page_entry_at: int | None = None  # None: the segment is unavailable
    real: int | None = None  # None: the segment or the page is


class AssociativeRegisters(dict[int, int]):
    """For each of the last pages loaded, its real address less its virtual one. The oldest gives way."""

    def __init__(self, translate: Callable[[int], int]) -> None:
        self._translate = translate
        self.loads = 0

    def __missing__(self, page: int) -> int:
        offset = self._translate(page * PAGE) - page * PAGE
        if len(self) == ASSOCIATIVE_REGISTERS:
            del self[next(iter(self))]
        self[page] = offset
        self.loads += 1
        return offset


class Storage:
    def __init__(self, memory: Memory, general: list[int], translating: bool) -> None:
        self.core = memory.core
        self.translating = translating
        self.associative = AssociativeRegisters(self.translate)
        self._general = general
        self.on_store_into_code: Callable[[], None] = lambda: None
        self.code_doublewords: dict[int, bytes] = {}  # those that hold decoded instructions, by real address over 8

    @property
    def walking_time(self) -> int:
        return self.associative.loads * TABLE_WALK_TIME if self.translating else 0

    def walk(self, address: int) -> Walk:
        """Follow the tables in core. It changes nothing."""
        page, segment_entry_at = address >> 12 & 0xFF, SEGMENT_TABLE + 4 * (address >> 20)
        segment_entry = int.from_bytes(self.core[segment_entry_at : segment_entry_at + 4])
        if segment_entry & SEGMENT_UNAVAILABLE:
            return Walk(segment_entry_at)
        page_entry_at = (segment_entry & ADDRESS_MASK) + 2 * page
        if page > segment_entry >> 24:
            return Walk(segment_entry_at, page_entry_at)
        if page_entry_at >= len(self.core):
            raise ProgramInterruption(Code.ADDRESSING, address)
        page_entry = int.from_bytes(self.core[page_entry_at : page_entry_at + 2])
        if page_entry & PAGE_UNAVAILABLE:
            return Walk(segment_entry_at, page_entry_at)
        if page_entry & _MUST_BE_ZERO:
            raise ProgramInterruption(Code.SPECIFICATION, address)
        return Walk(segment_entry_at, page_entry_at, (page_entry >> 4) * PAGE + address % PAGE)

    def translate(self, address: int) -> int:
        if not self.translating:
            return address
        walk = self.walk(address)
        if walk.real is None:
            missing = Code.SEGMENT_TRANSLATION if walk.page_entry_at is None else Code.PAGE_TRANSLATION
            raise ProgramInterruption(missing, address)
        return walk.real

    def locator(self, address: Address) -> Callable[[], int]:
        """Works out the address from what its registers hold at the time."""
        general, (displacement, base, index) = self._general, _registers_of(address)
        return lambda: displacement + general[base] + general[index] & 0xFFFFFF

    def fetcher(self, address: Address, width: int) -> Callable[[], int]:
        general, (displacement, base, index) = self._general, _registers_of(address)
        core, offsets, unpack, odd_bits = self.core, self.associative, _UNITS[width].unpack_from, width - 1

        def fetch() -> int:
            virtual = displacement + general[base] + general[index] & 0xFFFFFF
            if virtual & odd_bits:
                raise ProgramInterruption(Code.SPECIFICATION, virtual)
            bits: int = unpack(core, virtual + offsets[virtual >> 12])[0]
            return bits

        return fetch

    def storer(self, address: Address, width: int) -> Callable[[int], None]:
        general, (displacement, base, index) = self._general, _registers_of(address)
        core, offsets, pack, odd_bits = self.core, self.associative, _UNITS[width].pack_into, width - 1
        code = self.code_doublewords

        def store(bits: int) -> None:
            virtual = displacement + general[base] + general[index] & 0xFFFFFF
            if virtual & odd_bits:
                raise ProgramInterruption(Code.SPECIFICATION, virtual)
            real = virtual + offsets[virtual >> 12]
            pack(core, real, bits)
            if real >> 3 in code:
                self.on_store_into_code()

        return store

    def field(self, address: int, length: int, store: bool = False) -> Sequence[int]:
        """The real address of each byte of a field, which may lie in two pages."""
        real, in_first_page = address + self.associative[address >> 12], PAGE - address % PAGE
        if length > in_first_page:
            rest = self.field(address + in_first_page & ADDRESS_MASK, length - in_first_page, store)
            return [*self.field(address, in_first_page, store), *rest]
        if store and not self.code_doublewords.keys().isdisjoint(range(real >> 3, real + length + 7 >> 3)):
            self.on_store_into_code()
        return range(real, real + length)

    def fetch_words(self, address: int, count: int) -> list[int]:
        return [_UNITS[4].unpack_from(self.core, real)[0] for real in self._words(address, count, store=False)]

    def store_words(self, address: int, words: list[int]) -> None:
        for real, word in zip(self._words(address, len(words), store=True), words, strict=True):
            _UNITS[4].pack_into(self.core, real, word)

    def _words(self, address: int, count: int, store: bool) -> Sequence[int]:
        if address % 4:
            raise ProgramInterruption(Code.SPECIFICATION, address)
        return self.field(address, 4 * count, store)[::4]

    def instruction_halfwords(self, address: int) -> list[int]:
        """Their real addresses. Instructions have an associative register of their own, so the eight are untouched."""
        if address % 2:
            raise ProgramInterruption(Code.SPECIFICATION, address)
        length = length_of(self.core[self.translate(address)])
        return [self.translate(address + offset & ADDRESS_MASK) for offset in range(0, length, 2)]

    def doubleword(self, number: int) -> bytes:
        return bytes(self.core[8 * number : 8 * number + 8])

    def instruction_at(self, address: int) -> bytes:
        return b"".join(self.core[real : real + 2] for real in self.instruction_halfwords(address))


def _registers_of(address: Address) -> tuple[int, int, int]:
    return address.displacement, address.base or ALWAYS_ZERO, address.index_register or ALWAYS_ZERO
