"""Whole networks against the formulas of queueing theory."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

from tests.qas_core.solution.pipeline import values


def close(expected, rel=1e-11):
    return pytest.approx(expected, rel=rel, abs=0)


def station(arrivals, service, places, servers=1):
    return f"""
    arrival come rate={arrivals}
    queue line size={places}
    pool desk servers={servers} rate={service}
    exit done
    connect come -> line -> desk -> done
    """


def m_m_1_k(arrivals, service, places):
    """The mean number waiting, the rate of loss and the mean wait, in exact arithmetic."""
    weights = [(Fraction(arrivals) / Fraction(service)) ** n for n in range(places + 2)]
    waiting = sum(max(n - 1, 0) * weight for n, weight in enumerate(weights)) / sum(weights)
    full = weights[-1] / sum(weights)
    return [waiting, Fraction(arrivals) * full, waiting / (Fraction(arrivals) * (1 - full))]


@pytest.mark.parametrize(
    ("arrivals", "service", "places"),
    [(0.8, 1, 5), (1, 1, 255), (3, 2, 40), (1e-9, 2e-9, 8), (1e9, 2e9, 8), (1e9, 1, 200), (1, 1e9, 3), (1, 10, 19)],
)
def test_m_m_1_k(arrivals, service, places):
    expected = m_m_1_k(arrivals, service, places)
    found = values(station(arrivals, service, places) + "result expectation line\nresult loss come\nresult wait line")
    assert found == close([float(value) for value in expected])


def erlang_b(servers, load):
    return 1.0 if not servers else 1 / (1 + servers / (load * erlang_b(servers - 1, load)))


@pytest.mark.parametrize(("servers", "load"), [(1, 0.5), (10, 7), (20, 1), (60, 80)])
def test_erlang_b(servers, load):
    text = f"arrival a rate={load}\npool p servers={servers} rate=1\nexit e\nconnect a -> p -> e\nresult loss a"
    assert values(text) == close([load * erlang_b(servers, load)])


@pytest.mark.parametrize(("servers", "load"), [(2, 1), (8, 6.5)])
def test_erlang_c(servers, load):
    blocked = erlang_b(servers, load)
    delayed = blocked / (1 - load / servers * (1 - blocked))
    found = values(station(load, 1, 200, servers) + f"result probability desk {servers}..{servers}\nresult wait line")
    assert found == close([delayed, delayed / (servers - load)])


ROUTINGS = {
    "ring": np.roll(np.eye(4), 1, axis=1),
    "mesh": np.array([[0, 0.5, 0.25, 0.25], [0.5, 0, 0.5, 0], [0.25, 0.25, 0.25, 0.25], [1, 0, 0, 0]]),
}


def closed_network(routing, rates, tasks):
    lines = []
    for n, (rate, row) in enumerate(zip(rates, routing, strict=True)):
        lines += [f"queue q{n} size={tasks} tasks={0 if n else tasks}", f"server s{n} rate={rate}"]
        branches = [f"q{target} {odds}" for target, odds in enumerate(row) if odds]
        onward = f"random s{n} -> {', '.join(branches)}" if len(branches) > 1 else f"connect s{n} -> q{row.argmax()}"
        lines += [f"connect q{n} -> s{n}", onward, f"result expectation q{n}", f"result rate s{n}"]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("shape", "rates", "tasks"),
    [("ring", (1, 2, 1.5, 1), 6), ("mesh", (2, 1, 3, 0.5), 5), ("mesh", (1e9, 1, 1, 2), 4), ("ring", (1, 2, 3, 1), 24)],
)
def test_gordon_newell(shape, rates, tasks):
    visits = np.linalg.matrix_power((ROUTINGS[shape] + np.eye(4)) / 2, 1024)[0]
    states = np.array([(*s, tasks - sum(s)) for s in itertools.product(range(tasks + 1), repeat=3) if sum(s) <= tasks])
    weights = np.prod((visits / rates) ** states, axis=1)
    weights /= weights.sum()
    expected = np.column_stack([weights @ (states - 1).clip(0), weights @ (states > 0) * rates])
    assert values(closed_network(ROUTINGS[shape], rates, tasks)) == close(expected.ravel().tolist(), rel=1e-8)


def test_what_flows_in_flows_out():
    text = """
    arrival come rate=2
    queue first size=4 full=lose
    server make rate=3 phases=2
    queue tray size=2
    pool check servers=2 rate=1.1
    exit done
    connect come -> first -> make -> tray -> check
    random check -> first 0.3, done 0.7
    result flow come.out
    result loss first
    result flow done.in
    result flow first.out
    result flow tray.in
    result rate check
    """
    entering, lost, leaving, *inside = values(text)
    assert lost > 0.1
    assert entering == close(lost + leaving)
    assert inside == close([leaving / 0.7] * 3)


@pytest.mark.parametrize("time", [0.1, 2, 1e6])
def test_many_servers_fill_as_poisson_says(time):
    text = "arrival a rate=3\npool p servers=40 rate=0.5\nexit e\nconnect a -> p -> e\nresult distribution p"
    mean = 6 * -math.expm1(-time / 2)
    expected = [math.exp(-mean) * mean**n / math.factorial(n) for n in range(12)]
    assert values(text, at=time)[0][:12] == close(expected, rel=1e-9)


def test_the_single_server_at_time_5():
    found = values(station(0.8, 1, 5) + "result expectation line\nresult wait line", at=5)
    assert found == [pytest.approx(0.7958840799, abs=1e-10), None]


def test_a_loss_of_1e_25_keeps_its_digits_in_a_large_network():
    """Lines side by side are independent, so each is M/M/1/K."""
    loads = [1e5, 0.02, 0.9]
    text = "".join(
        f"arrival a{n} rate={load}\nqueue q{n} size=13\nserver s{n} rate=1\nexit e{n}\n"
        f"connect a{n} -> q{n} -> s{n} -> e{n}\nresult wait q{n}\nresult loss a{n}\n"
        for n, load in enumerate(loads)
    )
    expected = [float(value) for load in loads for value in m_m_1_k(load, 1, 13)[:0:-1]]
    assert values(text) == close(expected, rel=1e-8)
