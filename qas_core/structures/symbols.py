"""The symbol table's two ways to find an object: by its number (TR-14 3.4), and by its name.

Each vector grows in `reserve`, which may find the area full, so that `add` cannot fail. It shrinks in place, which
cannot fail either, and an empty one is given back.
"""

import struct
import zlib
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from emulator.areas import Area
from emulator.fields import Address, Byte, Pointer, Word
from emulator.grades import documented, modern_aid, reconstructed
from emulator.layout import Record, Tail
from emulator.memory import ADDRESS_MASK, CoreError
from qas_core.names import fold

R = TypeVar("R", bound=Record)
_FEWEST_SLOTS = 8


class Symbol(Record):
    """One word of a vector of pointers. Its place in the vector is the object's number."""

    source = documented("TR-14 3.4")
    pointer = Pointer("the object with this number")


class PointerVector(Record):
    """Objects by number. With consecutive integers for names, a symbol table is no more than this."""

    source = reconstructed("TR-14 3.4 has one vector of fixed place; ours is one for each kind of object, and grows")
    slots = Word("how many numbers there is room for")
    members = Word("how many are in use")
    tail = Tail("a pointer for each number, from 0", Symbol, count="slots")


class NameSlot(Record):
    """One word of a name index."""

    source = modern_aid("TR-14 3.4 suggests consecutive integers for names")
    check = Byte("the top byte of the name's CRC-32")
    pointer = Address("the object with that name")


class NameIndex(Record):
    """Objects by name: a hash table that is never more than half full."""

    source = NameSlot.source
    slots = Word("how many slots there are")
    members = Word("how many are in use")
    tail = Tail("an object is in the first free slot from its name's CRC-32 on", NameSlot, count="slots")


_SLOTS, _MEMBERS = PointerVector.slots.offset, PointerVector.members.offset


class _Vector(Generic[R]):
    def __init__(self, area: Area, owner: Record, field: Pointer, layout: type[R]) -> None:
        self._area, self._memory, self._layout = area, area.memory, layout
        self._anchor = owner.address + field.offset

    def __len__(self) -> int:
        vector = self._memory.word(self._anchor)
        return self._memory.word(vector + _MEMBERS) if vector else 0

    def __iter__(self) -> Iterator[R]:
        return (self._layout(self._memory, word & ADDRESS_MASK) for word in self._words() if word)

    @property
    def _vector(self) -> PointerVector:
        """Both kinds of vector have the same shape."""
        return PointerVector(self._memory, self._memory.word(self._anchor))

    @property
    def _slots(self) -> int:
        vector = self._memory.word(self._anchor)
        return self._memory.word(vector + _SLOTS) if vector else 0

    def _slot(self, index: int) -> int:
        return self._memory.word(self._anchor) + PointerVector.size + 4 * index

    def _words(self) -> list[int]:
        data = self._vector.tail_bytes() if self._vector.address else b""
        return list(struct.unpack(f">{len(data) // 4}I", data))

    def _count(self, change: int) -> None:
        members = self._vector.members = len(self) + change
        if not members:
            self._replace(0)

    def _shrink(self, slots: int) -> None:
        self._area.free(self._slot(slots), 4 * (self._slots - slots))
        self._vector.slots = slots

    def _replace(self, address: int) -> None:
        if self._vector.address:
            self._area.destroy(self._vector)
        self._memory.set_word(self._anchor, address)


class ByNumber(_Vector[R]):
    """Iterating gives the objects in the order of their numbers."""

    def find(self, number: int) -> R | None:
        address = self._memory.word(self._slot(number)) if 0 <= number < self._slots else 0
        return self._layout(self._memory, address) if address else None

    def reserve(self, number: int) -> None:
        if number >= self._slots:
            larger = self._area.new(PointerVector, _room_for(number + 1))
            if self._slots:
                self._memory.write(larger.tail_address, self._vector.tail_bytes())
                larger.members = len(self)
            self._replace(larger.address)

    def add(self, number: int, record: R) -> None:
        self._memory.set_word(self._slot(number), record.address)
        self._count(1)

    def repoint(self, number: int, record: R) -> None:
        self._memory.set_word(self._slot(number), record.address)

    def remove(self, number: int) -> None:
        self._memory.set_word(self._slot(number), 0)
        self._count(-1)
        if len(self) and (slots := _room_for((len(self._vector.tail_bytes().rstrip(b"\0")) + 3) // 4)) < self._slots:
            self._shrink(slots)


class ByName(_Vector[R]):
    """Names match in any letter case. `name_of` reads an object's name from core."""

    def __init__(self, area: Area, owner: Record, field: Pointer, layout: type[R], name_of: Callable[[R], str]) -> None:
        super().__init__(area, owner, field, layout)
        self._name_of = name_of

    def find(self, name: str) -> R | None:
        key = fold(name)
        code = _hash(key)
        for _, word in self._run(code):
            if word and word >> 24 == code >> 24:
                record = self._layout(self._memory, word & ADDRESS_MASK)
                if fold(self._name_of(record)) == key:
                    return record
        return None

    def reserve(self) -> None:
        if 2 * (len(self) + 1) > self._slots:
            larger = self._area.new(NameIndex, _room_for(2 * (len(self) + 1)))
            records = list(self)
            larger.members = len(records)
            self._replace(larger.address)
            for record in records:
                self._place(record)

    def add(self, record: R) -> None:
        self._place(record)
        self._count(1)

    def remove(self, record: R) -> None:
        self._lift(record)
        self._count(-1)
        if (slots := _room_for(2 * len(self))) < self._slots:
            records = list(self)
            self._shrink(slots)
            self._memory.write(self._slot(0), bytes(4 * slots))
            for kept in records:
                self._place(kept)

    def rename(self, record: R, change_name: Callable[[], None]) -> None:
        self._lift(record)
        change_name()
        self._place(record)

    def _place(self, record: R) -> None:
        code = _hash(fold(self._name_of(record)))
        *_, (free, _) = self._run(code)
        self._memory.set_word(free, code & ~ADDRESS_MASK | record.address)

    def _lift(self, record: R) -> None:
        """Those that follow it are placed again, for a search stops at the first free slot."""
        run = list(self._run(_hash(fold(self._name_of(record)))))
        for slot, _ in run:
            self._memory.set_word(slot, 0)
        for _, word in run[:-1]:
            if word & ADDRESS_MASK != record.address:
                self._place(self._layout(self._memory, word & ADDRESS_MASK))

    def _run(self, code: int) -> Iterator[tuple[int, int]]:
        """The address and contents of each slot from a name's own up to a free one."""
        slots, first = self._slots, self._slot(0)
        for step in range(slots):
            slot = first + 4 * ((code + step) % slots)
            word = self._memory.word(slot)
            yield slot, word
            if not word:
                return
        if slots:
            raise CoreError(f"the name index at {self._vector.address:06X} has no free slot")


def _room_for(slots: int) -> int:
    """A power of two."""
    return max(_FEWEST_SLOTS, 1 << (slots - 1).bit_length())


def _hash(key: str) -> int:
    return zlib.crc32(key.encode(errors="replace"))
