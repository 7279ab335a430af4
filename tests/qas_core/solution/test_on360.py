import json
from pathlib import Path

import numpy as np
import pytest

from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.areas import STATE_PROBABILITY, TRANSITION_MATRIX, WORKING_PROBABILITY
from qas_core.documentation.reader import read_network
from qas_core.errors import Refusal
from qas_core.solution import vectors
from qas_core.solution.on360 import Iteration360
from qas_core.solution.on360.routine import SolverRoutine, is_report
from qas_core.solution.on360.wait import likely_iterations, seconds_per_iteration
from qas_core.solution.phase import SolveOptions, solve_steps
from qas_core.structures.matrix import MatrixTable, read_chain
from qas_core.structures.outline import Lines, store_outline
from qas_core.supervisor.replies import read_answers
from qas_core.supervisor.session import Session

CASES = Path(__file__).parents[2] / "cases"
# The first two do not converge by the 1969 method. The others do, but are too slow to run to the end in every test.
CUT_SHORT = {"rework": 100, "stiff": 20, "three-tellers": 30, "burst": 100, "side-by-side": 100}


def compiled(source):
    session = Session()
    session.load(read_network(source if "\n" in source else (CASES / f"{source}.qas").read_bytes()))
    session.send("COMPILE")
    return session


@pytest.mark.parametrize("name", sorted(path.stem for path in (CASES / "answers").glob("*.qas")))
def test_it_gives_the_answers_of_method_1969(name):
    session = compiled(f"answers/{name}")
    limit = CUT_SHORT.get(name, 100_000)
    old, coded = (
        read_answers(session.send(f"SOLVE METHOD={method} ITERATIONS={limit}", "RESULTS DIGITS=17"))
        for method in ("1969", "360")
    )
    assert coded.solved["METHOD"] == "360"
    assert coded.solved["CONVERGED"] == old.solved["CONVERGED"] == ("NO" if name in CUT_SHORT else "YES")
    for (_, found), (_, expected) in zip(coded.results, old.results, strict=True):
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)
    if name not in CUT_SHORT:
        exact = json.loads((CASES / "answers" / f"{name}.json").read_text())["results"]
        for (_, found), expected in zip(coded.results, exact, strict=True):
            assert found == pytest.approx(expected["value"], rel=1e-8, abs=1e-8)


def machine_for(states, outline, start):
    """`outline` lists ("v", rate), ("b", first row, offset) and ("i", count, increment), as in TR-14 figure 6.2."""
    areas = Areas(Memory())
    area = areas.acquire(TRANSITION_MATRIX, MatrixTable)
    rates = [line[1] for line in outline if line[0] == "v"]
    words = [
        0 if kind == "v" else rest[0] << 16 | rest[1] & 0xFFFF if kind == "b" else (768 + rest[0] % 256) << 16 | rest[1]
        for kind, *rest in outline
    ]
    codes = np.array(["vbi".index(line[0]) + 1 for line in outline], np.uint8)
    table = area.root(MatrixTable)
    table.states = states
    table.outline = store_outline(area, Lines(np.array(words), codes, np.arange(len(rates))), np.array(rates))
    vectors.acquire_probabilities(areas, start)
    vectors.acquire_working(areas, start)
    return areas, SolverRoutine.load(areas)


def by_the_report(outline, vector):
    """One step of eq. 7.7, from the elements that section 6.2 says the lines stand for."""
    blocks = []
    for kind, *rest in outline:
        if kind == "v":
            rate = rest[0]
        elif kind == "b":
            blocks.append([[rest[0] - 1], rest[1], rate])
        else:
            blocks[-1][0] = [row + turn * rest[1] for row in blocks[-1][0] for turn in range(rest[0])]
    leaving, arriving = np.zeros_like(vector), np.zeros_like(vector)
    for rows, offset, rate in blocks:
        for row in rows:
            leaving[row] += rate
            arriving[row + offset] += rate * vector[row]
    return vector + 0.99 / leaving.max() * (arriving - leaving * vector)


FIGURE_6_2 = [("v", 0.3), ("b", 4, -2), ("i", 2, 1), ("i", 4, 3), ("b", 3, -2), ("b", 2, -1)]
FIGURE_6_2 += [("v", 1 / 7), ("b", 1, 5), ("i", 3, 1), ("i", 2, 6)]
DEEP = [("v", 2.5), ("b", 2, -1), ("i", 5, 3), ("i", 4, 1), ("i", 3, 20), ("i", 2, 70), ("b", 1, 9), ("i", 2, 1)]
DEEP += [("i", 2, 2), ("i", 3, 50)]
LONG = [("v", 1e-3), ("b", 1, 1), ("i", 256, 1), ("v", 0.1), ("b", 3, -2), ("i", 2, 1), ("i", 256, 2)]
FAR = [("v", 4.0), ("b", 1, 32_999), ("b", 33_000, -32_999), ("b", 5, 1), ("i", 2, 32_900)]


@pytest.mark.parametrize(("states", "outline"), [(15, FIGURE_6_2), (160, DEEP), (544, LONG), (33_000, FAR)])
def test_one_iteration_over_each_shape_of_outline(states, outline):
    start = np.random.default_rng(states).dirichlet(np.ones(states))
    areas, routine = machine_for(states, outline, start)
    assert is_report(routine.processor.run(10**7))
    routine.request(1)
    assert is_report(routine.processor.run(10**7))
    expected = by_the_report(outline, start)
    np.testing.assert_allclose(vectors.read_iterate(areas).vector, expected, rtol=1e-13)
    assert routine.number("LASTSTEP") == pytest.approx(np.abs(expected - start).sum(), rel=1e-6)


def test_the_routine_judges_the_error_that_remains():
    """Two states, left at rates 3 and 1: each iteration leaves 1 - 4Δ of the error, and here Δ = 0.33."""
    outline = [("v", 3.0), ("b", 1, 1), ("v", 1.0), ("b", 2, -1)]
    areas, routine = machine_for(2, outline, np.array([1.0, 0.0]))
    areas[STATE_PROBABILITY].root(vectors.ProbabilityHeader).tolerance = 0.02
    verdicts = []
    for _ in range(8):
        assert is_report(routine.processor.run(10**4))
        verdicts.append(routine.converged)
        routine.request(1)
    steps_to_come = [1.5 * 1.32 * 0.32**made / (1 - 0.32) for made in range(8)]
    assert routine.number("DELTA") == pytest.approx(0.33)
    assert routine.number("ESTIMATE") == pytest.approx(steps_to_come[-1])
    assert verdicts == [remaining <= 0.01 for remaining in steps_to_come]


def test_the_estimate_of_the_wait_is_near_the_outcome():
    areas = compiled("answers/single-server").supervisor.areas
    chain = read_chain(areas)
    list(solve_steps(areas, SolveOptions("360")))
    outcome = vectors.read_probabilities(areas)
    assert likely_iterations(chain, 1e-10)[0] == pytest.approx(outcome.iterations, rel=0.1)
    assert outcome.iterations * seconds_per_iteration(areas, chain) == pytest.approx(outcome.seconds, rel=0.3)


def test_a_long_solve_gives_the_wait_first_and_can_be_stopped():
    areas = compiled("large/line-2x30").supervisor.areas
    steps = solve_steps(areas, SolveOptions("360"))
    assert "minutes on a 360/67, and about" in next(steps).text
    next(steps)
    assert 0 < vectors.read_iterate(areas).instructions <= 40_000
    steps.close()
    assert WORKING_PROBABILITY not in areas


def test_a_program_interruption_is_a_refusal():
    """Here d, the sum of two rates, is past the largest hexadecimal float."""
    outline = [("v", 5e75), ("b", 1, 1), ("b", 1, 2)]
    areas, _ = machine_for(3, outline, np.array([1.0, 0, 0]))
    with pytest.raises(Refusal, match="exponent overflow"):
        list(Iteration360(areas, None, None).advance(1))
