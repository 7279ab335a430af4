"""The matrix outline in core (TR-14 6.2): value-lines, block-lines and indexing-lines, one word each.

A value-line and a block-line fill their words, so the type codes are in a vector of bytes beside the lines. A short
float holds six or seven digits, so each value's low word is kept beside them too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emulator import hexfloat
from emulator.areas import Area
from emulator.fields import Byte, Code, Half, Pointer, ShortFloat, Word
from emulator.grades import documented, reconstructed
from emulator.layout import Record, Tail
from emulator.memory import CoreError, Memory
from qas_core.structures.rectangles import Indices

LINE_KINDS = ("end", "value-line", "block-line", "indexing-line")
END, VALUE_LINE, BLOCK_LINE, INDEXING_LINE = range(len(LINE_KINDS))
MAX_ENTRIES = 4_000_000
_REPORT = documented("TR-14 6.2, figure 6.2")


class ValueLine(Record):
    """The value of the matrix elements in the blocks that follow."""

    source = _REPORT
    value = ShortFloat("the value, cut to six hexadecimal digits", reconstructed("TR-14 6.2 gives it one word"))


class BlockLine(Record):
    """The first element of a block of equal matrix elements."""

    source = _REPORT
    first_row = Half("β0, the first row; states count from 1")
    offset = Half("ḡ, added to a row modulo 65536 to give its column; in a results matrix, the column itself")


class IndexingLine(Record):
    """Repeats its block, with all the repeats that the other indexing-lines make."""

    source = _REPORT
    code = Code("the line's type", LINE_KINDS, reconstructed("TR-14 6.2 gives no codes"))
    repeats = Byte("β, how many times; 0 means 256")
    step = Half("δ, the rows from one repeat to the next")


class LineCode(Record):
    """The type of one line of an outline."""

    source = reconstructed("TR-14 6.2 promises a type code, but two kinds of line have no room for one")
    kind = Code("the line's type", LINE_KINDS)


class LineCodes(Record):
    """The types of an outline's lines, in order, and then an end mark."""

    source = LineCode.source
    tail = Tail("one byte for each line", LineCode)


class OutlineLines(Record):
    """The lines of an outline."""

    source = _REPORT
    tail = Tail("value-lines, block-lines and indexing-lines", BlockLine)
    codes = 0  # the address of the line codes, when reached through the outline's own block

    def item(self, index: int) -> Record:
        line = super().item(index)
        kind = self.memory.unsigned(self.codes + index, 1) if self.codes else BLOCK_LINE
        return {VALUE_LINE: ValueLine, INDEXING_LINE: IndexingLine}.get(kind, BlockLine)(self.memory, line.address)


class ValueEntry(Record):
    """The rest of a value-line."""

    source = reconstructed("keeps full precision, and lets TR-14 9.3's evaluation find the line")
    low_word = Word("the low word of the long float whose high word is the value-line")
    line = Word("the line of arithmetic that gives the value")


class ValueEntries(Record):
    """One entry for each value-line of an outline, in order."""

    source = ValueEntry.source
    tail = Tail("the entries", ValueEntry)


class OutlineBlock(Record):
    """A matrix in outline form."""

    source = reconstructed("TR-14 6.2 describes the lines alone")
    line_count = Word("how many lines")
    code_count = Word("how many codes: one more, for the end mark")
    value_count = Word("how many of the lines are value-lines")
    lines = Pointer("the lines", "OutlineLines", owns=True, count="line_count")
    codes = Pointer("the type of each line", "LineCodes", owns=True, count="code_count")
    values = Pointer("the rest of each value-line", "ValueEntries", owns=True, count="value_count")

    def targets(self, field: Pointer) -> list[Record]:
        found = super().targets(field)
        for record in found:
            if isinstance(record, OutlineLines):
                record.codes = self.codes
        return found


class Lines(NamedTuple):
    """An outline, loaded. The words of value-lines are filled in from the arithmetic."""

    words: Indices
    codes: NDArray[np.uint8]
    arithmetic: Indices  # for each value-line


class Entries(NamedTuple):
    """Every element that an outline describes, with rows counted from 0."""

    rows: Indices
    offsets: Indices
    values: NDArray[np.float64]
    block_lines: Indices  # the line that opens each element's block


def store_outline(area: Area, lines: Lines, values: NDArray[np.float64]) -> int:
    """The address of a new outline. `values` is the evaluated arithmetic."""
    block = area.new(OutlineBlock)
    block.line_count, block.code_count, block.value_count = (
        len(lines.words),
        len(lines.words) + 1,
        len(lines.arithmetic),
    )
    block.codes = area.new(LineCodes, block.code_count).address
    area.memory.write(block.codes, lines.codes.tobytes())
    if len(lines.words):
        block.lines = area.get(OutlineLines.length_for(block.line_count))
        block.values = area.get(ValueEntries.length_for(block.value_count))
        _write(block, lines, values)
    return block.address


def value_lines(block: OutlineBlock) -> Indices:
    """The line of arithmetic behind each value-line."""
    return _words(block.memory, block.values, 2 * block.value_count)[1::2]


def revalue(block: OutlineBlock, values: NDArray[np.float64]) -> bool:
    """Put new values in the value-lines, and nothing else. True if any differs."""
    lines, before = _load(block)
    if len(lines.arithmetic) and lines.arithmetic.max() >= len(values):
        raise CoreError("a value-line refers to arithmetic that is not there")
    if np.array_equal(before, _storable(values[lines.arithmetic])):
        return False
    _write(block, lines, values)
    return True


def read_entries(block: OutlineBlock) -> Entries:
    """Walk the outline: each indexing-line multiplies the elements of its block."""
    (words, codes, _), values = _load(block)
    opens = np.flatnonzero(codes == BLOCK_LINE)
    rows = (words[opens] >> 16) - 1
    codes = np.append(codes, np.uint8(END))
    # The blocks that still have an indexing-line unread, and the line that each has got to.
    found_rows, found_opens, at = [], [], opens + 1
    while len(at):
        going = codes[at] == INDEXING_LINE
        found_rows.append(rows[~going])
        found_opens.append(opens[~going])
        rows, opens, at = rows[going], opens[going], at[going]
        repeats = ((words[at] >> 16) - 1 & 0xFF) + 1
        if repeats.sum() > MAX_ENTRIES:
            raise CoreError("an outline describes more elements than any can have")
        turn = np.arange(repeats.sum()) - np.repeat(np.cumsum(repeats) - repeats, repeats)
        rows = np.repeat(rows, repeats) + turn * np.repeat(words[at] & 0xFFFF, repeats)
        opens, at = np.repeat(opens, repeats), np.repeat(at + 1, repeats)
    rows, opens = np.concatenate([rows, *found_rows]), np.concatenate([opens, *found_opens])
    return Entries(rows, words[opens] & 0xFFFF, values[np.cumsum(codes == VALUE_LINE)[opens] - 1], opens)


def _load(block: OutlineBlock) -> tuple[Lines, NDArray[np.float64]]:
    memory = block.memory
    words = _words(memory, block.lines, block.line_count)
    codes = np.frombuffer(memory.read(block.codes, block.line_count), np.uint8)
    low_words, arithmetic = _words(memory, block.values, 2 * block.value_count).reshape(-1, 2).T
    high_words = words[codes == VALUE_LINE]
    if len(high_words) != len(low_words) or (len(codes) and codes[0] != VALUE_LINE):
        raise CoreError(f"the outline at {block.address:06X} does not fit its codes")
    return Lines(words, codes, arithmetic), hexfloat.decode_array((high_words << 32 | low_words).astype(np.uint64))


def _write(block: OutlineBlock, lines: Lines, values: NDArray[np.float64]) -> None:
    bits = hexfloat.encode_array(_storable(values[lines.arithmetic]))
    words = lines.words.astype(">u4")
    words[lines.codes == VALUE_LINE] = bits >> np.uint64(32)
    block.memory.write(block.lines, words.tobytes())
    entries = np.column_stack([bits & np.uint64(0xFFFFFFFF), lines.arithmetic.astype(np.uint64)])
    block.memory.write(block.values, entries.astype(">u4").tobytes())


def _storable(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """An element too small for the 360 stays in the matrix, so that the same states communicate."""
    return np.where(values < -hexfloat.SMALLEST, values, np.maximum(values, hexfloat.SMALLEST))


def _words(memory: Memory, address: int, count: int) -> Indices:
    return np.frombuffer(memory.read(address, 4 * count), ">u4").astype(np.int64)
