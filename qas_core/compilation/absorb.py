"""Absorption of a connection (TR-14 5.3): its spontaneous events are formed, and its forbidden states cut away.

TR-14 adds the increments of the two ports, both taken from one state (eq. 5.29). That goes wrong in a loop, where the
giver's exoevent changes what the taker does. Here the giver's is applied first, and the taker's to what results.
"""

from typing import NamedTuple

from qas_core.compilation.composition import Algebra, certain
from qas_core.compilation.cycles import without_self_loops
from qas_core.compilation.limits import MAX_RECTANGLES, MAX_SENSED_RECTANGLES, ScoutNeeded, TooIntricate
from qas_core.compilation.meaning import Conditions, choices
from qas_core.compilation.plan import Turn
from qas_core.compilation.scout import Scout
from qas_core.compilation.sensing import Inequality, Split, TooManyRectangles
from qas_core.compilation.sieves import Sieve, meeting
from qas_core.definition.flat import FlatNetwork, Link, Sensor, Terminal
from qas_core.structures.arithmetic import ONE
from qas_core.structures.events import INNER_PORT, WITHDRAWN, Event
from qas_core.structures.pieces import LAPSE, Piece
from qas_core.structures.rectangles import RectangleSet


class Absorbed(NamedTuple):
    piece: Piece
    spontaneous: list[Event]
    no_event: RectangleSet


def absorb(
    piece: Piece, turn: Turn, network: FlatNetwork, scout: Scout | None, sieve: Sieve, algebra: Algebra
) -> Absorbed:
    conditions = Conditions(network, piece.variables, piece.fixed)

    def passing(link: Link, end: Terminal, events: list[Event]) -> list[Event]:
        """The events, each followed by one task through a port."""
        counted = end.port if link.number or end.port == LAPSE else end.port | INNER_PORT
        tally = (((end.part, counted), ONE),)
        sequels = [
            event._replace(tally=algebra.add_tallies(event.tally, tally))
            for event in piece.exoevents[end.part, end.port]
        ]
        sequels.append(certain(conditions.unready(end), tally, WITHDRAWN))
        sound = [event for event in events if not event.fault]
        followed = (event for _, event in algebra.follow(sound, sequels, sieve))
        return algebra.join([*(event for event in events if event.fault), *followed])

    states, no_event = piece.states, conditions.anywhere
    spontaneous: list[Event] = []
    for link in turn.links:
        sensed, unsensed = _split(link.sensor, network, conditions, scout, algebra)
        for choice in choices(link):
            ready = conditions.ready(choice.needs)
            chosen = no_event & ready & sensed if link.sensor else no_event & ready
            if len(states) * len(unsensed) > 16 * MAX_RECTANGLES:
                states = algebra.bounded(states, most=1)
            no_event, states = (_shut(each, ready, unsensed, algebra) for each in (no_event, states))
            states = algebra.bounded(states)
            no_event = no_event[meeting(states)(no_event)]
            for odds, ends in choice.moves:
                events = [certain(chosen)._replace(weight=algebra.arithmetic.quantity(odds) if odds else ONE)]
                for end in ends:
                    for _ in range(end.tasks):
                        events = passing(link, end, events)
                spontaneous += events
    taken = set(turn.ports)
    exoevents = {port: events for port, events in piece.exoevents.items() if port not in taken}
    spontaneous = without_self_loops(algebra.join(spontaneous), algebra)
    return Absorbed(piece._replace(states=states, exoevents=exoevents), spontaneous, no_event)


def _split(
    sensor: Sensor | None, network: FlatNetwork, conditions: Conditions, scout: Scout | None, algebra: Algebra
) -> Split:
    if sensor is None:
        return Split(conditions.anywhere, conditions.anywhere[:0])
    test = Inequality(sensor, network)
    unaided = algebra.scouted and not scout
    try:
        return test.split(conditions, MAX_SENSED_RECTANGLES if unaided else MAX_RECTANGLES)
    except TooManyRectangles:
        if not scout:
            raise TooIntricate if unaided else ScoutNeeded from None
        return test.split_of(scout.visits(sensor), scout.variables, conditions)


def _shut(states: RectangleSet, ready: RectangleSet, unsensed: RectangleSet, algebra: Algebra) -> RectangleSet:
    """Those of the states in which a choice is not open: its ports are not ready, or its `while` test fails."""
    algebra.spend(len(states) * (1 + len(unsensed)) // 200)
    return RectangleSet.stack([states.cut(ready), states & ready & unsensed]).rejoined() if unsensed else states - ready
