"""What every method returns, and the form in which long work runs."""

import math
from collections.abc import Generator
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

Result = TypeVar("Result")
Work = Generator[float, None, Result]  # yields the share done, between short pieces

EPSILON = 2.0**-52
UNKNOWN = 2.0  # no two probability vectors are further apart than this


class Estimate(NamedTuple):
    vector: Vector
    method: str
    error: float  # of all the probabilities, summed
    iterations: int = 0


def rounding_error(size: int) -> float:
    """What rounding alone leaves in a vector that was found without subtraction."""
    return EPSILON * (2 + math.sqrt(size))


def norm(vector: Vector) -> float:
    return float(np.abs(vector).sum())


def share(work: Work[Result], low: float, high: float) -> Work[Result]:
    """Run `work` as the part of a larger job that lies between two shares."""
    while True:
        try:
            # Overflow is how several methods learn that they have failed, and they test for it.
            with np.errstate(all="ignore"):
                done = next(work)
        except StopIteration as stop:
            result: Result = stop.value
            return result
        yield low + (high - low) * done
