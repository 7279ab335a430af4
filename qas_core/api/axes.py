"""The values of a sweep: reading them, and checking the grid that they make."""

import itertools
import math
from collections.abc import Iterable, Mapping

import numpy as np

from qas_core.errors import Refusal
from qas_core.expressions import evaluate, names_in
from qas_core.names import fold, quote
from qas_core.syntax.settings import whole_number
from qas_core.syntax.text import plain

MAX_POINTS = 10_000
_FORMS = "Write FROM:TO:COUNT, as in 0.5:2:16, or a list such as 1,2,5."


def parse_values(text: str) -> list[float]:
    """`FROM:TO:COUNT`, evenly spaced with both ends; `FROM..TO`, every whole number; or a list `1,2,5`."""
    text = plain(text)
    if ":" in text:
        return _spaced(text)
    if ".." in text:
        first, last = (whole_number(_number(end), f"an end of {quote(text)}") for end in text.split("..", 1))
        if not 0 <= last - first < MAX_POINTS:
            raise Refusal(f"{quote(text)} must rise, through at most {MAX_POINTS:,} values. {_FORMS}")
        return [float(value) for value in range(first, last + 1)]
    return [_number(piece) for piece in text.rstrip(", ").split(",")]


def _spaced(text: str) -> list[float]:
    pieces = text.split(":")
    if len(pieces) != 3:
        raise Refusal(f"{quote(text)} is not a range. {_FORMS}")
    first, last, count = map(_number, pieces)
    if not (count.is_integer() and 1 <= count <= MAX_POINTS):
        raise Refusal(
            f"the COUNT in {quote(text)} is the number of points, not a step. "
            f"Make it a whole number from 1 to {MAX_POINTS:,}."
        )
    # Rounding gives 0.3 where the spacing gives 0.30000000000000004.
    return [float(f"{value:.15g}") for value in np.linspace(first, last, int(count))]


def _number(text: str) -> float:
    if names_in(text):
        raise Refusal(f"{quote(text.strip())} is not a number, and only numbers can be swept. {_FORMS}")
    return evaluate(text, {})


def checked_grid(axes: Mapping[str, Iterable[float]]) -> dict[str, list[float]]:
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
