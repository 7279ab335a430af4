"""A shortcut through display subroutines, for speed alone: the result is always that of plain stepping.

The first time a subroutine runs we note the words that it read and all that it did. While those words stand, a later
call with the same settings just repeats the outcome, at the beam's new place. A subroutine is stepped as usual if it
touches a flag or button, would meet an edge, or passes near a pen that could make something of it.
"""

from dataclasses import dataclass, field
from operator import attrgetter

from console339.control_state import return_address
from console339.encodings import WORD, Saved
from console339.frame import Piece, joined, pack
from console339.notebook import BLOCK, Box, Key, Note, Notebook
from console339.registers import Registers

_settings = attrgetter(
    *("data_state", "mode", "scale", "intensity", "pen_enabled", "blink"),
    *("table", "lower_case", "seven_bits", "shape_is_short", "right_byte", "right_character"),
)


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
    uses_of_pen: int
    deepest: int
    callees: set[Note] = field(default_factory=set)
    boxes: list[Box] = field(default_factory=list)


class Memo:
    """Told of each push and pop, it skips what it can, adding the light to `pieces`."""

    def __init__(self, registers: Registers) -> None:
        self.registers = registers
        self.pieces: list[Piece] = []
        self.push_down_addresses: set[int] = set()
        self._notebook = Notebook()
        self._watches: list[_Watch] = []
        registers.core.on_write = self._notebook.written

    def interrupt(self) -> None:
        """The program is about to run, and may change anything: the subroutines under way cannot be noted."""
        self._watches.clear()

    def pushed(self, deadline: int) -> None:
        """A push jump has just been done. Finish the subroutine at once if that is safe and ends by `deadline`."""
        registers = self.registers
        pointer, words = registers.push_down_pointer, registers.core.words
        if pointer - 2 & WORD not in self.push_down_addresses or pointer - 1 & WORD not in self.push_down_addresses:
            # The list has grown over words that a note may have read, and core does not report the display's writes.
            self.push_down_addresses |= {pointer - 2 & WORD, pointer - 1 & WORD}
            self._notebook.clear()
            self.interrupt()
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
        self._notebook.keep(note)
        self._tell_caller(note, watch.x, watch.y, watch.deepest)

    def _recall(self, key: Key, x: int, y: int) -> Note | None:
        registers = self.registers
        if note := self._notebook.anywhere.get(key):
            left, bottom, right, top = note.box or (0, 0, 0, 0)
            if x + left >= 0 and y + bottom >= 0 and x + right < registers.x_paper and y + top < registers.y_paper:
                return note
        note = self._notebook.in_place.get(key)
        if note is not None and note.start == (x, y):
            registers.uses_of_position += 1
            return note
        return None

    def _near_pen(self, note: Note, x: int, y: int) -> bool:
        registers = self.registers
        if not registers.pen.down or note.box is None or (registers.pen_sensed and not note.pen_live):
            return False
        return registers.pen.may_see(*_moved(note.box, x, y))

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
        registers.uses_of_pen += note.pen_live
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
                registers.uses_of_pen,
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
        in_place = watch.uses_of_position != registers.uses_of_position
        if not in_place and len(self.pieces) > watch.pieces + 1:
            # A word of many letters is one piece from now on.
            self.pieces[watch.pieces :] = [joined(self.pieces[watch.pieces :])]
        return Note(
            watch.key,
            (watch.x, watch.y) if in_place else None,
            {address // BLOCK for address in addresses},
            watch.callees,
            [(packed, across - watch.x, up - watch.y) for packed, across, up in self.pieces[watch.pieces :]],
            box,
            registers.x - watch.x,
            registers.y - watch.y,
            _settings(registers),
            registers.core.words[watch.pointer : watch.deepest],
            registers.nanoseconds - watch.nanoseconds,
            watch.uses_of_pen != registers.uses_of_pen,
        )


def _moved(box: Box, x: int, y: int) -> Box:
    return box[0] + x, box[1] + y, box[2] + x, box[3] + y
