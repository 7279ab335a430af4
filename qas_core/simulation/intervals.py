"""95% intervals from independent runs."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
NORMAL = 1.959963984540054
FEWEST = (12.706, 4.303, 3.182)


class Ratios(NamedTuple):
    values: Vector  # NaN where the lower sum is 0
    margins: Vector  # half the width of each interval
    deviations: Vector  # of each run from the values


def student(runs: int) -> float:
    """The 97.5% point of Student's t. The series in 1/freedom is good to three digits from five runs on."""
    z, freedom = NORMAL, runs - 1
    if freedom <= len(FEWEST):
        return FEWEST[freedom - 1]
    terms = ((z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96, (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384)
    return z + sum(term / freedom**power for power, term in enumerate(terms, 1))


def ratios(uppers: Vector, lowers: Vector) -> Ratios:
    """Each column's mean upper over its mean lower, with a row for each run."""
    with np.errstate(divide="ignore", invalid="ignore"):
        lower = np.where(lowers.any(axis=0), lowers.mean(axis=0), np.nan)
        values = uppers.mean(axis=0) / lower
        deviations = (uppers - values * lowers) / lower
    margins = student(len(uppers)) * deviations.std(axis=0, ddof=1) / math.sqrt(len(uppers))
    return Ratios(values, np.where(margins < 1e-12 * values, 0.0, margins), deviations)
