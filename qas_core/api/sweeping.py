"""Solving one network at many points, on one 360."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np

from qas_core.api.axes import checked_grid
from qas_core.api.forecast import Forecast
from qas_core.api.solver import Solver
from qas_core.definition.flatten import flatten
from qas_core.description import Description
from qas_core.documentation.files import Source
from qas_core.documentation.phrases import number_text
from qas_core.errors import Refusal
from qas_core.names import fold, quote
from qas_core.reporting.series import Point, Sweep
from qas_core.solution.options import SolveOptions
from qas_core.steps import Progress
from qas_core.structures.states import MAX_STATES
from qas_core.supervisor.session import Session, Watch

Grid = Mapping[str, Sequence[float]]
Reader = Callable[[Mapping[str, float]], Description]


def sweep_values(
    source: Source,
    axes: Mapping[str, Iterable[float]],
    overrides: Mapping[str, str],
    options: SolveOptions,
    watch: Watch | None = None,
) -> Sweep:
    """The solution at every combination of the axes' values. A point that fails says why, and the rest go on."""
    options.check()
    grid = checked_grid(axes)
    if both := set(map(fold, axes)) & set(map(fold, overrides)):
        raise Refusal(f"{quote(min(both))} is both swept and set. Choose one.")

    def read(values: Mapping[str, float]) -> Description:
        return source.read({**overrides, **{name: number_text(value) for name, value in values.items()}})

    combinations = [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]
    _refuse_bad_file(read, combinations)
    walker = _Walker(Solver(Session(file=source.name)), read, options)
    points: dict[int, Point] = {}
    for name, run in _runs(read, grid):
        forecast = Forecast()
        for at in run:
            points[at] = walker.visit(combinations[at], name, forecast, _share(watch, len(points), len(combinations)))
    if walker.first_refusal and not any(point.solution for point in points.values()):
        raise walker.first_refusal
    return Sweep({name: np.array(values) for name, values in grid.items()}, _in_order(points), walker.asked)


def sweep_times(solver: Solver, times: Iterable[float], options: SolveOptions, watch: Watch | None = None) -> Sweep:
    """The solution at each of some times after the start. They go in rising order, so each follows on from the last."""
    times = checked_grid({"time": times})["time"]
    for time in times:
        options._replace(at=time).check()
    points: dict[int, Point] = {}
    for at, time in sorted(enumerate(times), key=lambda pair: pair[1]):
        solution = solver.solve(options._replace(at=time), _share(watch, len(points), len(times)))
        points[at] = Point({"time": time}, solution)
    return Sweep({"time": np.array(times)}, _in_order(points), bool(solver.description.results))


class _Walker:
    """Takes one 360 from point to point."""

    def __init__(self, solver: Solver, read: Reader, options: SolveOptions) -> None:
        self._solver, self._read, self._options = solver, read, options
        self._too_large: dict[bytes, str] = {}  # why, for each shape that no new rate can mend
        self.first_refusal: Refusal | None = None
        self.asked = False

    def visit(self, values: dict[str, float], moving: str, forecast: Forecast, watch: Watch | None) -> Point:
        solver, options = self._solver, self._options
        try:
            solver.show(self._read(values))
        except Refusal as refusal:
            return self._failed(values, refusal)
        self.asked = bool(solver.description.results)
        if self._too_large and (failure := self._too_large.get(solver.shape())):
            return Point(values, None, failure)
        try:
            solution = solver.solve(options, watch, forecast.guess(values[moving]))
        except Refusal as refusal:
            if f"{MAX_STATES} states" in str(refusal):
                self._too_large[solver.shape()] = str(refusal)
            return self._failed(values, refusal)
        if options.method == "auto" and options.at is None and solution.iterations:
            forecast.learn(values[moving], solver.probabilities())
        return Point(values, solution)

    def _failed(self, values: dict[str, float], refusal: Refusal) -> Point:
        self.first_refusal = self.first_refusal or refusal
        return Point(values, None, str(refusal))


def _in_order(points: Mapping[int, Point]) -> list[Point]:
    return [points[at] for at in sorted(points)]


def _runs(read: Reader, grid: Grid) -> Iterator[tuple[str, list[int]]]:
    """The places of the points, in runs along one name. Names that change the network's shape change least often."""
    names = list(grid)
    order = sorted(names, key=lambda name: (len(names) > 1 and _keeps_shape(read, grid, name), len(grid[name])))
    places = np.arange(np.prod([len(values) for values in grid.values()])).reshape([len(grid[name]) for name in names])
    for run in places.transpose([names.index(name) for name in order]).reshape(-1, len(grid[order[-1]])):
        yield order[-1], run.tolist()


def _keeps_shape(read: Reader, grid: Grid, name: str) -> bool:
    """A guess from the first and last of a name's values. A wrong one costs only time."""
    middle = {other: values[len(values) // 2] for other, values in grid.items()}
    try:
        ends = [flatten(read({**middle, name: grid[name][end]})) for end in (0, -1)]
    except Refusal:
        return not all(value.is_integer() for value in grid[name])
    first, last = (
        (
            [(part.states.shape, part.start) for part in flat.parts],
            [(link.sensor, [end.tasks for end in link.givers + link.takers]) for link in flat.links],
        )
        for flat in ends
    )
    return len(grid[name]) > 1 and first == last


def _refuse_bad_file(read: Reader, points: list[dict[str, float]]) -> None:
    """In a long sweep, a mistake that is the same at the first, middle and last points is the file's own."""
    if len(points) <= 100:
        return
    refusals = []
    for values in (points[0], points[len(points) // 2], points[-1]):
        try:
            read(values)
        except Refusal as refusal:
            refusals.append(refusal)
        else:
            return
    if len({refusal.problems for refusal in refusals}) == 1:
        raise refusals[0]


def _share(watch: Watch | None, done: int, total: int) -> Watch | None:
    """A watch for one point that reports the progress of them all."""
    if watch is None:
        return None
    return lambda piece: watch(Progress(100 * done // total, f"point {done + 1} of {total}: {piece.text}"))
