"""Core is the truth, and a new rate needs no new compilation (TR-14 9.3)."""

import pytest

from qas_core.areas import STATE_MAPPING, TRANSITION_MATRIX
from qas_core.audit.survey import survey
from qas_core.generation.network import Network, parameters_of
from qas_core.structures.outline import OutlineLines, ValueEntries, ValueLine
from tests.qas_core.supervisor.operating import EVERY_RECORD, SINGLE_SERVER, Operator, mean_waiting, occupancy

ONE, TWO, NINE = (bytes.fromhex(f"41{digit}0000000000000") for digit in "129")


def cell(qas, number):
    return parameters_of(Network(qas.areas).element(number)).first().address


def area_bytes(qas, name):
    return {
        at: qas.memory.read(at, 4)
        for each in qas.areas[name].extents
        for at in range(each.start, each.start + each.length, 4)
    }


@pytest.mark.parametrize("done", ["LIST", "COMPILE", "RESULTS"])
def test_changing_a_rates_bytes_changes_the_answer(done):
    qas = Operator(*SINGLE_SERVER, done)
    assert qas.memory.read(cell(qas, 4), 8) == ONE
    qas.memory.write(cell(qas, 4), TWO)
    assert qas.answers() == pytest.approx([mean_waiting(0.4)], rel=1e-12)


def test_changing_a_sizes_bytes_compiles_again():
    qas = Operator(*SINGLE_SERVER, "RESULTS")
    qas.memory.write(cell(qas, 3), NINE)
    assert qas.answers() == pytest.approx([mean_waiting(0.8, 9)], rel=1e-12)


@pytest.mark.parametrize(("command", "load"), [("ASSIGN 4 rate=3", 0.8 / 3), ("PARAM lambda = 1/7", 1 / 7)])
def test_a_new_rate_changes_only_value_lines(command, load):
    qas = Operator(*SINGLE_SERVER, "RESULTS")
    states, matrix = area_bytes(qas, STATE_MAPPING), area_bytes(qas, TRANSITION_MATRIX)
    qas.steps.clear()
    qas.do(command)
    assert qas.answers() == pytest.approx([mean_waiting(load)], rel=1e-12)
    assert qas.steps == ["solve"] and area_bytes(qas, STATE_MAPPING) == states
    records = [block.record for block in survey(qas.areas[TRANSITION_MATRIX]).walked]
    items = [
        each.item(index)
        for each in records
        if isinstance(each, OutlineLines | ValueEntries)
        for index in range(each.item_count)
    ]
    values = {item.address for item in items if isinstance(item, ValueLine | ValueEntries.tail.item)}
    changed = {at for at, word in area_bytes(qas, TRANSITION_MATRIX).items() if word != matrix[at]}
    assert changed and changed <= values


@pytest.mark.parametrize(
    ("command", "arrivals", "speed", "room", "compiles"),
    [
        ("PARAM p = 0.25", 0.5, 1, 3, False),
        ("ALTER 8 random 1 -> 2 0.75, 9 0.25 while 2 < 3", 1.5, 1, 3, False),
        ("ASSIGN 2 speed=4*p", 2 / 3, 4 / 3, 3, False),
        ("ALTER 8 random 1 -> 2 p, 9 1-p while 2 < 4", 2 / 3, 1, 4, True),
        ("PARAM p = 1", 2, 1, 3, True),
    ],
)
def test_odds_and_the_rates_inside_a_type_follow(command, arrivals, speed, room, compiles):
    qas = Operator(*EVERY_RECORD, "RESULTS")
    qas.steps.clear()
    qas.do(command)
    chances = occupancy(arrivals / speed, room)
    mean = sum(tasks * chance for tasks, chance in enumerate(chances))
    assert qas.answers() == pytest.approx([mean, speed * (1 - chances[0]), chances[0]], rel=1e-12)
    assert ("outline" in qas.steps) == compiles


def test_a_rate_may_go_to_zero_and_back():
    qas = Operator(*SINGLE_SERVER, "RESULTS", "PARAM lambda = 0")
    assert qas.answers() == [0]
    qas.do("PARAM lambda = 0.5")
    assert qas.answers() == pytest.approx([mean_waiting(0.5)])


def test_a_param_says_which_values_followed_it():
    qas = Operator(
        *SINGLE_SERVER, "PARAM mu = 2 * lambda", "ASSIGN 4 rate=mu/4", "PARAM room = 5", "ASSIGN 3 size=room"
    )
    assert qas.do("PARAM lambda = 3") == ["VALUE PARAM mu=6", "VALUE 2 rate=3", "VALUE 4 rate=1.5"]
    qas.do("RESULTS", "PARAM room = 2")
    assert qas.answers() == pytest.approx([mean_waiting(2, 2)])


def test_a_value_that_spoils_the_network_stands_and_the_solve_says_why():
    qas = Operator(*EVERY_RECORD, "RESULTS", "ALTER 8 random 1 -> 2 p, 9 p while 2 < 3")
    assert "odds" in qas.refuse("RESULTS")
    qas.do("PARAM p = 0.5")
    assert qas.answers()[2] == pytest.approx(1 / 4)
