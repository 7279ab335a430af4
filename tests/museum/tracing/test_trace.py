from pathlib import Path

import pytest

from museum.cli.main import main
from tests.qas_core.compilation import families

CASES = Path(__file__).parents[2] / "cases"


@pytest.fixture
def trace(capsys):
    def run(path, *flags, status=0):
        assert main(["trace", str(path), *flags]) == status
        return capsys.readouterr()

    return run


def test_a_server_is_shown_as_in_table_4_1_and_then_absorbed(trace):
    out = trace(CASES / "answers/single-server.qas").out
    expected = [
        "Connection 1 of 4: world -> arrive",
        "S = {0..2}: 3 states in 1 rectangle",
        "Ξ ⟨{1}, +1, 0.8⟩",
        "Z(arrive.in) ⟨{0}, +1, 1⟩",
        "Z(arrive.out) ⟨{2}, -2, 1⟩",
        "Θ ⟨{0}, +1, 1⟩",
        "forbidden: {0}: 1 state",
        "Z(arrive.out) - ⟨{2}, -2, 1⟩",
        "Z(arrive.out) + ⟨{2}, -1, 1⟩",
        "forbidden: {⟨1, 1..5, 0⟩}: 5 states",
        "12 transitions among 7 states",
    ]
    places = [out.index(line) for line in expected]
    assert places == sorted(places)


@pytest.mark.parametrize("name", ["answers/side-by-side", "answers/thinning", "vocabulary/wallace", "large/ring-5x12"])
def test_every_kind_of_network_is_traced_to_its_outline(trace, name):
    assert "Outline (6.3)" in trace(CASES / f"{name}.qas").out


def test_long_lists_are_cut_short_unless_all_is_asked_for(trace, tmp_path):
    (path := tmp_path / "line.qas").write_text(families.line(4, 2))
    assert " more" in trace(path).out
    assert " more" not in trace(path, "--all").out


def test_a_refused_network_is_traced_as_far_as_it_gets(trace):
    out, err = trace(CASES / "refusals/endless.qas", status=2)
    assert "tasks move for ever in no time" in out
    assert "endless.qas:" in err
