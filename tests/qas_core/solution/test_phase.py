"""The solution phase in core, and the 1969 iteration."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from qas_core.areas import STATE_PROBABILITY, WORKING_PROBABILITY
from qas_core.errors import Refusal
from qas_core.solution.options import SolveOptions
from qas_core.solution.phase import solve_steps
from qas_core.solution.vectors import ProbabilityHeader, offer_guess, read_iterate, read_probabilities
from qas_core.structures.matrix import read_chain
from tests.qas_core.solution.pipeline import compiled, values
from tests.reference import solver as reference

ANSWERS = Path(__file__).parents[2] / "cases" / "answers"
SWITCH = "arrival a rate=1\nserver s rate=3\nexit e\nconnect a -> s -> e\nresult expectation s\n"
STATION = (
    "arrival a{0} rate=1\nqueue q{0} size=13\nserver s{0} rate=2\nexit e{0}\nconnect a{0} -> q{0} -> s{0} -> e{0}\n"
)


def case(name):
    return compiled((ANSWERS / f"{name}.qas").read_text())[0]


def solved(areas, **options):
    list(solve_steps(areas, SolveOptions(**options)))
    return read_probabilities(areas)


def true_error(areas, vector):
    chain = read_chain(areas)
    rates = np.zeros((chain.size, chain.size))
    np.add.at(rates, (chain.rows, chain.columns), chain.rates)
    return np.abs(vector - reference.long_run(rates, chain.start, reference.closed_classes(rates))).sum()


def test_the_answer_is_left_in_core_as_hexadecimal_floats():
    areas = compiled(SWITCH)[0]
    assert solved(areas).converged
    vector = areas.memory.read(areas[STATE_PROBABILITY].root(ProbabilityHeader).vector, 16)
    assert {vector[:8].hex(), vector[8:].hex()} == {"40c0000000000000", "4040000000000000"}


def test_one_iteration_is_equation_7_7():
    assert values(SWITCH, method="1969", max_iterations=1) == pytest.approx([0.99 / 3 * 1])


@pytest.mark.parametrize("name", ["single-server", "closed-loop", "deadlock", "one-station-loop", "burst"])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-10])
def test_the_iteration_meets_its_tolerance(name, tolerance):
    areas = case(name)
    found = solved(areas, method="1969", tolerance=tolerance)
    assert found.converged
    assert true_error(areas, found.vector) <= found.error <= tolerance
    assert WORKING_PROBABILITY not in areas


@pytest.mark.parametrize("tolerance", [1e-2, 1e-10])
def test_the_iteration_is_not_fooled_by_small_steps(tolerance):
    areas = case("stiff")
    found = solved(areas, method="1969", tolerance=tolerance, max_iterations=8000)
    assert (found.converged, found.iterations) == (False, 8000)
    assert found.error == pytest.approx(true_error(areas, found.vector))


def test_the_iterate_can_be_watched_in_core():
    areas = case("single-server")
    errors = []
    for progress in solve_steps(areas, SolveOptions(method="1969")):
        if not progress.step:
            assert WORKING_PROBABILITY in areas
            assert read_probabilities(areas) is None
            errors.append(true_error(areas, read_iterate(areas).vector))
    assert errors[0] > 0.5 > 1e-8 > errors[-1]


def test_an_abandoned_solve_leaves_nothing_and_spares_a_later_one():
    areas = case("single-server")
    first, second = (solve_steps(areas, SolveOptions(method="1969")) for _ in range(2))
    next(first)
    first.close()
    assert STATE_PROBABILITY not in areas
    assert WORKING_PROBABILITY not in areas
    next(second)
    solved(areas, at=2.5)
    second.close()
    assert read_probabilities(areas).at == 2.5


@pytest.mark.parametrize(
    "options",
    [{"method": "newton"}, {"tolerance": 0}, {"max_iterations": 0}, {"at": -1}, {"at": 1, "method": "1969"}],
)
def test_bad_options_change_nothing(options):
    areas = compiled(SWITCH)[0]
    solved(areas)
    with pytest.raises(Refusal):
        solved(areas, **options)
    assert read_probabilities(areas).converged


def test_a_later_time_goes_on_from_the_answer_in_core():
    areas = compiled(SWITCH)[0]
    found = {time: solved(areas, at=time) for time in (1, 1.001, 0.5)}
    for time, each in found.items():
        assert each.vector.min() == pytest.approx(-np.expm1(-4 * time) / 4, rel=1e-13)
    assert found[1.001].error > found[1].error
    assert found[1.001].iterations < found[1].iterations


def test_a_guess_in_core_saves_iterations():
    text = "".join(STATION.format(n) for n in range(3))
    areas = compiled(text)[0]
    cold = solved(areas)
    offer_guess(areas, cold.vector)
    warm = solved(areas)
    assert warm.iterations < cold.iterations / 2
    np.testing.assert_allclose(warm.vector, cold.vector, rtol=1e-8)
    assert WORKING_PROBABILITY not in areas


def test_the_iteration_damps_a_chain_that_goes_round_in_step():
    text = "source w\nserver s rate=1 phases=4\nexit e\nconnect w -> s -> e\nresult rate s"
    found = solved(compiled(text)[0], method="1969")
    assert np.abs(found.vector - 0.25).sum() <= found.error <= 1e-10


def test_a_small_network_needs_no_scipy():
    code = (
        "import sys, qas_core\n"
        f"qas_core.solve({str(ANSWERS / 'rework.qas')!r}), qas_core.solve('single-server', at=5)\n"
        "sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
