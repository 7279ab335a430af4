import json
import math

import pytest

from museum.cli.main import main

QUEUE = """title M/M/1/K
param K = 6
variables n
states 0..K
event 0..K-1 -> +1 rate=0.8
event 1..K -> -1 rate=1
"""
CHANCES = [0.8**n * 0.2 / (1 - 0.8**7) for n in range(7)]


@pytest.fixture
def rqa2(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "chain.rqa").write_text(text)
        status = main(["rqa2", str(tmp_path / "chain.rqa"), *flags])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def answer(rqa2):
    def run(text, *flags):
        status, out, err = rqa2(text, "--json", *flags)
        assert (status, err) == (0, "")
        found = json.loads(out)
        return found, [result["value"] for result in found["results"]]

    return run


@pytest.mark.parametrize("method", ["auto", "1969", "360"])
def test_one_queue_has_the_geometric_distribution(answer, method):
    found, (mean, chances) = answer(QUEUE, "--method", method)
    assert found["states"] == 7
    assert chances == pytest.approx(CHANCES, abs=1e-9)
    assert mean == pytest.approx(sum(n * chance for n, chance in enumerate(CHANCES)), abs=1e-8)


def test_two_variables_give_the_single_server_case(answer):
    text = """variables line, cpu
        states 0, 0..1
        states 0..5, 1   # overlaps the first
        event *, 0 -> 0, +1 rate=0.8
        event 0..4, 1 → +1, 0 RATE = 0.8
        event 0, 1 -> 0, -1 rate=1
        event 1..5, * -> -1, 0 rate=1
        result expectation LINE"""
    found, values = answer(text)
    assert (found["states"], values) == (7, [pytest.approx(1.3955070374629504)])


def test_the_lines_of_a_sum_add_up_whatever_their_sign(answer):
    text = QUEUE + "result sum profit 1..K weight=3\nresult sum full K\nresult sum Profit * weight=-2\nresult sum no 9"
    assert answer(text)[1] == pytest.approx([3 * (1 - CHANCES[0]) - 2, CHANCES[6], 0])


def test_a_param_can_be_set_even_so_that_ranges_are_empty(answer):
    assert answer(QUEUE, "--set", "k=1")[1][0] == pytest.approx(0.8 / 1.8)
    assert answer(QUEUE, "--set", "k=0")[1] == [0, [1]]


def test_a_condition_may_reach_beyond_the_state_set(answer):
    text = "variables x\nstates 5..6\nstates 0\nevent 3..5 -> -5 rate=1\nevent 0 -> 6 rate=3\nevent 6 -> -1 rate=1"
    assert answer(text)[1][0] == pytest.approx((5 + 6) / (2 + 1 / 3))


def test_a_time_after_the_start(answer):
    text = "variables up\nstates 0..1\nstart 1\nevent 1 -> -1 rate=2\nresult expectation up"
    assert answer(text, "--at", "0.5")[1] == [pytest.approx(math.exp(-1))]


def test_it_warns_of_states_never_reached_and_of_several_endings(answer):
    found, values = answer("variables x\nstates 0..9\nstart 1\nevent 1 -> -1 rate=1\nevent 1 -> 1 rate=3")
    assert values[0] == pytest.approx(1.5)
    assert "only 3 of the 10 states" in found["warnings"][0]
    assert "2 different ways" in found["warnings"][1]


def test_stopping_short_exits_1_and_names_the_other_method(rqa2):
    status, out, _ = rqa2(QUEUE, "--method", "1969", "--max-iterations", "3")
    assert status == 1
    assert "--method auto" in out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (QUEUE + "event * -> +1 rate=1", ":7: this event leads from (6) to (7)"),
        (QUEUE + "event 1, 1 -> +1 rate=1", ":7: '1, 1' must have one entry for each variable"),
        (QUEUE + "event 1 -> +1", ":7: an event is a rectangle, an increment and a rate"),
        (QUEUE + "event 1 -> +1 rate=-1", ":7: a rate cannot be negative"),
        (QUEUE + "states 0..256", ":7: '256' must be a whole number from 0 to 255"),
        (QUEUE + "start 9", ":7: the start is not in the state set"),
        (QUEUE + "result expectation m", ":7: there is no variable called 'm'"),
        (QUEUE + "evnt 1 -> 1 rate=1", "Did you mean 'event'?"),
        (QUEUE + "variables m", ":7: a file may have no more than 1 'variables' line."),
        ("variables a b c\nstates *, *, *", ":2: the state set may have 65535 states"),
        ("states 0..1", "Add a line such as 'variables"),
        ("variables a", "there are no states"),
    ],
)
def test_a_mistake_is_named_by_line(rqa2, text, words):
    status, out, err = rqa2(text)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_all_mistakes_are_reported_at_once(rqa2):
    assert rqa2(QUEUE + "start 9\nresult mean n\nevent 0 -> -1 rate=1")[2].count("\n") == 3
