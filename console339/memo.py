"""A shortcut through display subroutines, for speed alone: the result is always that of plain stepping.

The first time a subroutine runs we note the words that it read and all that it did. While those words stand, a later
call with the same settings just repeats the outcome, at the beam's new place. A subroutine is stepped as usual if it
touches a flag or button, would meet an edge, or passes near the pen.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter, itemgetter
from typing import Any

from console339.control_state import return_address
from console339.encodings import WORD, Saved
from console339.frame import Piece, pack
from console339.registers import Registers

# A program that keeps moving its subroutines must not fill the host's memory with their notes.
_MOST_NOTES = 6000
_settings = attrgetter(
    *("data_state", "mode", "scale", "intensity", "pen_enabled", "blink"),
    *("table", "lower_case", "seven_bits", "shape_is_short", "right_byte", "right_character"),
)

Key = tuple[Any, ...]
Box = tuple[int, int, int, int]


@dataclass(slots=True, eq=False)
class Note:
    """One run of a subroutine, up to and including its pop. Places are measured from where the beam began."""

    read_words: Callable[[list[int]], Any]
    words: Any
    callees: set["Note"]
    checked_version: int
    pieces: list[Piece]
    box: Box | None
    dx: int
    dy: int
    settings: tuple[Any, ...]
    push_down_words: list[int]
    nanoseconds: int

    def holds(self, words: list[int], version: int) -> bool:
        if self.checked_version != version:
            if self.read_words(words) != self.words:
                return False
            for note in self.callees:
                if note.checked_version != version and not note.holds(words, version):
                    return False
            self.checked_version = version
        return True


@dataclass(slots=True)
class _Watch:
    """A subroutine that is running now, and how things stood when it began."""

    key: Key
    x: int
    y: int
    pointer: int
    strokes: int
    fetched: int
    pieces: int
    nanoseconds: int
    uses_of_position: int
    uses_of_flags: int
    deepest: int
    callees: set[Note] = field(default_factory=set)
    boxes: list[Box] = field(default_factory=list)


class Memo:
    """Told of each push and pop, it skips what it can, adding the light to `pieces`."""

    def __init__(self, registers: Registers) -> None:
        self.registers = registers
        self.pieces: list[Piece] = []
        self.push_down_addresses: set[int] = set()
        self._anywhere: dict[Key, Note] = {}
        self._in_place: dict[Key, tuple[int, int, Note]] = {}
        self._watches: list[_Watch] = []

    def interrupt(self) -> None:
        """The program is about to run, and may change anything: the subroutines under way cannot be noted."""
        self._watches.clear()

    def pushed(self, deadline: int) -> None:
        """A push jump has just been done. Finish the subroutine at once if that is safe and ends by `deadline`."""
        registers = self.registers
        pointer, words = registers.push_down_pointer, registers.core.words
        if pointer - 2 & WORD not in self.push_down_addresses or pointer - 1 & WORD not in self.push_down_addresses:
            # The list has grown over words that a note may have read, with no change in core's version.
            self.push_down_addresses |= {pointer - 2 & WORD, pointer - 1 & WORD}
            self._forget()
        if pointer < registers.push_down_base + 2:
            self.interrupt()
            return
        key = (
            registers.address,
            pointer,
            words[pointer - 2] & ~Saved.FIELD,
            registers.conditions,
            _settings(registers),
        )
        x, y = registers.x, registers.y
        note = self._recall(key, x, y)
        if note is None:
            self._watch(key)
        elif registers.nanoseconds + note.nanoseconds > deadline or self._near_pen(note, x, y):
            self.interrupt()
        else:
            self._repeat(note, x, y)

    def popped(self) -> None:
        """A pop has just been done. Note the subroutine that it ended."""
        registers = self.registers
        if not self._watches:
            return
        watch = self._watches.pop()
        addresses = registers.fetched[watch.fetched :]
        if watch.uses_of_flags != registers.uses_of_flags or not self.push_down_addresses.isdisjoint(addresses):
            self.interrupt()
            return
        note = self._note(watch, addresses)
        if len(self._anywhere) + len(self._in_place) > _MOST_NOTES:
            self._forget()
        if watch.uses_of_position == registers.uses_of_position:
            self._anywhere[watch.key] = note
        else:
            self._in_place[watch.key] = (watch.x, watch.y, note)
        self._tell_caller(note, watch.x, watch.y, watch.deepest)

    def _forget(self) -> None:
        self._anywhere.clear()
        self._in_place.clear()
        self._watches.clear()

    def _recall(self, key: Key, x: int, y: int) -> Note | None:
        registers = self.registers
        core = registers.core
        note = self._anywhere.get(key)
        if note is not None and note.holds(core.words, core.version):
            left, bottom, right, top = note.box or (0, 0, 0, 0)
            if x + left >= 0 and y + bottom >= 0 and x + right < registers.x_paper and y + top < registers.y_paper:
                return note
        placed = self._in_place.get(key)
        if placed is not None and placed[0] == x and placed[1] == y and placed[2].holds(core.words, core.version):
            registers.uses_of_position += 1
            return placed[2]
        return None

    def _near_pen(self, note: Note, x: int, y: int) -> bool:
        pen = self.registers.pen
        return pen.down and note.box is not None and pen.may_see(*_moved(note.box, x, y))

    def _repeat(self, note: Note, x: int, y: int) -> None:
        registers = self.registers
        pointer, words = registers.push_down_pointer, registers.core.words
        deepest = pointer + len(note.push_down_words)
        words[pointer:deepest] = note.push_down_words
        self.pieces += [(packed, across + x, up + y) for packed, across, up in note.pieces]
        registers.x, registers.y = x + note.dx, y + note.dy
        registers.push_down_pointer = pointer - 2
        registers.address = return_address(words, pointer - 2)
        registers.nanoseconds += note.nanoseconds
        (
            registers.data_state,
            registers.mode,
            registers.scale,
            registers.intensity,
            registers.pen_enabled,
            registers.blink,
            registers.table,
            registers.lower_case,
            registers.seven_bits,
            registers.shape_is_short,
            registers.right_byte,
            registers.right_character,
        ) = note.settings
        self._tell_caller(note, x, y, deepest)

    def _tell_caller(self, note: Note, x: int, y: int, deepest: int) -> None:
        if self._watches:
            caller = self._watches[-1]
            caller.callees.add(note)
            if deepest > caller.deepest:
                caller.deepest = deepest
            if note.box is not None:
                caller.boxes.append(_moved(note.box, x, y))

    def _watch(self, key: Key) -> None:
        registers = self.registers
        self._watches.append(
            _Watch(
                key,
                registers.x,
                registers.y,
                registers.push_down_pointer,
                len(registers.strokes),
                len(registers.fetched),
                len(self.pieces),
                registers.nanoseconds,
                registers.uses_of_position,
                registers.uses_of_flags,
                deepest=registers.push_down_pointer,
            )
        )

    def _note(self, watch: _Watch, addresses: list[int]) -> Note:
        registers = self.registers
        strokes = registers.strokes[watch.strokes :]
        del registers.strokes[watch.strokes :], registers.fetched[watch.fetched :]
        boxes = watch.boxes
        if strokes:
            xs = [end for x, _, dx, _, _, _, scale, _ in strokes for end in (x, x + (dx << scale))]
            ys = [end for _, y, _, dy, _, _, scale, _ in strokes for end in (y, y + (dy << scale))]
            boxes.append((min(xs), min(ys), max(xs), max(ys)))
            if packed := pack(strokes):
                self.pieces.append((packed, 0, 0))
        box = None
        if boxes:
            lefts, bottoms, rights, tops = zip(*boxes, strict=True)
            box = _moved((min(lefts), min(bottoms), max(rights), max(tops)), -watch.x, -watch.y)
        read_words = itemgetter(*addresses)
        return Note(
            read_words,
            read_words(registers.core.words),
            watch.callees,
            registers.core.version,
            [(packed, across - watch.x, up - watch.y) for packed, across, up in self.pieces[watch.pieces :]],
            box,
            registers.x - watch.x,
            registers.y - watch.y,
            _settings(registers),
            registers.core.words[watch.pointer : watch.deepest],
            registers.nanoseconds - watch.nanoseconds,
        )


def _moved(box: Box, x: int, y: int) -> Box:
    return box[0] + x, box[1] + y, box[2] + x, box[3] + y
