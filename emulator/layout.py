"""Record layouts. One declaration serves access, freeing, the inspector, the assembler's DSECTs and the docs.

class Note(Record):
    '''What the record is for.'''

    source = reconstructed("TR-14 3.3")
    ring = RingLink("the next note")
    length = Half("how many characters")
    tail = Tail("the text", Character, count="length")
"""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from emulator import hexfloat
from emulator.fields import Field, LongFloat, Pointer, RingHead
from emulator.grades import Source
from emulator.memory import ADDRESS_MASK, Addresses, CoreError, Memory

LAYOUTS: dict[str, type["Record"]] = {}
HEAD_MARK = 0x80 << 24


class Tail:
    """Items that follow the fixed fields. With no `count` field, whoever points to the record knows how many."""

    def __init__(self, meaning: str, item: type["Record"], count: str = "") -> None:
        self.meaning, self.item, self.count = meaning, item, count


class Record:
    """A view of some bytes in core. It holds nothing but their address."""

    source: ClassVar[Source]
    tail: ClassVar[Tail | None] = None
    fields: ClassVar[tuple[Field[Any], ...]] = ()
    size: ClassVar[int] = 0  # bytes of the fixed fields
    alignment: ClassVar[int] = 4

    def __init_subclass__(cls) -> None:
        bit = 8 * cls.size
        for name, field in list(vars(cls).items()):
            if isinstance(field, Field):
                field.place(name, bit)
                bit += field.bits
                cls.fields += (field,)
        if bit % 8:
            raise TypeError(f"the fields of {cls.__name__} do not fill whole bytes")
        cls.size = bit // 8
        long_floats = any(type(field) is LongFloat for field in cls.fields)
        if long_floats or (cls.tail and cls.tail.item.alignment == 8):
            cls.alignment = 8
        LAYOUTS[cls.__name__] = cls

    def __init__(self, memory: Memory, address: int, count: int = 0) -> None:
        self.memory = memory
        self.address = address
        self._count = count

    def __repr__(self) -> str:
        return f"{type(self).__name__}@{self.address:06X}"

    @classmethod
    def length_for(cls, count: int = 0) -> int:
        """The bytes of a block with `count` items in its tail, rounded to words."""
        return (cls.size + (count * cls.tail.item.size if cls.tail else 0) + 3) & ~3

    @property
    def item_count(self) -> int:
        return int(getattr(self, self.tail.count)) if self.tail and self.tail.count else self._count

    @property
    def block_length(self) -> int:
        return self.length_for(self.item_count)

    @property
    def tail_address(self) -> int:
        return self.address + self.size

    def item(self, index: int) -> "Record":
        """One item of the tail. A layout whose items differ in kind overrides this."""
        if not self.tail or not 0 <= index < self.item_count:
            raise CoreError(f"{self} has no item {index}")
        return self.tail.item(self.memory, self.tail_address + index * self.tail.item.size)

    def tail_bytes(self) -> bytes:
        return self.memory.read(self.tail_address, self.item_count * self.tail.item.size) if self.tail else b""

    def targets(self, field: Pointer) -> list["Record"]:
        """What a pointer leads to: the members of a ring, or one record, or none."""
        target = field.decode(field.raw(self))
        if not field.to or not target:
            return []
        layout, count = LAYOUTS[field.to], getattr(self, field.count) if field.count else 0
        if isinstance(field, RingHead):
            link = getattr(layout, field.via).offset
            words = ring_words(self.memory, self.address + field.word_offset)
            return [layout(self.memory, word - link, count) for word in words]
        return [layout(self.memory, target, count)]

    def owned(self) -> Iterator["Record"]:
        """The blocks that belong to this one. Every block of an area is its root, or is owned by exactly one."""
        for field in self.fields:
            if isinstance(field, Pointer) and field.owns:
                yield from self.targets(field)
        if self.tail and any(isinstance(field, Pointer) and field.owns for field in self.tail.item.fields):
            for index in range(self.item_count):
                yield from self.item(index).owned()

    @classmethod
    def pack(cls, many: int, count: int = 0, /, **columns: NDArray[Any] | int) -> NDArray[np.uint8]:
        """The bytes of `many` records at once, one row each, from an array for each field. Tails are left zero."""
        rows = np.zeros((many, cls.length_for(count) if cls.tail else cls.size), np.uint8)
        for name, column in columns.items():
            field = getattr(cls, name)
            values = np.empty(many, ">u8")
            values[:] = hexfloat.encode_array(np.asarray(column)) if type(field) is LongFloat else column
            width = field.bits // 8
            rows[:, field.offset : field.offset + width] = values.view(np.uint8).reshape(many, 8)[:, 8 - width :]
        return rows

    @classmethod
    def column(cls, rows: NDArray[np.uint8], name: str) -> Addresses:
        """One whole-number field of many records at once."""
        field = getattr(cls, name)
        padded = np.zeros((len(rows), 8), np.uint8)
        padded[:, 8 - field.bits // 8 :] = rows[:, field.offset : field.offset + field.bits // 8]
        values = padded.view(">i8")[:, 0].astype(np.int64)
        return values & ADDRESS_MASK if isinstance(field, Pointer) else values


def ring_words(memory: Memory, head: int) -> list[int]:
    """The address of each member's ring word, in order. Only a head has a top byte that is not zero (TR-14 4.6)."""
    words: list[int] = []
    landmark, next_landmark = head, 1
    here = memory.word(head) & ADDRESS_MASK
    while here != head:
        following = memory.word(here)
        if following > ADDRESS_MASK or here == landmark or not here:
            raise CoreError(f"the ring at {head:06X} is broken at {here:06X}")
        words.append(here)
        if len(words) == next_landmark:  # Brent's method: a ring that misses its head comes back to a landmark
            landmark, next_landmark = here, 2 * next_landmark
        here = following
    return words
