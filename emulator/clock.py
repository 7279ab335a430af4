"""The one emulated clock that every machine runs on."""

import heapq
from collections.abc import Callable

MILLISECOND = 1_000
SECOND = 1_000_000


class Clock:
    """Whole microseconds since power-on, and the actions that wait for a later time."""

    def __init__(self) -> None:
        self.now = 0
        self._waiting: list[tuple[int, int, Callable[[], None]]] = []
        self._scheduled = 0

    def after(self, delay: int, action: Callable[[], None]) -> None:
        """Run `action` after `delay` microseconds. Actions due together run in the order of scheduling."""
        self._scheduled += 1
        heapq.heappush(self._waiting, (self.now + delay, self._scheduled, action))

    def advance(self, duration: int) -> None:
        """Let `duration` microseconds pass."""
        end = self.now + duration
        while self._waiting and self._waiting[0][0] <= end:
            self.now, _, action = heapq.heappop(self._waiting)
            action()
        self.now = end
