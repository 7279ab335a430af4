"""Copies of the 360's core, taken between commands. The room looks at these and never at QAS itself."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emulator.areas import Areas
from emulator.memory import PAGE, SEGMENT, Memory
from museum.hosts.host import Host
from qas_core.areas import NETWORK, SUPERVISOR, TRANSITION_MATRIX
from qas_core.supervisor import Supervisor

Pages = dict[int, bytes]  # an area's, by virtual address


class Change(NamedTuple):
    """What last changed an area, with the area's pages and all of core as they were before."""

    cause: str
    before: Pages
    frames: dict[int, bytes]


class Snapshot:
    """`fresh` names the areas that differ from the `earlier` snapshot. The others remember their own last change.

    Every command passes through the supervisor's queue, so that counts as no change.
    """

    def __init__(self, areas: Areas, earlier: "Snapshot | None" = None, cause: str = "") -> None:
        self.frames = dict(areas.memory.frames())
        self.pages: dict[str, Pages] = {area.name: _pages(areas, area.name, self.frames) for area in areas}
        del self.pages[SUPERVISOR]
        self.changes: dict[str, Change] = {}
        self.fresh: list[str] = []
        for name, pages in self.pages.items():
            if earlier and pages != earlier.pages.get(name):
                self.changes[name] = Change(cause, earlier.pages.get(name, {}), earlier.frames)
                self.fresh.append(name)
            elif earlier and name in earlier.changes:
                self.changes[name] = earlier.changes[name]

    @cached_property
    def memory(self) -> Memory:
        return Memory(self.frames)

    @property
    def drawing(self) -> object:
        """Equal for two snapshots that have the same network, both compiled or both not."""
        return self.pages[NETWORK], TRANSITION_MATRIX in self.pages

    def changed(self, area: str, address: int, length: int) -> NDArray[np.bool_]:
        """For each byte, whether the area's last change altered it. A new page was all zeros."""
        if area not in self.changes:
            return np.zeros(length, bool)
        skipped, before = address % PAGE, self.changes[area].before
        pages = b"".join(before.get(page) or bytes(PAGE) for page in range(address - skipped, address + length, PAGE))
        now = np.frombuffer(self.memory.read(address, length), np.uint8)
        return np.asarray(now != np.frombuffer(pages, np.uint8, length, skipped))


def _pages(areas: Areas, name: str, frames: dict[int, bytes]) -> Pages:
    pages = {}
    for segment in areas[name].segments:
        first = areas.memory.translate(segment * SEGMENT).real // PAGE
        for page in range(areas.memory.pages(segment)):
            pages[segment * SEGMENT + page * PAGE] = frames[first + page]
    return pages


class StandIn(NamedTuple):
    """Another core on show in place of the 360's own."""

    snapshot: Snapshot
    about: str


class CoreWatch:
    """Follows one 360. There is no `latest` core if that is at the far end of a real line.

    An `example` stands in for it in every view, and a compiler's `step` in the views of bytes alone.
    """

    def __init__(self, host: Host) -> None:
        self.host = host
        self.latest: Snapshot | None = None
        self.example: StandIn | None = None
        self.step: StandIn | None = None
        if host.local:
            host.watchers.append(self._after_step)
            self.catch_up()

    @property
    def subject(self) -> Snapshot | None:
        """The core whose network is studied."""
        return self.example.snapshot if self.example else self.latest

    @property
    def on_show(self) -> Snapshot | None:
        return self.step.snapshot if self.step else self.subject

    @property
    def stand_in(self) -> StandIn | None:
        return self.step or self.example

    def return_to_drawing(self) -> None:
        self.example = self.step = None

    def catch_up(self) -> None:
        """Take the first copy, if QAS was in the middle of a step when the watch began."""
        if self.latest is None and self.host.local:
            with self.host.look(0) as qas:
                if qas is not None and self.latest is None:
                    self.latest = Snapshot(qas.areas)

    def _after_step(self, qas: Supervisor) -> None:
        """This runs on QAS's thread, so nothing else is writing to core."""
        if qas.progress is None:
            earlier = self.latest
            snapshot = Snapshot(qas.areas, earlier, qas.command)
            if earlier is None or snapshot.pages != earlier.pages:
                self.latest = snapshot
