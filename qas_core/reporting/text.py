"""The readable report: a table of results, with a small histogram under each distribution."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qas_core.reporting.answers import Result

PAGE_WIDTH = 100
_BAR_WIDTH = 30
_MOST_BARS = 21
_TAIL = 1e-4  # so little that it may share one bar
_WIDEST_PADDED = 48


def figure(value: float | None) -> str:
    return "-" if value is None else f"{value:.6g}"


def width(text: str) -> int:
    """Columns on a terminal, where some scripts take two for a character and accents take none."""
    if text.isascii():
        return len(text)
    visible = [letter for letter in text if unicodedata.category(letter) not in ("Mn", "Me", "Cf")]
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in visible)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows as lines with their columns lined up. A very long cell pushes its own row out, and no other."""
    widths = [min(max(map(width, column)), _WIDEST_PADDED) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell + " " * (room - width(cell)) for cell, room in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]


def sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def paragraph(text: str) -> list[str]:
    return textwrap.wrap(text, PAGE_WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def report_text(title: str, summary: Sequence[str], results: Sequence[Result], warnings: Sequence[str]) -> str:
    lines = [*([title] if title else []), *summary]
    for warning in warnings:
        lines += ["", *paragraph(f"Warning: {sentence(warning)}")]
    return "\n".join([*lines, "", *_table(results)])


def _table(results: Sequence[Result]) -> list[str]:
    rows = [("Element", "Measure", "Value", "Result")]
    previous = ""
    for result in results:
        element = result.of.partition(".")[0]
        rows.append(("" if element == previous else element, result.label, _value_text(result), result.name))
        previous = element
    heading, *body = aligned(rows)
    indent = " " * (heading.index("Measure") + 2)
    lines = [heading]
    for result, line in zip(results, body, strict=True):
        lines.append(line)
        if isinstance(result.value, np.ndarray):
            lines += (indent + bar for bar in histogram(result.value))
    return lines


def _value_text(result: Result) -> str:
    value, low, high = result.value, result.low, result.high
    if isinstance(value, np.ndarray):
        return ""
    if value is None or low is None or high is None:
        return figure(value)
    return f"{value:.4g} ± {max(float(high) - value, value - float(low)):.2g}"


def histogram(shares: NDArray[np.float64]) -> list[str]:
    """A bar for each state or, where there are many, for each run of states."""
    count = end = len(shares)
    if count > _MOST_BARS:
        end = max(int(np.count_nonzero(np.cumsum(shares[::-1]) >= _TAIL)), 1)
    step = math.ceil(end / _MOST_BARS)
    starts = list(range(0, min(end + step, count), step))
    spans = list(zip(starts, [*starts[1:], count], strict=True))
    labels = [str(first) if last == first + 1 else f"{first}..{last - 1}" for first, last in spans]
    return bars(labels, [float(shares[first:last].sum()) for first, last in spans])


def bars(labels: Sequence[str], shares: Sequence[float]) -> list[str]:
    room, top = max(map(len, labels)), max(shares) or 1
    rows = [
        (label.rjust(room), figure(share), "#" * round(_BAR_WIDTH * share / top))
        for label, share in zip(labels, shares, strict=True)
    ]
    return aligned(rows)


def duration_text(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{seconds:.3g} s"
