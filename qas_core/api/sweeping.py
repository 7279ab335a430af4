"""Solving one network at many points, on one 360."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from qas_core.api.solver import Solver
from qas_core.description import Description
from qas_core.documentation.files import Source
from qas_core.documentation.phrases import number_text
from qas_core.errors import Refusal
from qas_core.expressions import evaluate
from qas_core.names import fold, quote
from qas_core.reporting.series import Point, Sweep
from qas_core.solution.options import SolveOptions
from qas_core.steps import Progress
from qas_core.supervisor.session import Session, Watch
from qas_core.syntax.settings import whole_number

MAX_POINTS = 10_000


def parse_values(text: str) -> list[float]:
    """`FROM:TO:COUNT`, evenly spaced with both ends, or a list `1,2,5`."""
    if ":" not in text:
        return [evaluate(piece, {}) for piece in text.rstrip(", ").split(",")]
    pieces = text.split(":")
    if len(pieces) != 3:
        raise Refusal(f"{quote(text)} is not a range. Write FROM:TO:COUNT, as in 0.5:2:16.")
    first, last, count = (evaluate(piece, {}) for piece in pieces)
    count = whole_number(count, "the COUNT of FROM:TO:COUNT")
    if not 1 <= count <= MAX_POINTS:
        raise Refusal(f"the COUNT in {quote(text)} is the number of points. Make it from 1 to {MAX_POINTS:,}.")
    # Rounding gives 0.3 where the spacing gives 0.30000000000000004.
    return [float(f"{value:.15g}") for value in np.linspace(first, last, count)]


def sweep_values(
    source: Source,
    axes: Mapping[str, Iterable[float]],
    overrides: Mapping[str, str],
    options: SolveOptions,
    watch: Watch | None = None,
) -> Sweep:
    """The solution at every combination of the axes' values. A point that fails says why, and the rest go on."""
    options.check()
    grid = _grid(axes)
    if both := set(map(fold, axes)) & set(map(fold, overrides)):
        raise Refusal(f"{quote(min(both))} is both swept and set. Choose one.")

    def read(values: Mapping[str, float]) -> Description:
        return source.read({**overrides, **{name: number_text(value) for name, value in values.items()}})

    combinations = [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]
    _refuse_bad_file(read, combinations)
    solver = Solver(Session(file=source.name))
    points: list[Point] = []
    refusals = []
    asked = False
    for values in combinations:
        try:
            solver.show(read(values))
            asked = bool(solver.description.results)
            points.append(Point(values, solver.solve(options, _share(watch, len(points), len(combinations)))))
        except Refusal as refusal:
            refusals.append(refusal)
            points.append(Point(values, None, str(refusal)))
    if len(refusals) == len(points):
        raise refusals[0]
    return Sweep({name: np.array(values) for name, values in grid.items()}, points, asked)


def sweep_times(solver: Solver, times: Sequence[float], options: SolveOptions, watch: Watch | None = None) -> Sweep:
    """The solution at each of some times after the start."""
    grid = _grid({"time": times})
    for time in times:
        options._replace(at=time).check()
    points = [
        Point({"time": time}, solver.solve(options._replace(at=time), _share(watch, done, len(times))))
        for done, time in enumerate(grid["time"])
    ]
    return Sweep({"time": np.array(grid["time"])}, points, bool(solver.description.results))


def _grid(axes: Mapping[str, Iterable[float]]) -> dict[str, list[float]]:
    grid = {name: [float(value) for value in itertools.islice(values, MAX_POINTS + 1)] for name, values in axes.items()}
    if not grid or not all(grid.values()):
        raise Refusal("there is nothing to sweep. Give a name and one value or more.")
    if len(set(map(fold, grid))) < len(grid):
        raise Refusal("a name is swept twice. Give each once.")
    if not all(math.isfinite(value) for values in grid.values() for value in values):
        raise Refusal("a swept value is infinite or not a number. Leave it out.")
    if math.prod(map(len, grid.values())) > MAX_POINTS:
        raise Refusal(f"a sweep may have {MAX_POINTS:,} points. Give fewer values.")
    return grid


def _refuse_bad_file(read: Callable[[Mapping[str, float]], Description], points: list[dict[str, float]]) -> None:
    """A mistake that is the same at the first, middle and last points is the file's own, so it is refused at once."""
    refusals = []
    for values in (points[0], points[len(points) // 2], points[-1]):
        try:
            read(values)
        except Refusal as refusal:
            refusals.append(refusal)
        else:
            return
    if len(points) > 100 and len({refusal.problems for refusal in refusals}) == 1:
        raise refusals[0]


def _share(watch: Watch | None, done: int, total: int) -> Watch | None:
    """A watch for one point that reports the progress of them all."""
    if watch is None:
        return None
    return lambda piece: watch(Progress(100 * done // total, f"point {done + 1} of {total}: {piece.text}"))
