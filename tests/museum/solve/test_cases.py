"""Every case file through `qas solve --json`."""

import json
from pathlib import Path

import pytest

CASES = Path(__file__).parents[2] / "cases"


def cases(*folders):
    paths = [path for folder in folders for path in sorted((CASES / folder).glob("*.qas"))]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@cases("answers", "vocabulary", "large")
def test_the_answers_match_the_separate_solvers(qas, path):
    expected = json.loads(path.with_suffix(".json").read_text())
    outcome = qas("solve", path, "--json")
    assert (outcome.status, outcome.err) == (0, "")
    found = outcome.json
    assert expected["recurrent"] <= found["states"] <= expected["reachable"]
    assert (found["stuck"], found["converged"]) == (expected["stuck"], True)
    assert found["warnings"] or not found["stuck"]
    for result, wanted in zip(found["results"], expected["results"], strict=True):
        assert (result["kind"], result["of"]) == (wanted["kind"], wanted["of"])
        assert result["value"] == pytest.approx(wanted["value"], rel=1e-8, abs=1e-8)


@cases("refusals")
def test_a_refusal_names_what_its_case_lists(qas, path):
    status, out, err = qas("solve", path, "--json")
    assert (status, out) == (2, "")
    assert err.startswith(f"{path}:")
    for word in path.read_text().splitlines()[0].partition("name:")[2].split():
        assert word in err.replace(str(path), "")
