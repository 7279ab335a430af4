"""Spontaneous events that can come round to the same state again, all in no time.

TR-14 5.4 rules these out. We sum them exactly, by the elimination that solves a Markov chain, done on rectangles.
Where the tasks can never stop, the event is marked endless, and the network is refused if the event can happen.
"""

import numpy as np

from qas_core.compilation.composition import Algebra, certain, restricted
from qas_core.compilation.sieves import Sieve
from qas_core.structures.arithmetic import ONE
from qas_core.structures.events import ENDLESS, Event
from qas_core.structures.rectangles import RectangleSet


def without_self_loops(spontaneous: list[Event], algebra: Algebra) -> list[Event]:
    """Sum the geometric series of the events that change nothing, and share it among the ways out."""
    loops = [event for event in spontaneous if not event.fault and not event.increment.any()]
    if not loops:
        return spontaneous
    ways_out = [event for event in spontaneous if event.fault or event.increment.any()]
    looping = loops[0].where
    for loop in loops[1:]:
        looping |= loop.where
    summed = _outside(ways_out, looping)
    for where, (repeats, exits) in _atoms(looping, loops, ways_out, algebra):
        if not exits:
            counters = sorted({counter for loop in repeats for counter, _ in loop.tally})
            summed.append(certain(where, tuple((counter, ONE) for counter in counters), ENDLESS))
            continue
        # The sum of the ways out, never 1 minus the loops, which would lose the digits of a small one.
        leaving = algebra.total_weight(exits)
        meanwhile = algebra.weighted_tally(repeats, leaving)
        for event in exits:
            tally = event.tally if event.fault else algebra.add_tallies(event.tally, meanwhile)
            summed.append(
                event._replace(where=where, weight=algebra.arithmetic.divide(event.weight, leaving), tally=tally)
            )
    return algebra.join(summed)


def eliminate(
    pending: list[Event],
    spontaneous: list[Event],
    no_event: RectangleSet,
    sieve: Sieve | None,
    algebra: Algebra,
) -> list[Event]:
    """Carry events on until none ends in a forbidden state, by removing those states a rectangle at a time."""
    settled: list[Event] = []
    while pending:
        settled += [event for event in pending if event.fault]
        pending = [event for event in pending if not event.fault]
        settled += [event for _, event in algebra.follow(pending, [certain(no_event)], sieve)]
        pending = [
            event._replace(where=where)
            for event in pending
            if (where := event.where - no_event.back_projected(event.increment))
        ]
        if not pending:
            break
        algebra.spend(5 * (len(pending) + len(spontaneous)))
        removed = _slab(pending[0].where[:1].back_projected(-pending[0].increment), spontaneous)
        through = without_self_loops(restricted(spontaneous, removed.__and__), algebra)
        spontaneous = _bypass(_outside(spontaneous, removed), removed, through, None, algebra)
        pending = _bypass(pending, removed, through, sieve, algebra)
    return algebra.join(settled)


def _slab(rectangle: RectangleSet, spontaneous: list[Event]) -> RectangleSet:
    """Part of a rectangle so thin that no event leads from one of its states to another."""
    slab = rectangle[np.array([0])]
    for event in spontaneous:
        if event.increment.any() and event.where.meets(slab & slab.back_projected(event.increment)):
            axis = np.flatnonzero(event.increment)[0]
            slab.high[0, axis] = slab.low[0, axis] + abs(event.increment[axis]) - 1
    return slab


def _bypass(
    events: list[Event],
    removed: RectangleSet,
    through: list[Event],
    sieve: Sieve | None,
    algebra: Algebra,
) -> list[Event]:
    """The events, with those that lead into `removed` carried on through it."""
    sound = [event for event in events if not event.fault]
    missing = [
        event._replace(where=where)
        for event in sound
        if (where := event.where - removed.back_projected(event.increment))
    ]
    carried = [event for _, event in algebra.follow(sound, through, sieve)]
    return algebra.join([*(event for event in events if event.fault), *missing, *carried])


def _atoms(
    whole: RectangleSet, loops: list[Event], ways_out: list[Event], algebra: Algebra
) -> list[tuple[RectangleSet, tuple[list[Event], list[Event]]]]:
    """Split a set into parts in each of which the same loops and the same ways out are possible."""
    atoms: list[tuple[RectangleSet, list[int]]] = [(whole, [])]
    events = loops + ways_out
    for number, event in enumerate(events):
        algebra.spend(len(atoms))
        split = []
        for where, members in atoms:
            if inside := where & event.where:
                split.append((inside, [*members, number]))
                where = where - event.where
            if where:
                split.append((where, members))
        atoms = split
    return [
        (where, ([events[at] for at in members if at < len(loops)], [events[at] for at in members if at >= len(loops)]))
        for where, members in atoms
    ]


def _outside(events: list[Event], removed: RectangleSet) -> list[Event]:
    return restricted(events, lambda where: where - removed)
