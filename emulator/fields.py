"""The kinds of field that a record layout is declared from. Each reads and writes its own bits in core."""

from typing import TYPE_CHECKING, Generic, Self, TypeVar, overload

from emulator import ebcdic, hexfloat
from emulator.grades import Source
from emulator.memory import ADDRESS_MASK

if TYPE_CHECKING:
    from emulator.layout import Record

T = TypeVar("T")


class Field(Generic[T]):
    """`source` is given only where it differs from the record's. The record's declaration sets `name` and `bit`."""

    bits: int
    name: str
    bit: int  # from the record's start; bit 0 is the top bit

    def __init__(self, meaning: str, source: Source | None = None) -> None:
        self.meaning = meaning
        self.source = source

    @property
    def offset(self) -> int:
        return self.bit >> 3

    def place(self, name: str, bit: int) -> None:
        self.name, self.bit = name, bit
        self._first, self._length = bit >> 3, (bit % 8 + self.bits + 7) >> 3
        self._shift = -(bit + self.bits) % 8
        self._mask = (1 << self.bits) - 1

    def raw(self, record: "Record") -> int:
        """The field's bits as an unsigned number."""
        return record.memory.unsigned(record.address + self._first, self._length) >> self._shift & self._mask

    def decode(self, raw: int) -> T:
        raise NotImplementedError

    def encode(self, value: T) -> int:
        raise NotImplementedError

    @overload
    def __get__(self, record: None, owner: type) -> Self: ...
    @overload
    def __get__(self, record: "Record", owner: type) -> T: ...
    def __get__(self, record: "Record | None", owner: type) -> "T | Self":
        return self if record is None else self.decode(self.raw(record))

    def __set__(self, record: "Record", value: T) -> None:
        raw, address = self.encode(value), record.address + self._first
        if not 0 <= raw <= self._mask:
            raise OverflowError(f"{value!r} does not fit the field {self.name}")
        if self.bits != 8 * self._length:
            raw = record.memory.unsigned(address, self._length) & ~(self._mask << self._shift) | raw << self._shift
        record.memory.set_unsigned(address, self._length, raw)


class Unsigned(Field[int]):
    def decode(self, raw: int) -> int:
        return raw

    def encode(self, value: int) -> int:
        return value


class Bits(Unsigned):
    def __init__(self, bits: int, meaning: str, source: Source | None = None) -> None:
        super().__init__(meaning, source)
        self.bits = bits


class Spare(Bits):
    def __init__(self, bits: int) -> None:
        super().__init__(bits, "unused")


class Byte(Unsigned):
    bits = 8


class Code(Byte):
    """A byte that picks one of `names`, counting from 0."""

    def __init__(self, meaning: str, names: tuple[str, ...], source: Source | None = None) -> None:
        super().__init__(meaning, source)
        self.names = names


class Half(Unsigned):
    bits = 16


class Word(Unsigned):
    bits = 32


class LongFloat(Field[float]):
    bits = 64

    def decode(self, raw: int) -> float:
        return hexfloat.decode(raw << 64 - self.bits)

    def encode(self, value: float) -> int:
        return hexfloat.encode(value) >> 64 - self.bits


class ShortFloat(LongFloat):
    bits = 32


class Chars(Field[str]):
    """EBCDIC, filled out with blanks."""

    def __init__(self, length: int, meaning: str, source: Source | None = None) -> None:
        super().__init__(meaning, source)
        self.bits = 8 * length

    def decode(self, raw: int) -> str:
        return ebcdic.decode(raw.to_bytes(self.bits // 8)).rstrip(" \0")

    def encode(self, value: str) -> int:
        return int.from_bytes(ebcdic.encode(value.ljust(self.bits // 8)))


class Pointer(Unsigned):
    """An address in the low 24 bits of a word, or 0 for none.

    `to` names the layout found there. A record `owns` what is freed with it. Where the target's tail has no count of
    its own, `count` names the field of this record that holds it.
    """

    bits = 32

    def __init__(
        self, meaning: str, to: str = "", source: Source | None = None, *, owns: bool = False, count: str = ""
    ) -> None:
        super().__init__(meaning, source)
        self.to, self.owns, self.count = to, owns, count

    def decode(self, raw: int) -> int:
        return raw & ADDRESS_MASK


class Address(Pointer):
    """A pointer that shares its word with a byte."""

    bits = 24


class RingLink(Pointer):
    """A record's place in a ring: the address of the next member's link, or of the head."""


class RingHead(Pointer):
    """The head of a ring of `to` records, which are threaded through their RingLink field `via`."""

    def __init__(
        self, meaning: str, to: str, source: Source | None = None, *, owns: bool = True, via: str = "ring"
    ) -> None:
        super().__init__(meaning, to, source, owns=owns)
        self.via = via

    @property
    def word_offset(self) -> int:
        return self.offset & ~3


class SetHead(RingHead):
    """A ring head whose top byte is the field `count` before it: the dimension of an n-tuple set (TR-14 4.6)."""

    bits = 24

    def __init__(self, meaning: str, to: str, source: Source | None = None, *, count: str) -> None:
        super().__init__(meaning, to, source)
        self.count = count
