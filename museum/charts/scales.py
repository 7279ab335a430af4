"""Axes with round numbers on them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

_TICKS = 5
_LOG_SPAN = 1000
_LOG_FLOOR = 1e-100


class Scale(NamedTuple):
    low: float
    high: float
    ticks: list[float]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def horizontal_scale(values: Sequence[float]) -> Scale:
    low, high = min(values), max(values)
    return _logarithmic(values, 10) or _linear(low, high, high > low and all(value % 1 == 0 for value in values))


def vertical_scale(values: Sequence[float]) -> Scale:
    """From zero, unless that would flatten all that there is to see."""
    low, high = min(values, default=0), max(values, default=1)
    varies = high - low > 1e-5 * abs(high)
    return _logarithmic(values, 1000) or _linear(low if varies and low > 0.8 * high else min(low, 0), high)


def _logarithmic(values: Sequence[float], crowding: float) -> Scale | None:
    """For values such as 0.01, 0.1, 1, 10, half of which would crowd into the first 1/`crowding` of a linear axis."""
    ordered = sorted(values)
    if not ordered or ordered[0] < _LOG_FLOOR:
        return None
    low, middle, high = ordered[0], ordered[(len(ordered) - 1) // 2], ordered[-1]
    if high < _LOG_SPAN * low or middle >= high / crowding:
        return None
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    powers = range(last, first - 1, -math.ceil((last - first) / (_TICKS + 1)))
    return Scale(10.0**first, 10.0**last, [10.0**power for power in powers], True)


def _linear(low: float, high: float, whole: bool = False) -> Scale:
    if high - low <= 1e-12 * abs(high):
        low, high = min(low, 0), 2 * high if high > 0 else 1
    rough = (high - low) / _TICKS
    power = 10.0 ** math.floor(math.log10(max(rough, 1e-300)))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= rough * 0.999)
    if whole and step < 5:
        step = 1 if step <= 1 else 2
    first = math.floor(low / step + 1e-6)
    last = max(math.ceil(high / step - 1e-6), first + 1)
    return Scale(first * step, last * step, [place * step for place in range(first, last + 1)])
