import math

import numpy as np
import pytest

from qas_core.solution.classes import can_reach, closed_classes
from tests.qas_core.solution.chains import chain_of, queue, side_by_side
from tests.qas_core.solution.finished import ending_chances, first_passage


def ruin(top, up, down, start):
    """The gambler's ruin: a walk that stops at 0 and at `top`."""
    return chain_of(top + 1, [move for n in range(1, top) for move in ((n, n + 1, up), (n, n - 1, down))], start)


def only(size, state):
    return np.arange(size) == state


def time_to_fill(top, up, down):
    return sum((top - n) * (down / up) ** n for n in range(top)) / up


@pytest.mark.parametrize("top", [10, 3000])
def test_closed_classes(top):
    chain = ruin(top, 1, 1, 3)
    labels, total = closed_classes(chain)
    assert (total, sorted(labels[[0, top]]), set(labels[1:top])) == (2, [0, 1], {-1})
    assert np.flatnonzero(~can_reach(chain, only(top + 1, 0))).tolist() == [top]


@pytest.mark.parametrize(("top", "ratio"), [(10, 2), (30, 1e3), (3000, 1.001)])
def test_the_gamblers_chances(top, ratio):
    chain = ruin(top, 1, ratio, 3)
    classes = closed_classes(chain)
    chance = ending_chances(chain, classes)[classes.labels[top]]
    assert chance == pytest.approx((ratio**3 - 1) / (ratio**top - 1), rel=1e-9, abs=0)


def test_two_endings_that_are_both_beyond_the_range_of_a_double():
    inward = [(n, n - 1, 1e3) for n in range(1, 200)]
    chain = chain_of(202, [*inward, *((n, n + 1, 1) for n in range(200)), (199, 201, 3)])
    classes = closed_classes(chain)
    assert ending_chances(chain, classes)[classes.labels[200:]] == pytest.approx([0.25, 0.75])
    assert first_passage(chain, classes.labels >= 0) == (1, math.inf)


def test_the_time_counts_only_the_walks_that_arrive():
    # A fair walk from k that reaches N takes (N² - k²) / 3 steps.
    assert first_passage(ruin(10, 1, 1, 3), only(11, 10)) == pytest.approx((0.3, (100 - 9) / 3 / 2))


@pytest.mark.parametrize(("top", "down"), [(5, 1), (40, 10)])
def test_the_time_for_a_queue_to_fill(top, down):
    passage = first_passage(queue(top + 1, 1, down)[0], only(top + 1, top))
    assert passage == pytest.approx((1, time_to_fill(top, 1, down)))


@pytest.mark.parametrize("down", [1.5, 1000])
def test_the_time_for_a_queue_in_a_large_chain_to_fill(down):
    chain, _ = side_by_side(queue(15, 1, down), queue(15, 1, 1), queue(15, 2, 1))
    passage = first_passage(chain, np.arange(chain.size) >= 14 * 225)
    assert passage == pytest.approx((1, time_to_fill(14, 1, down)), rel=1e-5)


def test_targets_at_the_start_and_out_of_reach():
    chain = ruin(4, 1, 1, 0)
    assert first_passage(chain, only(5, 0)) == (1, 0)
    assert first_passage(chain, only(5, 4)) == (0, math.inf)
