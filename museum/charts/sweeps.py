"""A sweep as a chart: a panel for each result, against the first swept name."""

import numpy as np

from museum.charts.chart import Chart, Curve, Panel
from qas_core.reporting.series import Column, Sweep

MOST_PANELS = 18


def sweep_chart(sweep: Sweep) -> Chart:
    name, xs = next(iter(sweep.axes.items()))
    columns = sweep.shown()
    others = [point.place.partition(" ")[2] for point in sweep.points[: len(sweep.points) // len(xs)]]
    panels = [_panel(column, others) for column in columns[:MOST_PANELS]]
    failed = sorted({point.values[name] for point in sweep.points if point.solution is None})
    notes = []
    if len(columns) > MOST_PANELS:
        notes.append(f"The first {MOST_PANELS} of {len(columns)} results: choose others with result statements.")
    if any(point.status == "stopped short" for point in sweep.points):
        notes.append("The solver stopped short at some points.")
    return Chart(sweep.title, name, xs.tolist(), panels, failed, " ".join(notes))


def _panel(column: Column, others: list[str]) -> Panel:
    """A curve for each combination of the other swept names or, with none, for each state of a distribution."""
    values, subtitle, labels = column.values, column.result.label, others
    if values.ndim == 2 and len(others) > 1:
        values, subtitle = values @ np.arange(values.shape[1]), "its mean"
    elif values.ndim == 2:
        labels = [str(state) for state in range(values.shape[1])]
    rows = values.reshape(-1, len(labels)).T
    return Panel(column.name, subtitle, [Curve(label, row.tolist()) for label, row in zip(labels, rows, strict=True)])
