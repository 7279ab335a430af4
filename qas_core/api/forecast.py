"""A first iterate for the next point of a sweep, from the state probabilities at the last few."""

import math
from collections import deque

import numpy as np
from numpy.typing import NDArray

_REMEMBERED = 8
_FAINTEST = 1e-80


class Forecast:
    """Extrapolates log probability against log value, which is exact for a network of product form.

    The polynomial is kept in Newton's form, so that its degree can rise for just as long as its terms shrink.
    """

    def __init__(self) -> None:
        self._places: deque[float] = deque(maxlen=_REMEMBERED)  # the latest first
        self._differences: list[NDArray[np.float64]] = []

    def learn(self, value: float, probabilities: NDArray[np.float64]) -> None:
        if (
            value <= 0
            or math.log(value) in self._places
            or any(len(x) != len(probabilities) for x in self._differences)
        ):
            self._places.clear()
            self._differences = []
        if value > 0:
            place, differences = math.log(value), [np.log(np.maximum(probabilities, _FAINTEST))]
            for earlier, difference in zip(self._places, self._differences, strict=True):
                differences.append((differences[-1] - difference) / (place - earlier))
            self._places.appendleft(place)
            self._differences = differences[:_REMEMBERED]

    def guess(self, value: float) -> NDArray[np.float64] | None:
        if value <= 0 or len(self._differences) < 2:
            return None
        logs, *differences = self._differences
        weights, factor, sizes = np.exp(logs), 1.0, [math.inf]
        for place, difference in zip(self._places, differences, strict=False):
            factor *= math.log(value) - place
            size = abs(factor) * float((weights * np.abs(difference)).sum())
            if not size < max(sizes[-2:]):
                break
            logs = logs + factor * difference
            sizes.append(size)
        if sizes[-1] > 1:
            return None  # the points are too far apart to say
        guess = np.exp(np.maximum(logs - logs.max(), math.log(_FAINTEST)))
        return np.asarray(guess / guess.sum())
