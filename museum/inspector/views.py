"""What `qas core` finds, as plain values. They are its JSON, and `printing` makes its text from them."""

from collections import Counter
from typing import Any

from emulator.freecore import FreeSize
from emulator.grades import Source
from emulator.layout import Record
from emulator.memory import PAGE, SEGMENT, SEGMENT_TABLE, CoreError
from museum.inspector.atlas import Atlas
from museum.inspector.decoding import decode, label
from museum.inspector.overview import overview
from museum.inspector.selection import Choice, blocks_for
from qas_core.audit.blocks import Block, Kind
from qas_core.errors import Refusal

View = dict[str, Any]


def map_view(atlas: Atlas) -> View:
    view: View = _plain(overview(atlas))
    return view


def records_view(atlas: Atlas, choice: Choice, follow: int, limit: int) -> View:
    """`limit` bounds the blocks, and the items of each."""
    blocks = blocks_for(atlas, choice, follow)
    focus = choice.address if choice.kind == "address" else None
    return {
        "address": choice.address,
        "fields": _fields_at(atlas, focus) if focus is not None else [],
        "blocks": [_block_view(atlas, block, focus, limit) for block in blocks[:limit]],
        "left_out": max(0, len(blocks) - limit),
    }


def dump_view(atlas: Atlas, choice: Choice | None, length: int | None) -> View:
    """With no length: an area's pages, or the block that is there. With no choice: all of core."""
    memory = atlas.memory
    if choice is None or (choice.kind == "area" and length is None):
        areas = [atlas.areas[choice.name]] if choice else list(atlas.areas)
        segments = sorted({segment for area in areas for segment in area.segments})
        spans = [(segment * SEGMENT, memory.pages(segment) * PAGE) for segment in segments]
    else:
        block = blocks_for(atlas, choice._replace(kind="address"))[0]
        spans = [(choice.address, length or block.end - choice.address)]
    return {"spans": [{"address": start, "hex": _read(atlas, start, size).hex().upper()} for start, size in spans]}


def translation_view(atlas: Atlas, address: int) -> View:
    try:
        steps = atlas.memory.translate(address)
    except CoreError as error:
        raise Refusal(f"{error}. The 360 would take a translation exception.") from None
    return {"virtual": address, "segment_table": SEGMENT_TABLE, **steps._asdict(), "holds": label(atlas, address)}


def check_view(atlas: Atlas) -> View:
    faults = atlas.faults()
    sizes: Counter[str] = Counter({kind.value: 0 for kind in Kind})
    for area in atlas.areas:
        for block in atlas.blocks(area.name):
            sizes[block.kind.value] += block.length
    total = PAGE * len(list(atlas.memory.frames()))
    return {"sound": not faults, "total": total, "bytes": dict(sizes), "faults": _plain(faults)}


def _fields_at(atlas: Atlas, address: int) -> list[str]:
    """The fields that have some of this byte, as `Layout.field`."""
    location = atlas.locate(address)
    if location is None or location.record is None:
        return []
    decoded = decode(atlas, location.record)
    inside = (field for field in decoded.fields if field.address <= address < field.address + field.length)
    return [f"{decoded.layout}.{field.name}" for field in inside]


def _block_view(atlas: Atlas, block: Block, focus: int | None, limit: int) -> View:
    view: View = {"address": block.address, "length": block.length, "kind": block.kind.value, "area": block.area}
    view |= {"owner": block.owner or None, "via": block.via, "record": None, "items": []}
    record = block.record
    if record is None:
        return view
    view["record"] = _record_view(atlas, record, record.block_length)
    if block.kind is Kind.FREE:
        words = sorted({1, block.length // 4 - 1}) if block.length > 4 else []
        items: list[tuple[int, Record]] = [(word, FreeSize(atlas.memory, block.address + 4 * word)) for word in words]
    elif view["record"]["tail_text"] is None:
        location = atlas.locate(focus) if focus is not None and block.address <= focus < block.end else None
        first = location.item or 0 if location else 0
        items = [(index, record.item(index)) for index in range(first, min(first + limit, record.item_count))]
    else:
        items = []
    view["items"] = [{"index": index, **_record_view(atlas, item, item.size)} for index, item in items]
    return view


def _record_view(atlas: Atlas, record: Record, length: int) -> View:
    view: View = _plain(decode(atlas, record, length))
    view["hex"] = atlas.memory.read(record.address, length).hex().upper()
    view["tail_address"] = record.tail_address
    view["tail_source"] = _plain(record.tail.item.source) if record.tail else None
    for field in view["fields"]:
        field["members"] = field["members"] and [
            {"address": address, "summary": label(atlas, address)} for address in field["members"]
        ]
    return view


def _read(atlas: Atlas, start: int, length: int) -> bytes:
    """As much as there is before a page that is not in use."""
    end = start
    while end < start + length and atlas.block_at(end):
        end = (end // PAGE + 1) * PAGE
    return atlas.memory.read(start, min(length, end - start))


def _plain(value: Any) -> Any:
    if isinstance(value, Source):
        return {"grade": value.grade.value, "citation": value.citation}
    if hasattr(value, "_asdict"):
        return {key: _plain(each) for key, each in value._asdict().items()}
    return [_plain(each) for each in value] if isinstance(value, tuple | list) else value
