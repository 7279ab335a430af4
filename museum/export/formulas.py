"""A table of whole numbers as an expression in PRISM's language."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]


def formula(names: Sequence[str], points: Numbers, values: Numbers) -> str:
    """An expression that comes to `values[k]` where the variables `names` have the values in row k of `points`.

    It is linear where it can be. Elsewhere it halves a variable's range, which keeps the nesting shallow.
    """
    varying = np.flatnonzero(points.min(0) < points.max(0)).tolist()
    terms = np.column_stack([points[:, varying], np.ones(len(points), np.int64)])
    factors = np.linalg.lstsq(terms, values)[0].round().astype(np.int64)
    if np.array_equal(terms @ factors, values):
        return _linear([*(names[axis] for axis in varying), ""], factors.tolist())
    column = points[:, varying[0]]
    middle = (column.min() + column.max()) // 2
    below, above = (formula(names, points[half], values[half]) for half in (column <= middle, column > middle))
    return f"({names[varying[0]]}<={middle} ? {below} : {above})"


def _linear(names: list[str], factors: list[int]) -> str:
    terms = [
        (" - " if factor < 0 else " + ") + (f"{abs(factor)}*{name}".removeprefix("1*") if name else str(abs(factor)))
        for name, factor in sorted(zip(names, factors, strict=True), key=lambda term: term[1] < 0)
        if factor
    ]
    return ("0" + "".join(terms)).removeprefix("0 + ")
