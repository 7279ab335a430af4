"""The STEP and AT records of the line's RUN command."""

from collections import Counter

import pytest

from qas_core.errors import Refusal
from qas_core.simulation.run import run_records
from tests.qas_core.solution.pipeline import flat_of

STATION = """
arrival come rate=3
queue line size=2 full=lose
server cpu rate=1
exit done
connect come -> line -> cpu -> done
"""


def token_of(records):
    return records[-1].removeprefix("AT ")


def parsed(record):
    head, _, changes = record.partition(" :")
    _, time, element, *moves = head.split()
    states = dict(change.split("=") for change in changes.split())
    return float(time), element, [tuple(move.split(">")) for move in moves], states


def test_the_moves_account_for_the_states():
    records = run_records(flat_of(STATION), 300, seed=4)
    assert records[0] == "STEP 0 - : 1=0 2=0 3=0 4=0"
    tasks, shown, seen = Counter(), {"2": "0", "3": "0"}, set()
    for record in records[1:-1]:
        _, _, moves, states = parsed(record)
        for giver, taker in moves:
            tasks[giver] -= 1
            tasks[taker] += 1
        seen.update(moves)
        shown |= states
        assert (tasks["2"], tasks["3"]) == (int(shown["2"]), int(shown["3"]))
    assert seen == {("1", "2"), ("2", "3"), ("3", "4"), ("2", "-")}


def test_the_times_follow_the_rates():
    steps = [parsed(record) for record in run_records(flat_of(STATION), 1000)[1:-1]]
    assert sum(step[1] == "1" for step in steps) / sum(step[0] for step in steps) == pytest.approx(3, rel=0.12)


def test_a_run_is_the_same_however_it_is_cut_up():
    flat = flat_of(STATION)
    opening = run_records(flat, 7, seed=9)
    assert opening[:-1] + run_records(flat, 13, token=token_of(opening).lower()) == run_records(flat, 20, seed=9)


def test_a_token_outlives_a_new_rate_but_not_a_new_size():
    token = token_of(run_records(flat_of(STATION), 5))
    assert len(run_records(flat_of(STATION.replace("rate=3", "rate=4")), 5, token=token)) == 6
    with pytest.raises(Refusal, match="network has changed"):
        run_records(flat_of(STATION.replace("size=2", "size=3")), 5, token=token)


def test_a_damaged_token_is_refused():
    flat = flat_of(STATION)
    token = token_of(run_records(flat, 5))
    for damaged in ("", "x", token[1:], "2" + token[1:], token + "é"):
        with pytest.raises(Refusal, match="token is damaged"):
            run_records(flat, 5, token=damaged)


def test_a_run_ends_early_when_nothing_more_can_happen():
    text = "source s\nserver a rate=1\nserver b rate=0\nexit e\nconnect s -> a -> b -> e"
    assert [parsed(record)[3] for record in run_records(flat_of(text), 50)[1:-1]] == [{"3": "1"}, {"2": "2"}]


def test_transfers_may_nest_deeper_than_python_recurses():
    names = [f"q{n}" for n in range(990)]
    text = "".join(f"queue {name} size=1 tasks=1\n" for name in names)
    text += f"source s\nserver last rate=1\nexit e\nconnect s -> {' -> '.join(names)} -> last -> e"
    _, element, moves, states = parsed(run_records(flat_of(text), 1)[1])
    assert (element, moves[:2], states) == ("992", [("992", "993"), ("990", "992")], {})


@pytest.mark.parametrize(("count", "seed"), [(0, 1), (1001, 1), (1, -1), (1, 2**32)])
def test_limits(count, seed):
    with pytest.raises(Refusal):
        run_records(flat_of(STATION), count, seed)


def test_endless_settling_names_only_the_elements_at_fault():
    text = STATION + "source stock\nqueue belt size=2\nexit away\nconnect stock -> belt -> away"
    with pytest.raises(Refusal, match="through stock, belt, away ") as caught:
        run_records(flat_of(text), 1)
    assert caught.value.problems[0].elements == (5, 6, 7)
