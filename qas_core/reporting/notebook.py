"""How networks and answers show in a Jupyter notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib.metadata import entry_points

import numpy as np
from numpy.typing import NDArray

from qas_core.description import Description
from qas_core.reporting.answers import Answers, Result
from qas_core.reporting.series import Sweep
from qas_core.reporting.text import figure

_MOST_ROWS, _MOST_COLUMNS = 200, 40
_BARS_WIDTH, _BARS_HEIGHT = 256, 36


def drawing_svg(description: Description) -> str | None:
    """QAS cannot draw. The package that can says so by an entry point, and with none installed there is no picture."""
    for entry in entry_points(group="qas_core.drawing", name="svg"):
        return str(entry.load()(description))
    return None


def answers_html(answers: Answers) -> str:
    rows = [
        [*map(escape, (result.of.partition(".")[0], result.label)), _value(result), escape(result.name)]
        for result in answers.results
    ]
    notes = [*answers.summary(), *(f"Warning: {warning}" for warning in answers.warnings)]
    return _table(answers.title, ("Element", "Measure", "Value", "Result"), rows, notes)


def sweep_html(sweep: Sweep) -> str:
    columns = sweep.shown()
    rows = [
        [
            *(f"{value:.8g}" for value in point.values.values()),
            *(_cell(column.values[at]) for column in columns[:_MOST_COLUMNS]),
            point.status,
        ]
        for at, point in enumerate(sweep.points[:_MOST_ROWS])
    ]
    cut = len(sweep.points) > _MOST_ROWS or len(columns) > _MOST_COLUMNS
    notes = sweep.notes() + (["This is the start of the table. csv() gives all of it."] if cut else [])
    headings = (*sweep.axes, *(column.name for column in columns[:_MOST_COLUMNS]), "Status")
    return _table(sweep.title, headings, rows, notes)


def _table(title: str, headings: Iterable[str], rows: Iterable[Sequence[str]], notes: Iterable[str]) -> str:
    """The cells of `rows` are HTML already. The classes keep a notebook from reading $ as the start of a formula."""
    left = 'style="text-align:left"'
    lines = [
        '<div class="tex2jax_ignore mathjax_ignore">',
        *([f"<p><b>{escape(title)}</b></p>"] if title else []),
        "<table>",
        "<tr>" + "".join(f"<th {left}>{escape(heading)}</th>" for heading in headings) + "</tr>",
        *("<tr>" + "".join(f"<td {left}>{cell}</td>" for cell in row) + "</tr>" for row in rows),
        "</table>",
        *(f"<p>{escape(note)}</p>" for note in notes),
        "</div>",
    ]
    return "\n".join(lines)


def _value(result: Result) -> str:
    value, low, high = result.value, result.low, result.high
    if isinstance(value, np.ndarray):
        return _bars(value)
    if value is None or low is None or high is None:
        return figure(value)
    return f"{value:.4g} ({float(low):.4g} to {float(high):.4g})"


def _cell(value: NDArray[np.float64]) -> str:
    return "-" if np.isnan(value).any() else _bars(value) if value.ndim else figure(float(value))


def _bars(shares: NDArray[np.float64]) -> str:
    """Pointing at a bar shows its state and chance."""
    width, highest = max(1, min(14, _BARS_WIDTH // len(shares))), float(shares.max()) or 1
    bars = (
        f'<span title="{state}: {figure(share)}" style="display:inline-block;vertical-align:bottom;'
        f'width:{width}px;height:{1 + round(_BARS_HEIGHT * share / highest)}px;background:#0072b2"></span>'
        for state, share in enumerate(shares.tolist())
    )
    return f'<span style="white-space:nowrap">0 {"".join(bars)} {len(shares) - 1}</span>'
