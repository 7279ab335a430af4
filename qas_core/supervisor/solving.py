"""The commands that compile, solve and calculate results. Each first does whatever the areas still lack (TR-14 9.1).

They keep nothing outside core, so one that is run again from its start carries on where it stopped.
"""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from emulator.areas import AreaFull, Areas
from qas_core.areas import COMPILED, SOLVED, STATE_MAPPING, WORKING_NETWORK
from qas_core.compilation.compiler import compile_steps
from qas_core.compilation.refresh import refresh
from qas_core.definition.flat import FlatNetwork
from qas_core.definition.flatten import default_results, flatten
from qas_core.description import ResultSpec
from qas_core.documentation.phrases import result_text
from qas_core.errors import Problem, Refusal
from qas_core.expressions import evaluate
from qas_core.generation.loading import load_description
from qas_core.results.calculate import calculate
from qas_core.results.jams import find_jams
from qas_core.results.prepare import prepare
from qas_core.solution.options import SolveOptions
from qas_core.solution.phase import solve_steps
from qas_core.solution.vectors import Probabilities, read_probabilities
from qas_core.steps import Progress
from qas_core.supervisor.replies import problem_records
from qas_core.supervisor.request import Notice, Replies, Request, Work, options, whole_number
from qas_core.syntax.text import first_word

USUAL_DIGITS = 5
ALL_DIGITS = 17
_LARGEST = 10**18 - 1

Steps = Generator[Progress, None, None]


def compile_network(request: Request) -> Work:
    request.expect_nothing()
    yield from _compile(request.areas, flatten(load_description(request.areas)))
    return []


def solve(request: Request) -> Work:
    chosen = _solve_options(request.text)
    yield from _compile(request.areas, flatten(load_description(request.areas)))
    yield from _solve(request.areas, chosen)
    return []


def prepare_results(request: Request) -> Work:
    request.expect_nothing()
    flat = flatten(load_description(request.areas))
    yield from _compile(request.areas, flat)
    prepare(request.areas, flat, flat.results)
    return []


def results(request: Request) -> Work:
    areas = request.areas
    given = options(request.text, ("DIGITS",), ("ALL",))
    digits = whole_number(given.get("DIGITS", str(USUAL_DIGITS)), "DIGITS", 1, ALL_DIGITS)
    description = load_description(areas)
    flat = flatten(description)
    yield from _compile(areas, flat)
    while (solved := read_probabilities(areas)) is None:
        yield from _solve(areas, SolveOptions())
    wanted = description.results + default_results(description) if "ALL" in given else flat.results
    answers = calculate(areas, flat, wanted, solved.vector, solved.at)
    stuck, warnings = yield from find_jams(areas, flat)
    return [
        _solved_record(solved, digits),
        *([f"STUCK {','.join(map(str, stuck))}"] if stuck else []),
        *problem_records("WARNING", [*_shortfall(solved), *warnings]),
        *(_answer_record(specification, value, digits) for specification, value in zip(wanted, answers, strict=True)),
    ]


def run(request: Request) -> Replies:
    from qas_core.simulation.run import run_records

    word, rest = first_word(request.text)
    count = whole_number(word, "the count of autoevents", 1, 1000)
    given = options(rest, ("SEED", "FROM"))
    seed = whole_number(given["SEED"], "SEED", 0, _LARGEST) if "SEED" in given else None
    return run_records(flatten(load_description(request.areas)), count, seed, given.get("FROM"))


def evaluate_again(areas: Areas) -> None:
    """After values have changed: keep the matrices if the network has the same shape (TR-14 9.3)."""
    if STATE_MAPPING in areas or WORKING_NETWORK in areas:
        try:
            refresh(areas, flatten(load_description(areas)))
        except (Refusal, AreaFull):
            # The edit stands, like any other that leaves the drawing unfinished. The next SOLVE says what is wrong.
            areas.release(*COMPILED)


def drop_unfinished(areas: Areas) -> None:
    """Clear what a command that failed or was cancelled has left half made."""
    if WORKING_NETWORK in areas:
        areas.release(*COMPILED)
    if read_probabilities(areas) is None:
        areas.release(*SOLVED)


def _compile(areas: Areas, flat: FlatNetwork) -> Steps:
    refresh(areas, flat)
    yield from compile_steps(areas, flat)


def _solve(areas: Areas, chosen: SolveOptions) -> Steps:
    # The 360's own iteration is slow, and begins by saying how long it will take.
    announce = chosen.method == "360"
    for progress in solve_steps(areas, chosen):
        yield Notice(*progress) if announce else progress
        announce = False


def _solve_options(text: str) -> SolveOptions:
    given = options(text, ("METHOD", "TOLERANCE", "ITERATIONS", "AT"))
    chosen = SolveOptions()
    if "METHOD" in given:
        chosen = chosen._replace(method=given["METHOD"].lower())
    if "TOLERANCE" in given:
        chosen = chosen._replace(tolerance=evaluate(given["TOLERANCE"], {}))
    if "ITERATIONS" in given:
        chosen = chosen._replace(max_iterations=whole_number(given["ITERATIONS"], "ITERATIONS", 0, _LARGEST))
    if "AT" in given:
        chosen = chosen._replace(at=evaluate(given["AT"], {}))
    chosen.check()
    return chosen


def _solved_record(solved: Probabilities, digits: int) -> str:
    words = [
        f"SOLVED STATES={len(solved.vector)} METHOD={solved.method}",
        f"ERROR={_figure(solved.error, digits if digits == ALL_DIGITS else 2)}",
        f"CONVERGED={'YES' if solved.converged else 'NO'}",
    ]
    if solved.iterations:
        words.append(f"ITERATIONS={solved.iterations}")
    if solved.at is not None:
        words.append(f"AT={_figure(solved.at, ALL_DIGITS)}")
    if solved.method == "360":
        words.append(f"INSTRUCTIONS={solved.instructions} SECONDS={_figure(solved.seconds, digits)}")
    return " ".join(words)


def _shortfall(solved: Probabilities) -> list[Problem]:
    if solved.converged:
        return []
    cure = ": allow more iterations, or use method auto" if solved.method in ("1969", "360") else ""
    return [
        Problem(
            f"method {solved.method} stopped short of its tolerance of {solved.tolerance:.2g}, "
            f"and the probabilities may be out by {solved.error:.2g} in all{cure}"
        )
    ]


def _answer_record(specification: ResultSpec, value: float | NDArray[np.float64] | None, digits: int) -> str:
    figures = "NONE" if value is None else " ".join(_figure(each, digits) for each in np.atleast_1d(value))
    label = f" ; {specification.label}" if specification.label else ""
    return f"ANSWER {result_text(specification)} = {figures}{label}"


def _figure(value: float, digits: int) -> str:
    return repr(float(value)) if digits == ALL_DIGITS else f"{value:.{digits}g}"
