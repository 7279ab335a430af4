import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import poisson

from tests.qas_core.solution.chains import chain_of, queue, side_by_side
from tests.qas_core.solution.finished import at_time


def switch(on, off, time):
    """Two states, whose probabilities at a time have a closed form."""
    share = on / (on + off) * -np.expm1(-(on + off) * time)
    return queue(2, on, off)[0], np.array([1 - share, share])


def queue_at(size, arrivals, service, time):
    chain, limit = queue(size, arrivals, service)
    if time * service > 1e4:
        return chain, limit
    rates = np.diag([arrivals] * (size - 1), 1) + np.diag([service] * (size - 1), -1)
    return chain, expm((rates - np.diag(rates.sum(axis=1))) * time)[0]


def check(chain, exact, time, method=None):
    estimate = at_time(chain, time)
    assert np.abs(estimate.vector - exact).sum() <= estimate.error + 1e-13
    assert estimate.error <= 1e-10
    assert estimate.vector.min() >= 0
    assert method in (None, estimate.method)


@pytest.mark.parametrize("time", [0, 1e-12, 1e-9, 1e-3, 1, 1e9, 1e12, 1e75])
def test_switches_eighteen_orders_apart(time):
    check(*side_by_side(switch(1e9, 2e9, time), switch(1, 3, time), switch(2e-9, 1e-9, time)), time)


def test_the_mean_length_of_the_single_servers_line_at_time_5():
    probabilities = at_time(queue(7, 0.8, 1)[0], 5).vector
    assert probabilities @ [0, 0, 1, 2, 3, 4, 5] == pytest.approx(0.7958840799, abs=1e-10)


def test_a_counter_follows_poisson_far_into_its_tail():
    chain = chain_of(40, [(n, n + 1, 2) for n in range(39)])
    np.testing.assert_allclose(at_time(chain, 1).vector[:30], poisson.pmf(range(30), 2), rtol=1e-11)


@pytest.mark.parametrize(("time", "method"), [(3, "uniformization"), (2000, "uniformization"), (1e30, "arnoldi")])
def test_a_large_chain(time, method):
    check(*side_by_side(*(queue_at(14, 1.0, service, time) for service in (0.5, 1.0, 2.0))), time, method)


@pytest.mark.parametrize(("sizes", "fits"), [((30, 30), True), ((8, 8, 8), True), ((8, 8, 8), False)])
def test_a_large_stiff_chain_part_of_the_way(sizes, fits, monkeypatch):
    monkeypatch.setattr("qas_core.solution.resolvent.fits", lambda fronts, keep: fits)
    check(*side_by_side(switch(1e9, 2e9, 6), *(queue_at(size, 2.0, 1.0, 6) for size in sizes)), 6, "arnoldi")


def test_a_slow_queue_beside_queues_up_to_1e18_times_as_fast():
    slow = queue(12, 2e-9, 1e-9)[0], queue_at(12, 2.0, 1.0, 3)[1]
    check(*side_by_side(queue(12, 1e9, 1.1e9), queue(12, 1, 1.2), slow), 3e9, "arnoldi")


def test_a_sharp_wave_is_followed_in_shorter_strides():
    counter = chain_of(600, [(n, n + 1, 1) for n in range(599)]), poisson.pmf(range(600), 300)
    check(*side_by_side(switch(1e9, 2e9, 300), counter), 300, "arnoldi")


def test_a_chain_that_starts_in_one_of_two_parts_that_never_meet():
    coin = chain_of(2, [], [0.3, 0.7]), np.array([0.3, 0.7])
    check(*side_by_side(coin, switch(1e9, 2e9, 6), *[queue_at(16, 2.0, 1.0, 6)] * 2), 6, "arnoldi")
