"""Calculating results (TR-14 8.2): w = π Γ, read from the outline in core."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from emulator.areas import AreaFull, Areas
from emulator.memory import CoreError
from qas_core.definition.flat import FlatNetwork
from qas_core.description import ResultSpec
from qas_core.results.columns import read_sums
from qas_core.results.prepare import prepare

Value = float | NDArray[np.float64] | None
_CHANCES = ("distribution", "probability", "endocondition")


def calculate(
    areas: Areas,
    network: FlatNetwork,
    specs: Sequence[ResultSpec],
    probabilities: NDArray[np.float64],
    at: float | None = None,
) -> list[Value]:
    """The value of each result. A wait has none where nothing flows, or at a time `at` after the start."""
    try:
        prepare(areas, network, specs)
    except AreaFull:
        if len(specs) < 2:
            raise
        halves = specs[: len(specs) // 2], specs[len(specs) // 2 :]
        return [value for half in halves for value in calculate(areas, network, half, probabilities, at)]
    sums = read_sums(areas, probabilities)
    if len(sums) != len(specs) or any(
        len(each) < 1 + (spec.kind == "wait") for spec, each in zip(specs, sums, strict=True)
    ):
        raise CoreError("the results matrix does not fit the network")
    return [_value(spec, each, at) for spec, each in zip(specs, sums, strict=True)]


def _value(spec: ResultSpec, sums: NDArray[np.float64], at: float | None) -> Value:
    if spec.kind in _CHANCES:
        sums = np.minimum(sums, 1.0)  # rounding may leave a sum of probabilities a hair above 1
    if spec.kind == "distribution":
        return sums
    if spec.kind == "wait":
        return float(sums[0] / sums[1]) if sums[1] > 0 and at is None else None
    return float(sums[0])
