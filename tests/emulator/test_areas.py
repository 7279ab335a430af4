import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.areas import AreaFull, Areas
from emulator.freecore import CATEGORIES, CategoryHead, FreeLink, FreeSize, Region, header_words
from emulator.memory import CoreError, Memory

WORDS = 256
BASE = 0x500000


def new_region():
    memory = Memory()
    memory.resize_segment(5, 1)
    region = Region(memory, BASE, WORDS)
    region.alloc()
    return region


def runs(words):
    groups = (list(group) for _, group in itertools.groupby(enumerate(sorted(words)), lambda pair: pair[1] - pair[0]))
    return [(group[0][1], len(group)) for group in groups]


@given(st.lists(st.tuples(st.booleans(), st.integers(1, 40)), max_size=80))
def test_the_manager_agrees_with_a_set_of_free_words(requests):
    region, held = new_region(), []
    free = set(range(header_words(WORDS), WORDS))
    for getting, number in requests:
        if getting or not held:
            address = region.get(number)
            assert (address is None) == all(size < number for _, size in runs(free))
            if address is not None:
                start = (address - BASE) // 4
                assert set(range(start, start + number)) <= free
                free -= set(range(start, start + number))
                # A block in use may look exactly like a free one.
                region.memory.write(address, (number << 16 | start).to_bytes(4) * number)
                held.append((start, number))
        else:
            start, size = held.pop(number % len(held))
            assert region.memory.read(BASE + 4 * start, 4 * size) == (size << 16 | start).to_bytes(4) * size
            region.free(BASE + 4 * start, size)
            free |= set(range(start, start + size))
        assert sorted(block for category in range(CATEGORIES) for block in region.free_blocks(category)) == runs(free)


def test_the_declared_layouts_describe_what_the_manager_writes():
    region = new_region()
    single, _ = region.get(1), region.get(2)
    region.free(single, 1)
    head = CategoryHead(region.memory, BASE)
    assert (head.first, head.members) == ((single - BASE) // 4, 1)
    assert FreeLink(region.memory, single).following == 0
    last = FreeSize(region.memory, BASE + 4 * (WORDS - 1))
    assert (last.start, last.words) == (header_words(WORDS) + 3, WORDS - header_words(WORDS) - 3)


def test_freeing_twice_or_outside_the_region_is_an_error():
    region = new_region()
    address = region.get(3)
    region.free(address, 3)
    for bad in (address, BASE, BASE + 4 * WORDS):
        with pytest.raises(CoreError):
            region.free(bad, 3)


def test_areas_have_segments_of_their_own_and_give_them_back():
    areas = Areas(Memory())
    areas.acquire("FIRST", CategoryHead)
    before = dict(areas.memory.frames())
    one, two = areas.acquire("ONE", CategoryHead), areas.acquire("TWO", CategoryHead)
    long_block = one.get(2_500_000)
    areas.memory.write(long_block, b"\xff" * 2_500_000)
    many = two.get_many(24, 50_000)
    assert len(set(many.tolist())) == 50_000
    assert not set(one.segments) & set(two.segments)
    assert Areas(areas.memory.copy())["TWO"].used() == 4 + 24 * 50_000
    two.free_many(many, np.full(50_000, 24))
    one.free(long_block, 2_500_000)
    assert one.used() == two.used() == 4
    areas.release("ONE", "TWO")
    assert dict(areas.memory.frames()) == before


def test_a_region_never_crosses_a_segments_end():
    area = Areas(Memory()).acquire("ONE", CategoryHead)
    area.get(1_000_000)
    area.get_many(24, 50_000)
    regions = [extent for extent in area.extents if extent.region]
    assert all(extent.start >> 20 == (extent.start + extent.length - 1) >> 20 for extent in regions)


def test_a_full_area_says_so():
    area = Areas(Memory()).acquire("ONE", CategoryHead)
    with pytest.raises(AreaFull, match="ONE"):
        area.get_many(1000, 17_000)


def test_long_floats_start_on_a_doubleword():
    area = Areas(Memory()).acquire("ONE", CategoryHead)
    assert [area.get(12, alignment=8) % 8 for _ in range(5)] == [0] * 5
    assert area.used() == 4 + 5 * 12
