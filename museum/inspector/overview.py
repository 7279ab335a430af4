"""The map of an image: its areas, their segments and pages, and their free core by category."""

from collections import Counter
from typing import NamedTuple

from emulator.areas import Area
from emulator.memory import SEGMENT, CoreError
from museum.inspector.atlas import Atlas
from museum.inspector.summaries import summary
from qas_core.areas import NETWORK, PURPOSES, SUPERVISOR
from qas_core.audit.blocks import Kind
from qas_core.audit.free_core import CATEGORY_NAMES
from qas_core.generation.network import Network
from qas_core.supervisor.queue import CommandBlock


class SegmentUse(NamedTuple):
    segment: int
    pages: int
    first_frame: int


class Category(NamedTuple):
    name: str
    blocks: int
    bytes: int


class AreaUse(NamedTuple):
    name: str
    purpose: str
    root: int
    segments: tuple[SegmentUse, ...]
    records: int
    bytes: dict[str, int]  # by kind of block
    free_core: tuple[Category, ...]


class Overview(NamedTuple):
    title: str
    elements: tuple[str, ...]
    commands: tuple[str, ...]  # those still in the queue
    areas: tuple[AreaUse, ...]


def overview(atlas: Atlas) -> Overview:
    uses = tuple(_area_use(atlas, area) for area in atlas.areas)
    root = atlas.root(SUPERVISOR) if SUPERVISOR in atlas.areas else None
    queued = [block.record for block in atlas.owned_by(root)] if root else []
    commands = tuple(summary(atlas, record) for record in queued if isinstance(record, CommandBlock))
    return Overview(*_drawing(atlas), commands, uses)


def _drawing(atlas: Atlas) -> tuple[str, tuple[str, ...]]:
    if NETWORK not in atlas.areas:
        return "", ()
    try:
        network = Network(atlas.areas)
        return network.text(network.block.title), tuple(map(network.name_of, network.elements))
    except CoreError:
        return "", ()


def _area_use(atlas: Atlas, area: Area) -> AreaUse:
    blocks, memory = atlas.blocks(area.name), atlas.memory
    sizes: Counter[Kind] = Counter()
    for block in blocks:
        sizes[block.kind] += block.length
    free = [block for block in blocks if block.kind is Kind.FREE]
    lengths = {name: [block.length for block in free if block.via == name] for name in CATEGORY_NAMES}
    return AreaUse(
        area.name,
        PURPOSES.get(area.name, ""),
        area.entry.root,
        tuple(
            SegmentUse(segment, memory.pages(segment), memory.translate(segment * SEGMENT).page_entry >> 4)
            for segment in area.segments
            if memory.pages(segment)
        ),
        sum(block.kind is Kind.RECORD for block in blocks),
        {kind.value: sizes[kind] for kind in Kind},
        tuple(Category(name, len(found), sum(found)) for name, found in lengths.items()),
    )
