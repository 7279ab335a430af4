import json
from pathlib import Path

import pytest

from museum.cli.main import main

REFUSALS = Path(__file__).parents[1] / "cases" / "refusals"


def printed(capsys, *words):
    assert main(list(words)) == 0
    return capsys.readouterr().out


def test_the_json_has_the_form_of_qas_solve_with_intervals(capsys):
    exact = json.loads(printed(capsys, "solve", "single-server", "--json", "--set", "lambda=0.5"))
    found = json.loads(printed(capsys, "simulate", "single-server", "--json", "--set", "lambda=0.5", "--time", "8000"))
    assert {"title", "states", "method", "error", "converged", "stuck", "warnings"} <= found.keys()
    for estimate, result in zip(found["results"], exact["results"], strict=True):
        assert estimate.keys() == result.keys() | {"low", "high"}
        assert estimate["value"] == pytest.approx(result["value"], abs=0.1)
    (queue,) = found["waiting"]
    assert queue["low"] < queue["percentile95"] < queue["high"]
    assert queue["histogram"]["no_wait"] + sum(queue["histogram"]["shares"]) == pytest.approx(1)


def test_a_network_with_too_many_states_to_solve(capsys):
    report = printed(capsys, "simulate", str(REFUSALS / "too-many-states.qas"), "--time", "500")
    assert "Stopped at the time that was asked for" in report
    assert "Waiting time in q4: the 95th percentile is" in report


def test_csv_has_the_ends_of_each_interval(capsys):
    assert printed(capsys, "simulate", "single-server", "--csv", "--time", "100").startswith(
        "kind,of,state,value,low,high"
    )


def test_a_refusal_names_the_file(capsys):
    assert main(["simulate", str(REFUSALS / "endless.qas")]) == 2
    output = capsys.readouterr()
    assert (output.out, "endless.qas: the network never settles" in output.err) == ("", True)
