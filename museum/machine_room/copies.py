"""What the views work out from a snapshot."""

from typing import NamedTuple

import numpy as np

from emulator.areas import Areas
from emulator.memory import Memory
from museum.inspector.atlas import Atlas
from museum.machine_room.snapshots import Snapshot
from museum.machine_room.worker import Steps
from qas_core.audit.blocks import Block, Kind
from qas_core.compilation.compiler import compile_steps
from qas_core.compilation.refresh import refresh
from qas_core.definition.flat import FlatNetwork
from qas_core.definition.flatten import flatten
from qas_core.generation.loading import load_description


class Surveyed(NamedTuple):
    snapshot: Snapshot
    atlas: Atlas
    changed: list[Block]  # the records that the last command changed

    def bytes_of(self, block: Block, address: int, length: int) -> list[tuple[int, bool]]:
        """Some of a block's bytes, each with whether it is among the last to have changed in its area."""
        changed = self.snapshot.changed(block.area, address, length).tolist()
        return list(zip(self.snapshot.memory.read(address, length), changed, strict=True))

    def cause(self, area: str) -> str:
        change = self.snapshot.changes.get(area)
        return f"Last change: {change.cause}" if change else ""


def surveyed(snapshot: Snapshot) -> Steps[Surveyed]:
    atlas, changed = Atlas(snapshot.memory), []
    for area in atlas.areas:
        yield
        records = [block for block in atlas.blocks(area.name) if block.kind is Kind.RECORD]
        if area.name in snapshot.fresh:
            masks = ((each.start, snapshot.changed(area.name, each.start, each.length)) for each in area.extents)
            addresses = np.sort(np.concatenate([start + np.flatnonzero(mask) for start, mask in masks]))
            first = np.searchsorted(addresses, [block.address for block in records])
            end = np.searchsorted(addresses, [block.end for block in records])
            changed += [records[index] for index in np.flatnonzero(end > first)]
    return Surveyed(snapshot, atlas, changed)


def working_copy(snapshot: Snapshot) -> tuple[Areas, FlatNetwork]:
    """A core of our own, and the network that is drawn in it."""
    areas = Areas(Memory(snapshot.frames))
    return areas, flatten(load_description(areas))


def compiled_copy(snapshot: Snapshot) -> Steps[tuple[Areas, FlatNetwork]]:
    """It has QAS's own matrix, if there is one."""
    yield
    areas, network = working_copy(snapshot)
    refresh(areas, network)
    yield from compile_steps(areas, network)
    return areas, network
