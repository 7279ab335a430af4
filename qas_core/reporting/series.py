"""Answers at many points: for each value of a param, or at each of several times."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qas_core.reporting.answers import Result
from qas_core.reporting.data import csv_text, plain_value
from qas_core.reporting.solution import Solution
from qas_core.reporting.text import PAGE_WIDTH, aligned, figure, paragraph, sentence, width

_MOST_STATES_SHOWN = 12
_MOST_NOTES = 20


class Point(NamedTuple):
    """The swept values, and either the solution there or why there is none."""

    values: dict[str, float]
    solution: Solution | None
    failure: str = ""

    @property
    def status(self) -> str:
        if self.solution is None:
            return "failed"
        return "stopped short" if not self.solution.converged else "jams" if self.solution.stuck else "ok"

    @property
    def place(self) -> str:
        return " ".join(f"{name}={value:.8g}" for name, value in self.values.items())


class Column(NamedTuple):
    """One result at every point, NaN where it has no value. A distribution has a second axis, of states."""

    name: str
    result: Result
    values: NDArray[np.float64]


class Sweep:
    """`sweep["wait line"]` is an array with an axis for each swept name. `points` has the last name varying fastest."""

    __iter__ = None  # or Python would try sweep[0], sweep[1] and so on

    def __init__(self, axes: dict[str, NDArray[np.float64]], points: Sequence[Point], asked: bool) -> None:
        self.axes = axes
        self.points = tuple(points)
        self.title = next((point.solution.title for point in points if point.solution), "")
        self.columns = _columns(self.points, asked)
        self._asked = asked

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        column = next((column for column in self.columns if column.name == name), None)
        if column is None:
            result = next(point.solution for point in self.points if point.solution).result(name)
            column = next(column for column in self.columns if column.result.name == result.name)
        return column.values.reshape(*map(len, self.axes.values()), *column.values.shape[1:])

    def as_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        points = []
        for point in self.points:
            found = point.solution.as_dict() if point.solution else {"failure": point.failure, "results": []}
            found.pop("title", None)
            points.append({"values": point.values, "status": point.status, **found})
        axes = {name: values.tolist() for name, values in self.axes.items()}
        return {"title": self.title, "axes": axes, "points": points}

    def csv(self) -> str:
        columns = list(_scalars(self.columns))
        rows: list[Sequence[object]] = [(*self.axes, *(name for name, _ in columns), "status")]
        for at, point in enumerate(self.points):
            values = (plain_value(values[at]) for _, values in columns)
            rows.append((*point.values.values(), *values, point.status))
        return csv_text(rows)

    def shown(self) -> list[Column]:
        """The columns worth a place in a table or a plot. A distribution is one only if it was asked for."""
        valued = [column for column in self.columns if not np.isnan(column.values).all()]
        return [column for column in valued if self._asked or column.values.ndim == 1] or self.columns

    def notes(self) -> list[str]:
        """Failures and warnings, each said once."""
        places: dict[str, list[str]] = {}
        for point in self.points:
            for note in point.solution.warnings if point.solution else point.failure.splitlines():
                places.setdefault(note, []).append(point.place)
        notes = [
            f"At {first}{f' and {len(rest)} more' if rest else ''}: {sentence(note)}"
            for note, (first, *rest) in places.items()
        ]
        hidden = len(notes) - _MOST_NOTES
        return notes[:_MOST_NOTES] + ([f"There are {hidden} more notes, which --json gives."] if hidden > 0 else [])

    def __str__(self) -> str:
        wanted = sorted(self.shown(), key=lambda column: column.values.ndim)  # distributions last
        shown = [
            each for each in wanted if each.values.ndim == 1 or each.values.shape[1] <= _MOST_STATES_SHOWN
        ] or wanted
        keys = [["", name, *(f"{point.values[name]:.8g}" for point in self.points)] for name in self.axes]
        cells = [
            [*name.split(" ", 1), *(figure(plain_value(value)) for value in values)] for name, values in _scalars(shown)
        ]
        marks = ["", "", *("" if point.status == "ok" else point.status for point in self.points)]
        lines = [self.title] if self.title else []
        for block in _blocks(keys, cells):
            lines += ["", *aligned(list(zip(*keys, *block, marks, strict=True)))]
        notes = self.notes() + (
            ["Long distributions are left out: --csv has them."] if len(shown) < len(wanted) else []
        )
        for note in notes:
            lines += ["", *paragraph(note)]
        return "\n".join(lines).lstrip("\n")

    def _repr_html_(self) -> str:
        from qas_core.reporting.notebook import sweep_html

        return sweep_html(self)

    def __repr__(self) -> str:
        return f"<Sweep of {self.title or 'a network'!r} over {', '.join(self.axes)}: {len(self.points)} points>"


def _columns(points: Sequence[Point], asked: bool) -> list[Column]:
    """A result's range may follow a swept size, so it is known by its place if asked for, or else by its label."""
    found: dict[object, dict[int, Result]] = {}
    for at, point in enumerate(points):
        for place, result in enumerate(point.solution.results if point.solution else ()):
            found.setdefault(place if asked else (result.kind, result.of, result.label), {})[at] = result
    columns = []
    for results in found.values():
        first = next(iter(results.values()))
        lengths = [len(result.value) for result in results.values() if isinstance(result.value, np.ndarray)]
        values = np.full((len(points), max(lengths)) if lengths else len(points), np.nan)
        for at, result in results.items():
            if isinstance(result.value, np.ndarray):
                values[at] = np.pad(result.value, (0, max(lengths) - len(result.value)))
            elif result.value is not None:
                values[at] = result.value
        name = first.name
        if any(result.span != first.span for result in results.values()):
            name = f"{first.kind} {first.of} ({'its range varies' if asked else first.label})"
        columns.append(Column(name, first, values))
    return columns


def _scalars(columns: Sequence[Column]) -> Iterator[tuple[str, NDArray[np.float64]]]:
    for column in columns:
        if column.values.ndim == 1:
            yield column.name, column.values
        else:
            yield from ((f"{column.name} {state}", values) for state, values in enumerate(column.values.T))


def _blocks(keys: list[list[str]], cells: list[list[str]]) -> Iterator[list[list[str]]]:
    """The columns, in groups that each fit the page beside the swept values."""
    room = PAGE_WIDTH - sum(2 + max(map(width, column)) for column in keys)
    block: list[list[str]] = []
    used = 0
    for column in cells:
        needed = 2 + max(map(width, column))
        if block and used + needed > room:
            yield block
            block, used = [], 0
        block.append(column)
        used += needed
    yield block
