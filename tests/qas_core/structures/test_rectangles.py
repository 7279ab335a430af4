"""The algebra of TR-14 4.6, against Python's sets."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.structures.bulk import Loader
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.sets import load_sets, store_sets
from qas_core.structures.working import WorkingNetwork

spans = st.lists(st.integers(0, 5), min_size=2, max_size=2).map(sorted)
rectangle_lists = st.lists(st.tuples(spans, spans, spans), max_size=4)


def model(rectangles):
    return {point for each in rectangles for point in itertools.product(*(range(a, b + 1) for a, b in each))}


def built(rectangles):
    union = RectangleSet.of([(0, 0)] * 3)[:0]
    for rectangle in rectangles:
        union |= RectangleSet.of(rectangle)
    return union


def members(found):
    points = [tuple(point.tolist()) for point in found.points()]
    assert len(points) == len(set(points)) == found.cardinality(), "its rectangles overlap"
    return set(points)


@given(rectangle_lists, rectangle_lists)
def test_union_intersection_and_difference(one, other):
    assert members(built(one) | built(other)) == model(one) | model(other)
    assert members(built(one) & built(other)) == model(one) & model(other)
    assert members(built(one) - built(other)) == model(one) - model(other)
    assert built(one).meets(built(other)) == bool(model(one) & model(other))


@given(rectangle_lists, st.tuples(*[st.integers(-3, 3)] * 3))
def test_back_projection(rectangles, increment):
    expected = {tuple(x - g for x, g in zip(point, increment, strict=True)) for point in model(rectangles)}
    assert members(built(rectangles).back_projected(np.array(increment, np.int16))) == expected


def test_the_product_of_eq_5_6():
    product = RectangleSet.of([(1, 2), (1, 1)]) * RectangleSet.of([(3, 3), (2, 3)])
    assert members(product) == {(1, 1, 3, 2), (1, 1, 3, 3), (2, 1, 3, 2), (2, 1, 3, 3)}


def test_splinters_are_rejoined():
    box, hole = RectangleSet.of([(0, 9), (0, 9)]), RectangleSet.of([(3, 4), (5, 6)])
    assert len((box - hole) | hole) == 1


@pytest.mark.parametrize("seed", range(2))
def test_sets_of_thousands_of_rectangles(seed):
    draws = [np.unique(np.random.default_rng([seed, n]).integers(0, 9, (2500, 4)), axis=0) for n in range(2)]
    one, other = map(RectangleSet.of_points, draws)
    expected = [set(map(tuple, points.tolist())) for points in draws]
    assert members(one) == expected[0]
    assert members(one & other) == expected[0] & expected[1]


@given(st.lists(rectangle_lists, min_size=1, max_size=3), st.sampled_from([1, 30]))
def test_sets_go_into_core_and_back_and_give_all_of_it_back(lists, copies):
    area, lists = Areas(Memory()).acquire("TEST", WorkingNetwork), lists * copies
    heads = area.get_many(4, len(lists))
    before = area.used()
    store_sets(area, heads, [built(each) for each in lists[: len(lists) // copies]] * copies)
    loader = Loader(area.memory)
    loaded = load_sets(loader, heads, 3)
    assert [members(each) for each in loaded[-3:]] == [model(each) for each in lists[-3:]]
    loader.free(area)
    assert area.used() == before


def test_a_set_in_core_is_a_dimension_byte_over_a_ring_of_bounds():
    area = Areas(Memory()).acquire("TEST", WorkingNetwork)
    head = area.get(4)
    store_sets(area, [head], [RectangleSet.of([(1, 2), (0, 255), (7, 7)])])
    assert area.memory.read(head, 1) == b"\3"
    assert area.memory.read(area.memory.word(head) & 0xFFFFFF, 10) == head.to_bytes(4) + bytes([1, 2, 0, 255, 7, 7])
