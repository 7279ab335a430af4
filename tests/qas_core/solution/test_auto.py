"""Method `auto` against closed forms. Its error must be small, and must not be understated."""

import numpy as np
import pytest

from qas_core.solution import fronts
from qas_core.solution.auto import long_run_steps
from qas_core.solution.refinement import refine
from qas_core.solution.sparse import Equations
from tests.qas_core.solution.chains import birth_death, chain_of, queue, shuffled, side_by_side
from tests.qas_core.solution.finished import finish, long_run
from tests.reference import solver as reference

SMALL = {
    "M/M/1/6": lambda: queue(7, 0.8, 1),
    "all slow": lambda: queue(30, 1e-9, 2e-9),
    "all fast": lambda: queue(30, 3e9, 2e9),
    "overloaded by 1e9": lambda: queue(256, 1e9, 1),
    "idle by 1e9": lambda: queue(256, 1, 1e9),
    "two wells with 1e-900 between": lambda: birth_death([1] * 100 + [1e9] * 100, [1e9] * 100 + [1] * 100),
    "nearly decomposable": lambda: shuffled(*side_by_side(queue(20, 1e9, 2e9), queue(10, 3e-9, 1e-9))),
}
LARGE = {
    "sheet": ("lu", lambda: side_by_side(queue(60, 1, 1.2), queue(60, 1, 1))),
    "overloaded sheet": ("lu", lambda: side_by_side(queue(60, 1e6, 1), queue(60, 1, 1e6))),
    "stiff sheet": ("lu", lambda: side_by_side(queue(60, 1e9, 1.2e9), queue(60, 1, 1.1))),
    "cube": ("bicgstab", lambda: shuffled(*side_by_side(queue(15, 1, 1.2), queue(15, 1, 1), queue(15, 2, 1)))),
    "overloaded cube": ("bicgstab", lambda: side_by_side(queue(15, 1e9, 1), queue(15, 1, 1e9), queue(15, 1e4, 1))),
    "idle sheet": ("lu", lambda: side_by_side(queue(60, 1, 3), queue(60, 1, 5))),
    "idle cube": ("bicgstab", lambda: side_by_side(queue(15, 1, 20), queue(15, 1, 1.1), queue(15, 30, 1))),
    "eight time scales": ("bicgstab", lambda: side_by_side(*(queue(3, 10.0**-k, 2 * 10.0**-k) for k in range(8)))),
}


def hidden_drift():
    """Sweeps settle the three fast queues at once, and leave the slow switch wherever it began."""
    return side_by_side(*[queue(12, 1, 1.2)] * 3, queue(2, 1e-15, 9e-15))


@pytest.mark.parametrize("name", SMALL)
def test_a_small_chain_keeps_the_digits_of_every_probability(name):
    chain, exact = SMALL[name]()
    estimate = long_run(chain)
    np.testing.assert_allclose(estimate.vector, exact, rtol=1e-11, atol=1e-290)
    assert estimate.method == "gth"
    assert estimate.error < 1e-13


@pytest.mark.parametrize("name", LARGE)
def test_a_large_chain_is_within_its_stated_error_and_keeps_its_small_probabilities(name):
    method, build = LARGE[name]
    chain, exact = build()
    estimate = long_run(chain)
    assert np.abs(estimate.vector - exact).sum() <= estimate.error <= 1e-10
    assert estimate.method == method
    np.testing.assert_allclose(estimate.vector, exact, rtol=1e-7, atol=1e-80)


def test_a_rare_group_of_states_that_is_hard_to_leave_gets_its_share():
    well = birth_death([1] * 15 + [5] * 15, [30] * 15 + [1] * 15)
    chain, exact = side_by_side(well, queue(14, 1, 1.1), queue(14, 2, 1))
    np.testing.assert_allclose(long_run(chain).vector, exact, rtol=1e-3)


def test_wells_that_no_double_can_weigh_are_admitted():
    chain, exact = side_by_side(SMALL["two wells with 1e-900 between"](), queue(13, 1, 1.1))
    estimate = long_run(chain)
    assert np.abs(estimate.vector - exact).sum() <= estimate.error


def test_elimination_takes_over_from_an_iteration_that_drags():
    chain, exact = side_by_side(queue(15, 1e9, 1.1e9), queue(15, 1, 1.2), queue(15, 1e-9, 0.9e-9))
    estimate = long_run(chain)
    assert estimate.method == "gth"
    np.testing.assert_allclose(estimate.vector, exact, rtol=1e-12)


def test_the_iteration_goes_on_where_elimination_does_not_fit(monkeypatch):
    monkeypatch.setattr("qas_core.solution.large.ITERATION_PER_ENTRY", 1e4)
    chain, exact = LARGE["cube"][1]()
    assert long_run(chain).method == "gth"
    monkeypatch.setattr(fronts, "MOST_NUMBERS", 1000)
    estimate = long_run(chain)
    assert estimate.method == "bicgstab"
    assert np.abs(estimate.vector - exact).sum() <= estimate.error <= 1e-10


def test_a_drift_too_slow_to_show_in_the_residual_is_still_found():
    chain, exact = hidden_drift()
    estimate = long_run(chain)
    assert np.abs(estimate.vector - exact).sum() <= estimate.error <= 1e-10


def test_an_iteration_that_misses_the_drift_admits_it(monkeypatch):
    monkeypatch.setattr("qas_core.solution.sparse.find_basins", lambda chain: None)
    chain, exact = hidden_drift()
    estimate = finish(refine(Equations(chain, "bicgstab"), np.ones(chain.size, bool), 1e-10, None)).estimate
    assert np.abs(estimate.vector - exact).sum() <= estimate.error


def test_elimination_takes_over_when_iteration_fails(monkeypatch):
    monkeypatch.setattr("qas_core.solution.sparse.PATIENCE", {"bicgstab": -1, "lu": -1})
    chain, exact = LARGE["cube"][1]()
    estimate = long_run(chain)
    assert estimate.method == "gth"
    np.testing.assert_allclose(estimate.vector, exact, rtol=1e-12)

    monkeypatch.setattr(fronts, "MOST_NUMBERS", 1000)
    estimate = long_run(chain)
    assert 1e-10 < np.abs(estimate.vector - exact).sum() <= estimate.error


def test_a_warm_start_saves_work_and_a_bad_one_does_no_harm():
    def line(rate):
        return side_by_side(queue(15, rate, 1.2), queue(15, 1, 1.1), queue(15, 1, 1.3))

    chain, exact = line(1.001)
    cold, warm = long_run(chain), long_run(chain, guess=line(1)[1])
    assert warm.iterations < cold.iterations
    for guess in (line(1)[1], np.eye(1, chain.size, 3000)[0], np.zeros(chain.size), np.ones(5)):
        assert np.abs(long_run(chain, guess=guess).vector - exact).sum() < 1e-10


def test_one_state():
    assert long_run(chain_of(1, [])).vector.tolist() == [1]


def test_a_cycle_spends_time_in_proportion_to_its_stays():
    estimate = long_run(chain_of(3, [(0, 1, 1), (1, 2, 2), (2, 0, 4), (2, 2, 9), (0, 2, 0)]))
    assert estimate.vector == pytest.approx(np.array([4, 2, 1]) / 7)


def test_endings_are_weighed_by_their_chances():
    moves = [(0, 1, 1), (0, 2, 1), (0, 2, 2), (2, 3, 1), (3, 2, 4)]
    assert long_run(chain_of(4, moves, [0.8, 0.2, 0, 0])).vector == pytest.approx([0, 0.4, 0.48, 0.12], abs=1e-15)


@pytest.mark.parametrize("seed", range(25))
def test_random_chains_agree_with_the_reference(seed):
    draw = np.random.default_rng(seed)
    size = int(draw.integers(2, 120))
    rates = 10 ** draw.uniform(-6, 6, (size, size)) * (draw.random((size, size)) < 2 / size) * (1 - np.eye(size))
    start = draw.dirichlet(np.ones(size))
    chain = chain_of(size, [(i, j, rates[i, j]) for i, j in np.argwhere(rates)], start)
    exact = reference.long_run(rates, start, reference.closed_classes(rates))
    np.testing.assert_allclose(long_run(chain).vector, exact, rtol=1e-11)


def test_long_work_comes_in_pieces():
    shares = list(long_run_steps(LARGE["cube"][1]()[0]))
    assert len(shares) > 20
    assert 0 <= min(shares) <= max(shares) <= 1
