"""A record as rows: one for each field, and then for each field of its tail."""

from typing import NamedTuple

from emulator import ebcdic
from emulator.grades import Source
from emulator.layout import Record
from museum.inspector.atlas import Atlas
from museum.inspector.decoding import DecodedField, decode
from museum.inspector.summaries import shown

_LETTERS_IN_A_ROW = 8


class Row(NamedTuple):
    name: str
    address: int
    length: int
    value: str
    meaning: str
    source: Source
    leads_to: tuple[int, ...] = ()  # a ring's members, or the one place that a pointer leads to
    ring: bool = False


class Rows:
    """A tail may have 65,535 items, so rows come in numbered groups that are decoded when they are asked for."""

    def __init__(self, atlas: Atlas, record: Record) -> None:
        self._atlas, self._record = atlas, record
        self.decoded = decode(atlas, record)
        self._is_text = self.decoded.tail_text is not None
        tail_groups = -(-record.item_count // _LETTERS_IN_A_ROW) if self._is_text else record.item_count
        self.groups = len(self.decoded.fields) + tail_groups

    def group(self, number: int) -> list[Row]:
        fields = self.decoded.fields
        if number < len(fields):
            return [_row(fields[number], fields[number].name)]
        index = number - len(fields)
        if self._is_text:
            return [self._letters(index * _LETTERS_IN_A_ROW)]
        item = self._record.item(index)
        return [_row(field, f"{field.name} [{index}]") for field in decode(self._atlas, item, item.size).fields]

    def group_at(self, address: int) -> int:
        record = self._record
        if address < record.tail_address or record.tail is None:
            return max(sum(field.address <= address for field in self.decoded.fields) - 1, 0)
        width = _LETTERS_IN_A_ROW if self._is_text else record.tail.item.size
        return min(len(self.decoded.fields) + (address - record.tail_address) // width, self.groups - 1)

    def _letters(self, first: int) -> Row:
        record = self._record
        address, length = record.tail_address + first, min(_LETTERS_IN_A_ROW, record.item_count - first)
        text = shown(ebcdic.decode(record.memory.read(address, length)))
        meaning = f"{self.decoded.tail}, in EBCDIC"
        return Row(f"text [{first}]", address, length, f"'{text}'", meaning, record.item(first).source)


def _row(field: DecodedField, name: str) -> Row:
    ring = field.members is not None
    leads_to = field.members or () if ring else (field.target,) * bool(field.target)
    return Row(name, field.address, field.length, field.text, field.meaning, field.source, leads_to, ring)
