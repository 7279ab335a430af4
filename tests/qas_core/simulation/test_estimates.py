"""Simulated results against exact ones that come from elsewhere."""

import itertools
import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

from qas_core.errors import Refusal
from qas_core.simulation.experiment import simulate
from qas_core.simulation.intervals import student
from tests.qas_core.solution.pipeline import flat_of
from tests.reference.networks import random_network
from tests.reference.solver import Endless, solve_text

CASES = Path(__file__).parents[2] / "cases"
STATION = """
arrival come rate=0.8
queue line size=5
server cpu rate=1
exit done
connect come -> line -> cpu -> done
"""


def case(name):
    path = CASES / f"{name}.qas"
    return flat_of(path.read_text()), json.loads(path.with_suffix(".json").read_text())


def covered(findings, expected, widen=1.0):
    """For each entry of each result, whether its interval holds the exact value."""
    hits = []
    for found, exact in zip(findings.results, expected["results"], strict=True):
        if found.value is not None and exact["value"] is not None:
            margin = np.maximum(found.high - found.value, found.value - found.low)
            hits += np.atleast_1d(abs(found.value - np.array(exact["value"])) <= widen * margin + 1e-9).tolist()
    return hits


def test_about_95_percent_of_intervals_cover_the_exact_answer():
    hits = []
    for name, time in (("answers/overflow-pair", 150), ("answers/blocking", 500), ("vocabulary/wallace", 500)):
        flat, expected = case(name)
        for seed in range(50):
            hits += covered(simulate(flat, seed, time), expected)
    assert 0.92 <= np.mean(hits) <= 0.98


@pytest.mark.parametrize("name", ["answers/race-room-first", "answers/race-overflow-first", "vocabulary/assembly"])
def test_a_case(name):
    flat, expected = case(name)
    assert all(covered(simulate(flat, 1, 3000), expected, widen=2))


@pytest.mark.parametrize("seed", range(12))
def test_a_random_network(seed):
    text = random_network(seed)
    try:
        expected = solve_text(text)
    except Endless:
        with pytest.raises(Refusal, match="never settles"):
            simulate(flat_of(text), seed, 1500)
    else:
        findings = simulate(flat_of(text), seed, 1500)
        assert all(covered(findings, expected, widen=3)), text
        assert set(findings.stuck) <= set(expected["stuck"])


def test_a_sub_network_and_a_literal_type():
    types = """
    type shop
      queue line size=2
      worker cpu
      connect line -> cpu
      port in = line.in
      port out = cpu.out
    end
    type worker
      state stage 0..2
      holds stage > 0
      take in when stage = 0 -> stage = 1
      event rate=2 when stage = 1 -> stage = 2
      give out when stage = 2 -> stage = 0
    end
    """
    network = (
        "arrival a rate=1\nshop s\nexit e\nconnect a -> s -> e\nresult distribution s\nresult wait s\nresult loss a"
    )
    shares = np.array([8, 4, 2, 1]) / 15
    exact = [shares, (11 / 15) / (14 / 15), 1 / 15]
    findings = simulate(flat_of(types + network), 1, 5000)
    assert all(covered(findings, {"results": [{"value": value} for value in exact]}, widen=2))
    assert [queue.name for queue in findings.waiting] == ["s.line"]


def test_waiting_times_follow_the_mixture_of_erlangs():
    found_there = 0.8 ** np.arange(6) / sum(0.8 ** np.arange(6))

    def share_within(time):
        return found_there[0] + sum(found_there[n] * stats.gamma.cdf(time, n) for n in range(1, 6))

    percentile = optimize.brentq(lambda time: share_within(time) - 0.95, 0, 50)
    queues = [simulate(flat_of(STATION), seed, 5000).waiting[0] for seed in range(10)]
    assert sum(queue.low <= percentile <= queue.high < 1.3 * queue.low for queue in queues) >= 8
    exact = np.diff([0, *map(share_within, queues[0].edges), 1])
    assert [queues[0].no_wait, *queues[0].shares] == pytest.approx(exact, abs=0.03)


def test_it_stops_once_the_intervals_are_narrow():
    flat, expected = case("answers/one-station-loop")
    findings = simulate(flat, clock=lambda: 0)
    assert (findings.stopped, findings.converged) == ("precision", True)
    assert findings.precision <= 0.02
    assert all(covered(findings, expected, widen=2))


def test_it_stops_by_the_clock_and_warns_of_a_branch_that_it_never_saw_taken():
    findings = simulate(case("answers/stiff")[0], clock=itertools.count(step=0.1).__next__)
    assert (findings.stopped, findings.converged) == ("clock", False)
    assert any("at rare happens too seldom" in warning for warning in findings.warnings)


def test_it_warns_of_a_queue_that_is_still_filling():
    findings = simulate(flat_of(STATION.replace("size=5", "size=255").replace("0.8", "2")), 1, 200)
    assert not findings.converged
    assert "drifting" in findings.warnings[0]


def test_a_short_time_is_not_spent_in_warming_up_ten_times():
    text = STATION.replace("size=5", "size=100").replace("0.8", "2") + "result expectation line"
    (length,) = simulate(flat_of(text), 1, 1000).results
    assert 85 < length.low < 99 < length.high  # at twice the load, the mean of the empty places is 1


def test_runs_start_afresh_where_an_early_draw_decides_the_long_run():
    text = """
    type gate
      state mode 0..2
      holds 0
      take in
      event rate=50 when mode = 0 -> mode = 1
      event rate=50 when mode = 0 -> mode = 2
    end
    arrival come rate=1
    gate door
    connect come -> door
    result probability door 1..1
    """
    (share,) = simulate(flat_of(text), 1, 100).results
    assert 0 < share.low < 0.5 < share.high


def test_each_ending_is_weighed_by_its_chance():
    text = """
    queue token size=1 tasks=1
    server toss rate=1
    server heads rate=0
    server tails rate=0
    connect token -> toss
    random toss -> heads 0.9, tails 0.1
    merge heads, tails -> token
    result expectation heads
    """
    findings = simulate(flat_of(text), clock=lambda: 0)
    assert findings.converged
    assert all(covered(findings, {"results": [{"value": 0.9}]}, widen=1.5))


def test_a_jam_is_named_and_measured_as_the_long_run():
    flat, expected = case("answers/deadlock")
    findings = simulate(flat, 1, 5000)
    assert findings.stuck == expected["stuck"]
    assert "10 of 10 runs jammed" in findings.warnings[0]
    assert all(covered(findings, expected, widen=2))


def test_a_jam_is_named_though_tasks_passed_just_before_it():
    text = "queue q size=3 tasks=3\nserver a rate=1\nqueue end size=2\nserver never rate=0\n"
    text += "connect q -> a -> end\nconnect end -> never while q > 3\nconnect never -> q"
    assert simulate(flat_of(text), 1, 1e6).stuck == solve_text(text)["stuck"] == ["a"]


@pytest.mark.parametrize(("full", "stuck"), [("block", ["make", "check"]), ("lose", [])])
def test_a_jam_too_late_for_any_run_is_still_foreseen(full, stuck):
    text = f"""
    arrival come rate=1
    queue first size=12 full={full}
    server make rate=20
    queue tray size=12
    server check rate=20
    exit done
    connect come -> first -> make -> tray -> check
    random check -> first 0.01, done 0.99
    """
    findings = simulate(flat_of(text), 1, 500)
    assert findings.stuck == solve_text(text)["stuck"] == stuck
    assert any("though no run came to that" in warning for warning in findings.warnings) == bool(stuck)


def test_what_never_happened_has_an_interval_above_zero():
    text = STATION.replace("rate=1", "rate=1e7") + "result wait line\nresult loss come"
    wait, loss = simulate(flat_of(text), 1, 500).results
    assert (wait.value, loss.value) == (0, 0)
    assert wait.high > 0.8 / 1e14  # M/M/1's wait, λ / (μ (μ - λ))
    assert loss.high > 0


def test_a_server_that_is_always_passed_over_is_named():
    text = (
        "source s\nsource t\nserver a rate=1\nserver b rate=1\nexit e\nconnect t -> a\nmerge s, a -> b\nconnect b -> e"
    )
    findings = simulate(flat_of(text), 1, 2000)
    assert findings.stuck == solve_text(text)["stuck"] == ["a"]
    assert "seems to be stuck" in findings.warnings[0]


def test_a_slow_server_is_not_taken_for_a_jam():
    text = "source s\nserver a rate=1\nserver b rate=1e-9\nexit e\nconnect s -> a -> b -> e"
    assert simulate(flat_of(text), 1, 100).stuck == []


def test_a_seed_repeats_and_another_differs():
    flat = flat_of(STATION)
    first, again, other = (simulate(flat, seed, 200).results[0].value for seed in (5, 5, 6))
    assert first == again != other


@pytest.mark.parametrize("time", [0, -1, math.inf, math.nan])
def test_a_senseless_time_is_refused(time):
    with pytest.raises(Refusal, match="time to simulate"):
        simulate(flat_of(STATION), 1, time)


@pytest.mark.parametrize("runs", [2, 3, 4, 5, 10, 20, 1000])
def test_students_t(runs):
    assert student(runs) == pytest.approx(stats.t.ppf(0.975, runs - 1), rel=4e-3)
