"""Answers for programs: JSON and CSV."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from qas_core.reporting.answers import Result, Value


def plain_value(value: Value) -> Any:
    """A value as JSON can hold it, which leaves out infinity and NaN."""
    if isinstance(value, np.ndarray):
        return [plain_value(each) for each in value.tolist()]
    return float(value) if value is not None and math.isfinite(value) else None


def result_object(result: Result) -> dict[str, Any]:
    found = {"kind": result.kind, "of": result.of, "value": plain_value(result.value)}
    if result.low is not None:
        found |= {"low": plain_value(result.low), "high": plain_value(result.high)}
    if result.span:
        found["range"] = list(result.span)
    return found | {"label": result.label}


def json_text(found: dict[str, Any]) -> str:
    import json

    return json.dumps(found, allow_nan=False)


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    import csv

    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_cell(cell) for cell in row] for row in rows)
    return stream.getvalue().removesuffix("\n")


def _cell(cell: object) -> object:
    """A spreadsheet would run text that begins like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def results_csv(results: Sequence[Result]) -> str:
    """A row for each value, so a distribution has a row for each state."""
    fields = ("value", "low", "high") if any(result.low is not None for result in results) else ("value",)
    rows: list[Sequence[object]] = [("kind", "of", "state", *fields)]
    for result in results:
        values = [plain_value(getattr(result, field)) for field in fields]
        if isinstance(result.value, np.ndarray):
            rows += [(result.kind, result.of, state, *row) for state, row in enumerate(zip(*values, strict=True))]
        else:
            span = f"{result.span[0]}..{result.span[1]}" if result.span else ""
            rows.append((result.kind, result.of, span, *values))
    return csv_text(rows)
