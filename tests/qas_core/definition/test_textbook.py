"""Models from a first course in queueing, written as a teacher would, against their formulas."""

import math

import numpy as np
import pytest

import qas_core
from tests.qas_core.definition.test_worked_definitions import stationary


def solve(text, **params):
    return qas_core.solve(text.replace("; ", "\n"), params)


def birth_death(births, deaths):
    weights = np.cumprod([1.0, *(birth / death for birth, death in zip(births, deaths, strict=True))])
    return weights / weights.sum()


def test_erlang_a_callers_who_give_up():
    solution = solve(
        "type hold; param patience; state n 0..30; take in when n < 30 -> n = n + 1; give out when n > 0 -> n = n - 1; "
        "lose rate=n/patience when n > 0 -> n = n - 1; end; "
        "arrival calls rate=4; hold line patience=2; pool agents servers=3 rate=1; exit done; "
        "connect calls -> line -> agents -> done; result loss line; result wait line"
    )
    chances = birth_death([4] * 33, [min(n, 3) + max(n - 3, 0) / 2 for n in range(1, 34)])
    waiting = chances @ np.maximum(np.arange(34) - 3, 0)
    assert solution["loss line"] == pytest.approx(waiting / 2)
    assert solution["wait line"] == pytest.approx(waiting / (4 * (1 - chances[-1])))


def test_engset_a_few_callers_and_fewer_lines():
    solution = solve(
        "queue spare size=6 tasks=6; pool idle servers=6 rate=0.3; pool lines servers=2 rate=1; "
        "connect spare -> idle; overflow idle -> lines, spare; connect lines -> spare; result distribution lines"
    )
    weights = np.array([math.comb(6, n) * 0.3**n for n in range(3)])
    assert solution["distribution lines"] == pytest.approx(weights / weights.sum())


def test_a_server_that_takes_holidays_adds_the_mean_holiday_to_the_wait():
    solution = solve(
        "type shop; state n 0..120; state away 0..1 start=1; only n > 0 or away = 1; "
        "take in when n < 120 -> n = n + 1; step rate=0.5 when away = 1 and n > 0 -> away = 0; "
        "event rate=2 when away = 0 -> n = n - 1, away = (n = 1); end; "
        "arrival door rate=1; shop till; connect door -> till; result wait till"
    )
    assert solution["wait till"] == pytest.approx(1 / (2 - 1) + 2)


def test_a_hyperexponential_server_chooses_its_speed_by_odds():
    solution = solve(
        "type mixed; param p 0..1; state kind 0..3; holds kind > 0; take in odds=p when kind = 0 -> kind = 1; "
        "take in odds=1-p when kind = 0 -> kind = 2; event rate=4 when kind = 1 -> kind = 3; "
        "event rate=1 when kind = 2 -> kind = 3; give out when kind = 3 -> kind = 0; end; "
        "arrival door rate=1; queue line size=100; mixed till p=0.75; exit done; "
        "connect door -> line -> till -> done"
    )
    mean, square = 0.75 / 4 + 0.25, 2 * (0.75 / 16 + 0.25)
    assert solution["wait line"] == pytest.approx(square / (2 * (1 - mean)))


def test_two_classes_with_priority_wait_as_cobham_says():
    solution = solve(
        "arrival rush rate=0.2; arrival plain rate=0.3; queue first size=20; queue second size=60; "
        "server clerk rate=1; exit done; connect rush -> first; connect plain -> second; "
        "merge first, second -> clerk; connect clerk -> done"
    )
    assert solution["wait first"] == pytest.approx(0.5 / 0.8)
    assert solution["wait second"] == pytest.approx(0.5 / (0.8 * 0.5))


def test_a_fork_and_join_takes_as_long_as_nelson_and_tantawi_say():
    solution = solve(
        "type branch; queue line size=22; server work rate=1; queue done size=23; connect line -> work -> done; "
        "port in = line; port out = done; end; "
        "arrival jobs rate=0.3; branch a; branch b; exit out; fork jobs -> a, b; join a, b -> out; result wait a"
    )
    assert solution["wait a"] == pytest.approx((12 - 0.3) / 8 / (1 - 0.3))


def test_a_second_server_that_is_called_in_at_a_threshold():
    solution = solve(
        "arrival door rate=1.5; server main rate=1; server spare rate=2; exit done; "
        "type tee; state n 0..4; take in when n < 4 -> n = n + 1; give a when n > 0 -> n = n - 1; "
        "give b when n > 1 -> n = n - 1; end; tee room; "
        "connect door -> room; connect room.a -> main -> done; connect room.b -> spare -> done; "
        "result rate spare"
    )

    def settled(waiting, main, spare):
        if waiting and not main:
            waiting, main = waiting - 1, 1
        return (waiting - 1, main, 1) if waiting > 1 and not spare else (waiting, main, spare)

    rates = {}
    for n, main, spare in {settled(n, main, spare) for n in range(5) for main in (0, 1) for spare in (0, 1)}:
        moves = (((n + 1, main, spare), 1.5 * (n < 4)), ((n, 0, spare), main), ((n, main, 0), 2 * spare))
        for target, rate in moves:
            if rate:
                pair = ((n, main, spare), settled(*target))
                rates[pair] = rates.get(pair, 0) + rate
    assert solution["rate spare"] == pytest.approx(2 * sum(p for state, p in stationary(rates).items() if state[2]))


def test_arrivals_that_come_in_spells():
    solution = solve(
        "type spells; state on 0..1; state offer 0..1; step rate=1 when on = 0 and offer = 0 -> on = 1; "
        "step rate=3 when on = 1 and offer = 0 -> on = 0; event rate=8 when on = 1 and offer = 0 -> offer = 1; "
        "give out when offer = 1 -> offer = 0; lose when offer = 1 -> offer = 0; end; "
        "spells door; server till rate=2; exit done; connect door -> till -> done; result rate door; result loss door"
    )
    rates = {((1, 0), (1, 1)): 8}
    for busy in (0, 1):
        rates |= {((0, busy), (1, busy)): 1, ((1, busy), (0, busy)): 3, ((busy, 1), (busy, 0)): 2}
    assert solution["rate door"] == pytest.approx(8 / 4)
    assert solution["loss door"] == pytest.approx(8 * stationary(rates)[1, 1])


def test_a_window_limits_the_tasks_inside_a_sub_network():
    solution = solve(
        "type station; param mu; queue q size=9; server s rate=mu; connect q -> s; port in = q; port out = s; end; "
        "source data; station a mu=1; station b mu=2; exit done; "
        "connect a -> b -> done; connect data -> a while a + b < 3; result distribution b; result flow done"
    )
    chances = birth_death([1] * 3, [2] * 3)
    assert solution["distribution b"][:4] == pytest.approx(chances)
    assert solution["flow done"] == pytest.approx(1 - chances[3])


def test_rework_inside_a_sub_network_is_no_part_of_its_flow():
    solution = solve(
        "type cell; queue q size=70 full=lose; server s rate=4; queue good size=1; connect q -> s; "
        "random s -> q 0.5, good 0.5; port in = q; port out = good; end; "
        "arrival orders rate=1; cell shop; exit done; connect orders -> shop -> done"
    )
    assert (solution["flow shop.in"], solution["wait shop"]) == pytest.approx((1, 1 / (4 * 0.5 - 1)))


def test_a_bus_that_leaves_when_it_is_full():
    solution = solve(
        "arrival people rate=1; queue stop size=4; exit bus; connect people -> stop; sync stop 4 -> bus; "
        "result distribution stop; result flow bus; result wait stop"
    )
    assert solution["distribution stop"] == pytest.approx([0.25] * 4 + [0])
    assert (solution["flow bus"], solution["wait stop"]) == pytest.approx((0.25, 1.5))


def test_erlang_service_and_restart():
    line = "arrival door rate=0.5; queue line size=80; server till rate=1 phases=4; exit done; "
    assert solve(line + "connect door -> line -> till -> done")["wait line"] == pytest.approx(0.5 * 1.25 / (2 * 0.5))
    solution = solve(
        "source s; server a rate=3 blocked=restart; server b rate=1; exit z; connect s -> a -> b -> z; "
        "result rate a; result flow z"
    )
    assert (solution["rate a"], solution["flow z"]) == pytest.approx((3, 0.75))
