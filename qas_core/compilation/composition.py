"""One event followed at once by another (TR-14 eqs. 5.49, 5.52), and the joining of events that are alike."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from qas_core.compilation.limits import MAX_EFFORT, MAX_RECTANGLES, UNAIDED_EFFORT, ScoutNeeded, TooIntricate
from qas_core.compilation.sieves import Sieve
from qas_core.structures.arithmetic import ONE, Arithmetic
from qas_core.structures.events import Event, Tally
from qas_core.structures.rectangles import RectangleSet


class Algebra:
    """The operations on events, with a count of the effort that one step has spent on them."""

    def __init__(self, arithmetic: Arithmetic, *, scouted: bool) -> None:
        self.arithmetic = arithmetic
        self.scouted = scouted
        self._effort = 0

    def bounded(self, states: RectangleSet, most: int = MAX_RECTANGLES) -> RectangleSet:
        """The state set, or its bounding rectangle if it has splintered too far."""
        if len(states) <= most:
            return states
        if not self.scouted:
            raise ScoutNeeded
        return states.bounding_box()

    def follow(self, events: Sequence[Event], sequels: Sequence[Event], sieve: Sieve | None) -> list[tuple[int, Event]]:
        """Each event, followed by each sequel that is possible where it leads: ⟨b ∩ η(b', g), g + g', ν π⟩.

        Gives the number of the sequel with each new event. `sieve` picks the rectangles that are worth keeping.
        """
        if not events or not sequels:
            return []
        firsts = np.repeat(np.arange(len(events)), [len(event.where) for event in events])
        seconds = np.repeat(np.arange(len(sequels)), [len(event.where) for event in sequels])
        steps, next_steps = (np.array([event.increment for event in each]) for each in (events, sequels))
        targets = RectangleSet.stack(event.where for event in events).back_projected(-steps[firsts])
        conditions = RectangleSet.stack(event.where for event in sequels)
        self.spend(len(targets) * len(conditions) // 5_000)
        ours, theirs = targets.overlaps(conditions)
        self.spend(len(ours) * (8 + targets.dimension) // 256)
        where = targets.common(conditions, ours, theirs).back_projected(steps[firsts[ours]])
        pairs = firsts[ours] * len(sequels) + seconds[theirs]
        order = np.argsort(pairs, kind="stable")
        if sieve:
            order = order[sieve(where)[order]]
        where, pairs = where[order], pairs[order]
        opens = np.flatnonzero(np.diff(pairs, prepend=-1))
        self.spend(len(opens))
        first_of, second_of = np.divmod(pairs[opens], len(sequels))
        bounds = [*opens.tolist(), len(pairs)]
        found = []
        for number, (first, second, increment) in enumerate(
            zip(first_of.tolist(), second_of.tolist(), steps[first_of] + next_steps[second_of], strict=True)
        ):
            event, sequel = events[first], sequels[second]
            weight = self.arithmetic.multiply(event.weight, sequel.weight)
            tally = sequel.tally if sequel.fault else self.add_tallies(event.tally, sequel.tally)
            part = where[bounds[number] : bounds[number + 1]].rejoined()
            found.append((second, Event(part, increment, weight, tally, sequel.fault)))
        return found

    def join(self, events: Iterable[Event]) -> list[Event]:
        """Fewer events that mean the same. Without this, every order of the same transfers would stay apart."""
        by_change: dict[tuple[bytes, int], list[Event]] = {}
        for event in events:
            by_change.setdefault((event.increment.tobytes(), event.fault), []).append(event)
        joined = []
        for alike in by_change.values():
            joined += alike if len(alike) == 1 else _unite(self._add_up(alike))
        return joined

    def add_tallies(self, one: Tally, other: Tally) -> Tally:
        if not one or not other:
            return one or other
        total = dict(one)
        for counter, mean in other:
            total[counter] = self.arithmetic.add(total[counter], mean) if counter in total else mean
        return tuple(sorted(total.items()))

    def weighted_tally(self, events: Sequence[Event], total: int) -> Tally:
        """The events' tallies, each times its weight over `total`, added up."""
        tally: Tally = ()
        for event in events:
            share = self.arithmetic.divide(event.weight, total)
            scaled = tuple((counter, self.arithmetic.multiply(share, mean)) for counter, mean in event.tally)
            tally = self.add_tallies(tally, scaled)
        return tally

    def total_weight(self, events: Sequence[Event]) -> int:
        total = events[0].weight
        for event in events[1:]:
            total = self.arithmetic.add(total, event.weight)
        return total

    def spend(self, effort: int) -> None:
        self._effort += effort
        if not self.scouted and self._effort > UNAIDED_EFFORT:
            raise ScoutNeeded
        if self._effort > MAX_EFFORT:
            raise TooIntricate

    def _add_up(self, events: list[Event]) -> list[Event]:
        """Events with the same change and the same condition become one, with the sum of their weights."""
        by_condition: dict[frozenset[bytes], list[Event]] = {}
        for event in events:
            corners = zip(event.where.low, event.where.high, strict=True)
            by_condition.setdefault(frozenset(low.tobytes() + high.tobytes() for low, high in corners), []).append(
                event
            )
        added = []
        for same in by_condition.values():
            total, tally = self.total_weight(same), same[0].tally
            if not same[0].fault and any(event.tally != tally for event in same):
                tally = self.weighted_tally(same, total)
            added.append(same[0]._replace(weight=total, tally=tally))
        return added


def certain(where: RectangleSet, tally: Tally = (), fault: int = 0) -> Event:
    """⟨b, 0, 1⟩, as in eq. 5.31."""
    return Event(where, np.zeros(where.dimension, np.int16), ONE, tally, fault)


def restricted(events: Iterable[Event], restrict: Callable[[RectangleSet], RectangleSet]) -> list[Event]:
    """The events with their conditions cut down, less those that are left with none."""
    return [event._replace(where=where) for event in events if (where := restrict(event.where))]


def sifted(events: Sequence[Event], sieve: Sieve) -> list[Event]:
    if not events:
        return []
    kept = sieve(RectangleSet.stack(event.where for event in events))
    if kept.all():
        return list(events)
    shares = iter(np.split(kept, np.cumsum([len(event.where) for event in events])))
    return restricted(events, lambda where: where[next(shares)])


def _unite(events: list[Event]) -> list[Event]:
    """Events with the same change, weight and tally become one, where their conditions do not overlap."""
    by_effect: dict[tuple[int, Tally], list[Event]] = {}
    for event in events:
        united = by_effect.setdefault((event.weight, event.tally), [])
        if united and not united[-1].where.meets(event.where):
            united[-1] = event._replace(where=RectangleSet.stack([united[-1].where, event.where]).rejoined())
        else:
            united.append(event)
    return [event for united in by_effect.values() for event in united]
