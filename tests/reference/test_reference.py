"""The reference solver must itself agree with the answers in tests/cases, which came from another one."""

import json
from pathlib import Path

import pytest

from tests.reference.compare import differences
from tests.reference.solver import Endless, solve_text

CASES = Path(__file__).parent.parent / "cases"
SMALL = [
    path
    for folder in ("answers", "vocabulary")
    for path in sorted((CASES / folder).glob("*.json"))
    if json.loads(path.read_text())["reachable"] <= 500
]


@pytest.mark.parametrize("path", SMALL, ids=lambda path: path.stem)
def test_reference_matches_the_case(path):
    expected = json.loads(path.read_text())
    found = solve_text(path.with_suffix(".qas").read_text(), limit=500)
    assert differences(found.pop("results"), expected.pop("results")) == []
    assert found == expected


def test_reference_refuses_endless_settling():
    with pytest.raises(Endless):
        solve_text((CASES / "refusals" / "endless.qas").read_text())
