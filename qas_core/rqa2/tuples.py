"""The n-tuples of an RQA-2 file: rectangles, single states and increments."""

from collections.abc import Mapping, Sequence

import numpy as np

from qas_core.errors import Refusal
from qas_core.expressions import evaluate
from qas_core.names import listed, quote
from qas_core.structures.rectangles import Bounds, RectangleSet

TOP = 255


class Tuples:
    def __init__(self, variables: Sequence[str], params: Mapping[str, float]) -> None:
        self._variables, self._params = variables, params

    def rectangle(self, text: str) -> RectangleSet:
        """`0..N-1, 2, *`. A range that runs backwards is empty, so that `1..N` suits N = 0 too."""
        bounds = [self._range(member) for member in self._members(text)]
        return RectangleSet.of(bounds)[: int(all(low <= high for low, high in bounds))]

    def state(self, text: str) -> RectangleSet:
        return RectangleSet.of([(value := self._whole(member, 0), value) for member in self._members(text)])

    def increment(self, text: str) -> Bounds:
        return np.array([self._whole(member, -TOP) for member in self._members(text)], np.int16)

    def _members(self, text: str) -> list[str]:
        members = [member.strip() for member in text.split(",")]
        if len(members) != len(self._variables) or not all(members):
            names = listed(map(quote, self._variables[:8]))
            raise Refusal(
                f"{quote(text.strip())} must have one entry for each variable ({names}), with commas between."
            )
        return members

    def _range(self, text: str) -> tuple[int, int]:
        if text == "*":
            return 0, TOP
        low, dots, high = text.partition("..")
        return self._whole(low, 0), self._whole(high if dots else low, -1)

    def _whole(self, text: str, least: int) -> int:
        value = evaluate(text, self._params)
        if not (value.is_integer() and least <= value <= TOP):
            first = max(least, 0) if least > -TOP else least
            raise Refusal(f"{quote(text.strip())} must be a whole number from {first} to {TOP}, not {value:g}.")
        return int(value)
