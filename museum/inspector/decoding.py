"""Any record, field by field, from its declaration alone."""

import inspect
from typing import Any, NamedTuple

from emulator import ebcdic
from emulator.fields import Chars, Code, Field, Pointer, RingHead, RingLink
from emulator.grades import Source
from emulator.layout import Record
from emulator.memory import CoreError
from museum.inspector.atlas import Atlas
from museum.inspector.summaries import shown, summary
from qas_core.audit.blocks import Kind


class DecodedField(NamedTuple):
    name: str
    address: int  # of its first byte
    length: int  # the bytes that it touches
    bit: int  # its first, counting from the record's start
    bits: int
    hex: str
    value: int | float | str
    text: str  # the value for a person: a code's name, or what a pointer leads to
    meaning: str
    source: Source
    target: int = 0  # where a pointer leads: for a ring word, the next ring word
    members: tuple[int, ...] | None = None  # for a ring's head, the address of each member's record


class Decoded(NamedTuple):
    layout: str
    address: int
    length: int
    summary: str
    meaning: str
    source: Source
    fields: tuple[DecodedField, ...]
    tail: str  # what its items are, if it has any: decode `record.item(index)` for each
    items: int
    tail_text: str | None  # the tail, where it is characters


def decode(atlas: Atlas, record: Record, length: int | None = None) -> Decoded:
    """`length` is for an item of a tail, which is not rounded to words."""
    tail = record.tail
    is_text = tail is not None and all(isinstance(field, Chars) for field in tail.item.fields)
    return Decoded(
        type(record).__name__,
        record.address,
        record.block_length if length is None else length,
        summary(atlas, record),
        meaning_of(type(record)),
        record.source,
        tuple(_decode_field(atlas, record, field) for field in record.fields),
        tail.meaning if tail else "",
        record.item_count,
        ebcdic.decode(record.tail_bytes()) if is_text else None,
    )


def meaning_of(layout: type[Record]) -> str:
    return " ".join((inspect.getdoc(layout) or "").split())


def label(atlas: Atlas, address: int) -> str:
    """What is at an address, in a few words."""
    block = atlas.block_at(address)
    if block is None:
        return "no page"
    if block.record is None or block.kind is Kind.FREE:
        return f"{block.kind.value} core"
    return summary(atlas, block.record) or type(block.record).__name__


def _decode_field(atlas: Atlas, record: Record, field: Field[Any]) -> DecodedField:
    raw = field.raw(record)
    value = field.decode(raw)
    members = _members(record, field) if isinstance(field, RingHead) else None
    return DecodedField(
        field.name,
        record.address + field.offset,
        (field.bit % 8 + field.bits + 7) // 8,
        field.bit,
        field.bits,
        f"{raw:0{-(-field.bits // 4)}X}",
        value,
        _text(atlas, record, field, value, members),
        field.meaning,
        field.source or record.source,
        value if isinstance(field, Pointer) else 0,
        members,
    )


def _members(record: Record, head: RingHead) -> tuple[int, ...] | None:
    try:
        return tuple(member.address for member in record.targets(head))
    except CoreError:
        return None


def _text(atlas: Atlas, record: Record, field: Field[Any], value: Any, members: tuple[int, ...] | None) -> str:
    if isinstance(field, RingHead):
        return "a broken ring" if members is None else f"ring of {len(members)}" if members else "empty ring"
    if isinstance(field, Pointer):
        if not value:
            return "none"
        at_head = isinstance(field, RingLink) and atlas.block_at(value) and record.memory.word(value & ~3) >> 24
        return "→ the head" if at_head else f"→ {label(atlas, value)}"
    if isinstance(field, Code):
        return field.names[value] if value < len(field.names) else f"{value}, which means nothing"
    if isinstance(value, str):
        return f"'{shown(value)}'"
    if isinstance(value, float):
        return f"{value:.6g}" if field.bits == 32 else f"{value:.12g}"
    return str(value)
