"""The notes that `memo` keeps on subroutines. A note is dropped when a word that it or its callees read is written."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from console339.frame import Piece

# A program that keeps moving its subroutines must not fill the host's memory with their notes.
_MOST_NOTES = 6000
# Writes are watched in blocks of this many words.
BLOCK = 8

Key = tuple[Any, ...]
Box = tuple[int, int, int, int]


@dataclass(slots=True, eq=False)
class Note:
    """One run of a subroutine, up to and including its pop. Places are measured from where the beam began.

    `start` is that place, if the run depends on it. `pen_live` says that it drew with the pen enabled.
    """

    key: Key
    start: tuple[int, int] | None
    blocks: set[int]
    callees: set["Note"]
    pieces: list[Piece]
    box: Box | None
    dx: int
    dy: int
    settings: tuple[Any, ...]
    push_down_words: list[int]
    nanoseconds: int
    pen_live: bool
    callers: set["Note"] = field(default_factory=set)
    kept: bool = False


class Notebook:
    def __init__(self) -> None:
        self.anywhere: dict[Key, Note] = {}
        self.in_place: dict[Key, Note] = {}
        self._readers: dict[int, set[Note]] = defaultdict(set)

    def keep(self, note: Note) -> None:
        """It takes the place of the last one for the same call. It is no use if a callee has been dropped."""
        if len(self.anywhere) + len(self.in_place) > _MOST_NOTES:
            self.clear()
        notes = self.in_place if note.start else self.anywhere
        if old := notes.get(note.key):
            self._drop([old])
        if not all(callee.kept for callee in note.callees):
            return
        notes[note.key], note.kept = note, True
        for block in note.blocks:
            self._readers[block].add(note)
        for callee in note.callees:
            callee.callers.add(note)

    def written(self, address: int, count: int) -> None:
        for block in range(address // BLOCK, (address + count - 1) // BLOCK + 1):
            if readers := self._readers.get(block):
                self._drop(list(readers))

    def clear(self) -> None:
        self._drop([*self.anywhere.values(), *self.in_place.values()])

    def _drop(self, notes: list[Note]) -> None:
        while notes:
            note = notes.pop()
            if not note.kept:
                continue
            note.kept = False
            del (self.in_place if note.start else self.anywhere)[note.key]
            for block in note.blocks:
                self._readers[block].discard(note)
            for callee in note.callees:
                callee.callers.discard(note)
            notes += note.callers
