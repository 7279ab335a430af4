"""Where the viewer sees each task. In the network a move takes no time, but on the tube it must be seen to happen."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

# A giver and a taker. A task that is lost has no taker.
Move = tuple[int, int | None]

_MOST_FLIGHTS = 48
# In crossings: how far the picture may fall behind the network, and the gap between the tasks of a burst.
_MOST_LAG, _STAGGER = 4, 0.25


class Flight(NamedTuple):
    """A task on its way, between two times on the viewer's watch. One that is not `counted` is only for show."""

    giver: int
    taker: int | None
    leaves: float
    lands: float
    counted: bool

    def progress(self, watch: float) -> float:
        return (watch - self.leaves) / (self.lands - self.leaves)


class Traffic:
    """`watch` is the viewer's time, in seconds."""

    def __init__(self) -> None:
        self.watch = 0.0
        self.flights: list[Flight] = []
        self._held: Counter[int] = Counter()
        self._lost: Counter[int] = Counter()

    def advance(self, seconds: float) -> None:
        self.watch += seconds
        self.flights = [flight for flight in self.flights if flight.lands > self.watch]

    def hold(self, element: int, tasks: int) -> None:
        """Correct the count of an element whose state says how many tasks it has."""
        self._held[element] = tasks

    def move(self, moves: Sequence[Move], crossing: float, counted: bool) -> None:
        """The moves of one autoevent. A task takes `crossing` seconds over an arrow."""
        if not counted:
            self.flights = [flight for flight in self.flights if not flight.counted]
        has_room = len(self.flights) + len(moves) <= _MOST_FLIGHTS
        repeats: Counter[Move] = Counter()
        for giver, taker in moves:
            self._held[giver] = max(self._held[giver] - 1, 0)
            if has_room:
                leaves = self._free_to_leave(giver, taker) + repeats[giver, taker] * _STAGGER * crossing
                leaves = min(leaves, self.watch + _MOST_LAG * crossing)
                self.flights.append(Flight(giver, taker, leaves, leaves + crossing * (1 if taker else 2), counted))
            if taker is None:
                self._lost[giver] += 1
            else:
                self._held[taker] += 1
            repeats[giver, taker] += 1

    def shown(self) -> Counter[int]:
        """A task counts where it is seen: not before it lands, and until it leaves. An exit keeps all that reach it."""
        shown = self._held.copy()
        for flight in self.flights:
            if flight.counted:
                shown[flight.giver] += flight.leaves > self.watch
                shown[flight.taker or 0] -= 1
        return +shown

    def shown_lost(self) -> Counter[int]:
        falling = (each for each in self.flights if each.counted and not each.taker and each.progress(self.watch) < 0.5)
        return self._lost - Counter(flight.giver for flight in falling)

    def _free_to_leave(self, giver: int, taker: int | None) -> float:
        """A task that has yet to land cannot leave. The first in is the first out, but it is the last that is lost."""
        inbound = sorted(flight.lands for flight in self.flights if flight.taker == giver)
        turn = len(inbound) - 1 - (self._held[giver] if taker else 0)
        return inbound[turn] if turn >= 0 else self.watch
