"""RQA-2 calls QAS's own routines for the state mapping, the outline, the solution and the results matrix."""

from collections.abc import Callable
from typing import Any

import numpy as np

from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.areas import ARITHMETIC
from qas_core.compilation.composition import certain
from qas_core.compilation.matrix import build_matrix
from qas_core.compilation.reach import reach
from qas_core.reporting.answers import Answers, Result
from qas_core.reporting.data import plain_value
from qas_core.results.columns import Columns, distribution, mean, rates, read_sums, store_columns
from qas_core.results.jams import several_endings
from qas_core.rqa2.model import Marginal, Model, WeightedSum
from qas_core.solution.classes import closed_classes
from qas_core.solution.phase import SolveOptions, solve_steps
from qas_core.solution.vectors import Probabilities, read_probabilities
from qas_core.steps import Progress
from qas_core.structures.arithmetic import Arithmetic, ArithmeticTable
from qas_core.structures.events import Event
from qas_core.structures.matrix import read_chain
from qas_core.structures.pieces import Piece, Variable
from qas_core.structures.states import StateSpace, store_states

_LABELS = {"distribution": "chance of each value", "expectation": "mean value", "sum": "weighted sum of chances"}


class ChainAnswers(Answers):
    def __init__(self, title: str, results: list[Result], warnings: list[str], solved: Probabilities) -> None:
        super().__init__(title, results, (), warnings, solved.converged)
        self._solved = solved

    def summary(self) -> list[str]:
        solved = self._solved
        when = "In the long run" if solved.at is None else f"At time {solved.at:.12g}"
        return [f"{when}. States: {len(solved.vector):,}, method {solved.method}, error about {solved.error:.1g}."]

    def details(self) -> dict[str, Any]:
        solved = self._solved
        found = {"states": len(solved.vector), "method": solved.method, "error": plain_value(solved.error)}
        return found | {"iterations": solved.iterations} | ({} if solved.at is None else {"at": solved.at})


def solve_model(model: Model, options: SolveOptions, watch: Callable[[Progress], object]) -> ChainAnswers:
    areas = Areas(Memory())
    arithmetic = Arithmetic(areas.acquire(ARITHMETIC, ArithmeticTable))
    tops = model.states.high.max(0).tolist()
    variables = tuple(Variable(0, place, top) for place, top in enumerate(tops))
    events = [Event(where, increment, arithmetic.constant(rate)) for where, increment, rate in model.autoevents]
    store_states(areas, reach(Piece(variables, model.states, events, [certain(model.start)], {})), 0)
    build_matrix(areas, arithmetic)
    for progress in solve_steps(areas, options):
        watch(progress)
    solved = read_probabilities(areas)
    assert solved is not None
    space = StateSpace(areas)
    store_columns(areas, arithmetic, (_columns(result, space, arithmetic) for result in model.results), 0)
    results = []
    for asked, sums in zip(model.results, read_sums(areas, solved.vector), strict=True):
        kind, name = (asked.kind, model.variables[asked.axis]) if isinstance(asked, Marginal) else ("sum", asked.name)
        results.append(Result(kind, name, sums if kind == "distribution" else float(sums[0]), label=_LABELS[kind]))
    return ChainAnswers(model.title, results, _warnings(model, areas, solved), solved)


def _columns(result: Marginal | WeightedSum, space: StateSpace, arithmetic: Arithmetic) -> Columns:
    if isinstance(result, WeightedSum):
        terms = [
            certain(where)._replace(weight=arithmetic.constant(weight)) for where, weight in result.terms if weight
        ]
        return rates(terms, space)
    values = space.states[:, result.axis].astype(np.int64)
    if result.kind == "expectation":
        return mean(values, arithmetic)
    return distribution(values, space.piece.variables[result.axis].top)


def _warnings(model: Model, areas: Areas, solved: Probabilities) -> list[str]:
    warnings = []
    if not solved.converged:
        cure = "Allow a larger --tolerance" if solved.method not in ("1969", "360") else "Use --method auto"
        warnings.append(f"the solver stopped short of its tolerance. {cure}")
    if (given := model.states.cardinality()) > len(solved.vector):
        warnings.append(f"only {len(solved.vector)} of the {given} states can be reached from the start")
    if (endings := closed_classes(read_chain(areas)).total) > 1:
        warnings.append(several_endings("chain", endings))
    return warnings
