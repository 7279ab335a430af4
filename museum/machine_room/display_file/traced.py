"""One frame of the tube, with the way from each instruction to what it draws, and back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from console339.encodings import SCREEN
from console339.frame import Line
from console339.trace import Step, trace_from
from museum.machine_room.worker import Steps
from selma9.display.core_map import LETTERS

NEVER = np.iinfo(np.int32).max


class Traced:
    """`steps` are in the order in which the processor does them. `names` says what the subroutines draw."""

    def __init__(self, steps: list[Step], names: dict[int, str]) -> None:
        self.steps, self._names = steps, names
        drawn = [(index, line) for index, step in enumerate(steps) if step.strokes for line in step.lines]
        self._lines = [line for _, line in drawn]
        self._makers = np.array([index for index, _ in drawn], np.int32)
        self._ends = np.array([line[:4] for line in self._lines], np.float32).reshape(-1, 4)
        self._depths = np.array([step.depth for step in steps])
        self._raster: NDArray[np.int32] = np.zeros((0, 0), np.int32)

    def last_of(self, index: int) -> int:
        """The last step of the subroutine that this step calls, or else the step itself."""
        back = np.flatnonzero(self._depths[index + 1 :] <= self._depths[index])
        return index + int(back[0]) if len(back) else len(self.steps) - 1

    def caller_of(self, index: int) -> int | None:
        shallower = np.flatnonzero(self._depths[:index] < self._depths[index])
        return int(shallower[-1]) if len(shallower) else None

    def called(self, index: int) -> str:
        """What the subroutine that this step calls draws. Empty if it calls none."""
        if index + 1 >= len(self.steps) or self._depths[index + 1] <= self._depths[index]:
            return ""
        address = self.steps[index + 1].address
        return self._names.get(address, "a letter" if address in LETTERS else "a subroutine")

    def path(self, index: int) -> list[str]:
        """The subroutines under way, outermost first."""
        caller = self.caller_of(index)
        return [] if caller is None else [*self.path(caller), self.called(caller)]

    def lines_of(self, index: int) -> list[Line]:
        first, end = np.searchsorted(self._makers, [index, self.last_of(index) + 1])
        return self._lines[first:end]

    def nearest(self, x: float, y: float) -> int | None:
        """The step that lights the line nearest to a point."""
        if not self._lines:
            return None
        start, along = self._ends[:, :2], self._ends[:, 2:] - self._ends[:, :2]
        towards = np.array([x, y]) - start
        share = np.clip((towards * along).sum(1) / np.maximum((along**2).sum(1), 1e-9), 0, 1)
        return int(self._makers[((towards - share[:, None] * along) ** 2).sum(1).argmin()])

    def raster(self, side: int) -> NDArray[np.int32]:
        """For each pixel of a picture of the tube, the first step that lights it, or NEVER."""
        if len(self._raster) != side:
            ends = (self._ends + 0.5) * (side / SCREEN)
            along = ends[:, 2:] - ends[:, :2]
            dots = np.abs(along).max(1, initial=0).astype(np.int64) + 2
            line = np.repeat(np.arange(len(dots)), dots)
            share = (np.arange(len(line)) - (np.cumsum(dots) - dots)[line]) / (dots[line] - 1)
            x, y = (ends[line, :2] + share[:, None] * along[line]).astype(np.int64).clip(0, side - 1).T
            self._raster = np.full((side, side), NEVER, np.int32)
            np.minimum.at(self._raster, (side - 1 - y, x), self._makers[line])
        return self._raster


def traced(words: list[int], first_state: tuple[Any, ...], names: dict[int, str]) -> Steps[Traced]:
    yield
    return Traced(trace_from(words, first_state), names)
