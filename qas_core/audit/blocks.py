"""The pieces into which the inspector divides core, and the faults that it can find there."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from emulator.fields import Pointer, RingLink
from emulator.layout import Record

Finding = tuple[int, bool, str]  # an address, whether all is well there, and what is wrong if not


class Kind(Enum):
    RECORD = "record"
    FREE = "free"  # in one of the free-core manager's categories
    MANAGER = "manager"  # the category heads and free map that open a region
    TABLE = "table"  # in low core
    UNUSED = "unused"  # the rest of a page
    LEAKED = "leaked"  # got, and owned by nothing


class Block(NamedTuple):
    address: int
    length: int
    kind: Kind
    area: str
    record: Record | None = None
    owner: int = 0  # the address of the record that owns it
    via: str = ""  # the owner's field; for a free block, its category in words

    @property
    def end(self) -> int:
        return self.address + self.length


class Fault(NamedTuple):
    """`kind` is leak, overlap, broken ring, wild pointer or damage."""

    kind: str
    area: str
    address: int
    text: str

    def __str__(self) -> str:
        return f"{self.kind} at {self.address:06X} in {self.area}: {self.text}"


def pointers_in(record: Record) -> Iterator[tuple[Record, Pointer]]:
    """Each pointer or ring head of a record and of its tail's items, with the record or item that has it."""
    for field in _pointers(type(record)):
        yield record, field
    if record.tail and (fields := _pointers(record.tail.item)):
        for index in range(record.item_count):
            item = record.item(index)
            for field in fields:
                yield item, field


def _pointers(layout: type[Record]) -> tuple[Pointer, ...]:
    return tuple(field for field in layout.fields if isinstance(field, Pointer) and not isinstance(field, RingLink))
