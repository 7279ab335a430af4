"""Each worked definition, against a formula or a chain written out here."""

import numpy as np
import pytest

import qas_core


def stationary(rates):
    """`rates` maps (from, to) to an intensity."""
    states = sorted({state for pair in rates for state in pair})
    generator = np.zeros((len(states), len(states)))
    for (origin, target), rate in rates.items():
        generator[states.index(origin), states.index(target)] += rate
    generator -= np.diag(generator.sum(axis=1))
    generator[:, 0] = 1
    return dict(zip(states, np.linalg.solve(generator.T, np.eye(len(states))[0]), strict=True))


def test_a_server_that_breaks_down():
    # A state is the tasks in the shop, and whether the lathe is broken.
    rates = {}
    for tasks in range(1, 12):
        rates[(tasks - 1, False), (tasks, False)] = 0.6
        rates[(tasks, False), (tasks - 1, False)] = 1
        rates[(tasks, False), (tasks, True)] = 0.05
        rates[(tasks, True), (tasks, False)] = 0.25
        if tasks > 1:
            rates[(tasks - 1, True), (tasks, True)] = 0.6
    chances = stationary(rates)
    solution = qas_core.solve("breakdown")
    assert solution["expectation line"] == pytest.approx(sum(max(n - 1, 0) * p for (n, _), p in chances.items()))
    assert solution["probability lathe"] == pytest.approx(sum(p for (_, broken), p in chances.items() if broken))


def test_a_coxian_server_waits_as_pollaczek_and_khinchine_say():
    arrivals, first, second, more = 0.3, 2, 0.2, 0.1
    mean = 1 / first + more / second
    square = 2 / first**2 + more * (2 / second**2 + 2 / (first * second))
    solution = qas_core.solve("coxian", {"calls": arrivals, "line.size": 100})
    assert solution["wait line"] == pytest.approx(arrivals * square / (2 * (1 - arrivals * mean)), rel=1e-9)
    assert solution["probability desk"] == pytest.approx(arrivals * mean, rel=1e-9)


def test_batch_arrivals():
    rates = {(tasks, min(tasks + 4, 13)): 0.2 for tasks in range(13)} | {
        (tasks, tasks - 1): 1 for tasks in range(1, 14)
    }
    chances = stationary(rates)
    solution = qas_core.solve("batch-arrivals")
    assert solution["expectation line"] == pytest.approx(sum(max(n - 1, 0) * p for n, p in chances.items()))
    assert solution["loss bus"] == pytest.approx(0.2 * sum(max(n + 4 - 13, 0) * p for n, p in chances.items()))


IMPATIENT = """
type impatient
  param patience
  state count 0..4
  take in odds=1/(count+1) when count < 4 -> count = count + 1
  drop in odds=count/(count+1) when count < 4
  drop in when count = 4
  lose rate=count/patience when count > 0 -> count = count - 1
end
arrival door rate=3
impatient room patience=2
connect door -> room
result distribution room
result loss room
result rate room
"""


def test_tasks_that_balk_and_give_up():
    chances = stationary({(n, n + 1): 3 / (n + 1) for n in range(4)} | {(n, n - 1): n / 2 for n in range(1, 5)})
    solution = qas_core.solve(IMPATIENT)
    assert solution["distribution room"] == pytest.approx(list(chances.values()))
    assert (solution["loss room"], solution["rate room"]) == pytest.approx((3, 0))


def test_a_sub_network_of_sub_networks_is_the_same_as_its_parts():
    nested = qas_core.solve(
        "type station\nparam mu\nqueue q size=2\nserver s rate=mu\nconnect q -> s\nport in = q\nport out = s\nend\n"
        "type pair\nparam mu\nstation a mu=mu\nstation b mu=2*mu\nconnect a -> b\nport in = a\nport out = b\nend\n"
        "arrival door rate=1\npair shop mu=1.5\nexit done\nconnect door -> shop -> done"
    )
    plain = qas_core.solve(
        "arrival door rate=1\nqueue q1 size=2\nserver s1 rate=1.5\nqueue q2 size=2\nserver s2 rate=3\nexit done\n"
        "connect door -> q1 -> s1 -> q2 -> s2 -> done"
    )
    held = sum(plain[name] for name in ("expectation q1", "expectation q2", "probability s1 2..2"))
    held += plain["probability s1 1..1"] + plain["probability s2 1..1"]
    assert nested["expectation shop"] == pytest.approx(held)
    assert nested["wait shop"] == pytest.approx(held / plain["flow done"])
