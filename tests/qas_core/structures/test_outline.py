import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.structures.blocks import outline_lines
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.outline import (
    BLOCK_LINE,
    INDEXING_LINE,
    VALUE_LINE,
    Lines,
    OutlineBlock,
    read_entries,
    store_outline,
)
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.states import mapping_array

MU, LAMBDA = 0.1, 3.0
VALUES = np.array([MU, LAMBDA, 1e-20])
FIGURE_6_2 = "v, b 4 -2, i 2 1, i 4 3, b 3 -2, b 2 -1, v, b 1 5, i 3 1, i 2 6"
# Section 6.2 lists the rows of the first block. Each element is (line of arithmetic, row from 1, offset).
ELEMENTS = [
    *((0, row, -2) for row in (4, 5, 7, 8, 10, 11, 13, 14, 3)),
    (0, 2, -1),
    *((1, row, 5) for row in (1, 2, 3, 7, 8, 9)),
]


def read_back(lines):
    area = Areas(Memory()).acquire("TEST", MatrixTable)
    entries = read_entries(OutlineBlock(area.memory, store_outline(area, lines, VALUES)))
    return sorted(zip(entries.values.tolist(), (entries.rows + 1).tolist(), entries.offsets.tolist(), strict=True))


def expected(elements):
    return sorted((VALUES[line], row, offset % 65536) for line, row, offset in elements)


def outlined(elements):
    lines, rows, offsets = np.array(elements, np.int64).reshape(-1, 3).T
    return outline_lines(lines, rows - 1, offsets)


def test_figure_6_2_describes_the_elements_that_the_text_lists():
    words, codes = [], []
    for kind, *numbers in map(str.split, FIGURE_6_2.split(", ")):
        high, low = map(int, numbers or (0, 0))
        codes.append({"v": VALUE_LINE, "b": BLOCK_LINE, "i": INDEXING_LINE}[kind])
        words.append((INDEXING_LINE << 24 if kind == "i" else 0) | high << 16 | low % 65536)
    assert read_back(Lines(np.array(words), np.array(codes, np.uint8), np.arange(2))) == expected(ELEMENTS)


def test_our_outline_of_a_block_of_figure_6_2_has_its_lines():
    words = outlined(ELEMENTS[:8]).words[1:].tolist()
    assert words == [4 << 16 | 65534, INDEXING_LINE << 24 | 4 << 16 | 3, INDEXING_LINE << 24 | 2 << 16 | 1]


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(1, 25), st.sampled_from([-65534, -1, 1, 40000]))))
def test_any_elements_come_back_with_every_digit(elements):
    assert read_back(outlined(elements)) == expected(elements)


def test_runs_longer_than_a_byte_can_count():
    elements = [(1, row, 1) for row in range(1, 65535)]
    lines = outlined(elements)
    assert len(lines.words) < 10
    assert read_back(lines) == expected(elements)


def test_the_mapping_of_eqs_6_3_to_6_6():
    states = RectangleSet.of([(0, 2), (1, 4), (0, 1)], [(3, 3), (0, 4), (0, 0)])
    assert mapping_array(states).tolist() == [[0, 1, 3, 12], [24, 1, 1, 5]]
