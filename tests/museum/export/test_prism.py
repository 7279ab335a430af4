"""The PRISM model, read back by a reader of our own and, where it is installed, by Storm."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from museum.export.formulas import formula
from tests.museum.export.agreement import check_results
from tests.museum.export.networks import CASES, CHANCE_START, ODD_NAMES, case, random_case, small_case_paths
from tests.museum.export.prism_reader import _expression, read_model
from tests.reference.solver import solve_text

STATION = """
type station
  queue line size=2 full=lose
  server cpu rate=2 phases=2
  connect line -> cpu
  port in = line.in
  port out = cpu.out
end
arrival door rate=1.5
station shop
exit done
connect door -> shop -> done
result expectation shop
result rate shop
result loss shop
"""
OPENED_OUT = """
arrival door rate=1.5
queue line size=2 full=lose
server cpu rate=2 phases=2
exit done
connect line -> cpu
connect door -> line
connect cpu -> done
result expectation line
result expectation cpu
result rate cpu
result loss line
"""


def check_with_reader(path, results):
    text = path.read_text()
    chances, formulas, rewards = read_model(text)
    check_results(
        text, results, lambda name: chances @ rewards[name], lambda name, value: chances[formulas[name] == value].sum()
    )


@pytest.fixture(params=["reader", "storm"])
def check(request):
    if request.param == "reader":
        return check_with_reader
    pytest.importorskip("stormpy")
    from tests.museum.export.storm import check_with_storm

    return check_with_storm


@pytest.mark.parametrize("path", small_case_paths("answers", "vocabulary"), ids=lambda path: path.stem)
def test_a_case_has_its_answers(export, path):
    text, results = case(path)
    check_with_reader(export(text, "net.sm"), results)


def test_a_jammed_state_keeps_its_rewards(export, check):
    text, results = case(CASES / "answers" / "deadlock.qas")
    check(export(text, "net.sm"), results)


def test_random_networks_have_their_answers_whatever_their_elements_are_called(export, check):
    for text, results in filter(None, map(random_case, range(9))):
        check(export(text, "net.sm"), results)


def test_a_start_drawn_by_chance_weighs_each_ending(export, check):
    results = solve_text(CHANCE_START)["results"]
    assert [result["value"] for result in results] == pytest.approx([0.25, 0.75, 0.25, 2.25])
    check(export(CHANCE_START, "net.sm"), results)


def test_a_sub_network_shows_the_tasks_inside_it(export, check):
    waiting, busy, rate, loss = (result["value"] for result in solve_text(OPENED_OUT)["results"])
    values = {"expectation": waiting + busy, "rate": rate, "loss": loss}
    check(export(STATION, "net.sm"), [{"kind": kind, "of": "shop", "value": value} for kind, value in values.items()])


def test_a_network_of_one_state_with_a_huge_rate(export, check):
    text = "source a\nserver b rate=3e10\nexit c\nconnect a -> b -> c\nresult rate b\n"
    check(export(text, "net.sm"), [{"kind": "rate", "of": "b", "value": 3e10}])


def test_a_reward_has_its_elements_name_where_the_grammar_allows(export):
    names = [name for name in ODD_NAMES if name != "a"]
    lines = ["source a", *(f"exit {name}" for name in names), f"overflow a -> {', '.join(names)} while a > 0"]
    model = export("\n".join(lines), "net.sm").read_text()
    rewards = dict(zip(["a", *names], re.findall(r'rewards "(\w+)" true', model), strict=True))
    wanted = {"cafe": "cafe", "café": "cafe_2", "init_": "init_", "init": "init__2", "min": "min_", "S": "S_"}
    wanted |= {"2nd": "n_2nd_2", "n_2nd": "n_2nd", "待ち": "u5F85u3061", "started": "started"}
    assert {name: rewards[name] for name in wanted} == wanted
    assert 'rewards "cafe" true : cafe_state;' in model
    assert '// The result: flow cafe.in\nrewards "flow_cafe_in"' in model


@given(arrays(np.int64, array_shapes(max_dims=3, max_side=5), elements=st.integers(0, 3)))
def test_any_table_becomes_an_expression(grid):
    names, points = ["x", "y", "z"][: grid.ndim], np.argwhere(grid >= 0)
    value = _expression(formula(names, points, grid.ravel()))
    assert [value(dict(zip(names, point, strict=True))) for point in points] == grid.ravel().tolist()


def test_a_linear_table_stays_linear():
    points = np.argwhere(np.ones((4, 30)))
    assert formula(["x", "y"], points, 11 * points[:, 1] - points[:, 0] + 3) == "11*y + 3 - x"
