"""Consolidation (TR-14 5.4): each event takes in the spontaneous events that it sets off.

TR-14 assumes one transfer at most. One event can push many tasks through a random branch, so we consolidate again
until no event ends in a forbidden state.
"""

from qas_core.compilation.absorb import Absorbed
from qas_core.compilation.composition import Algebra, certain, sifted
from qas_core.compilation.cycles import eliminate
from qas_core.compilation.scout import AT_REST, Place, Scout
from qas_core.compilation.sieves import Sieve, sieve_at
from qas_core.structures.events import Event
from qas_core.structures.pieces import Piece
from qas_core.structures.rectangles import RectangleSet


def consolidate(absorbed: Absorbed, scout: Scout | None, algebra: Algebra) -> Piece:
    """The start is treated as one more set of events. It alone may begin in a forbidden state."""
    piece = absorbed.piece
    forbidden = RectangleSet.stack([absorbed.no_event[:0], *(event.where for event in absorbed.spontaneous)])
    deciding = ((forbidden.low > 0) | (forbidden.high < piece.tops)).any(0)

    def consolidated(events: list[Event], place: Place) -> list[Event]:
        sieve = sieve_at(place, piece, scout)
        # An event that changes none of the variables that the connection looks at cannot set it off.
        unmoved: list[Event] = []
        moved: list[Event] = []
        for event in events:
            (moved if not event.fault and event.increment[deciding].any() else unmoved).append(event)
        return algebra.join(sifted(unmoved, sieve) + _settle(moved, absorbed, sieve, algebra))

    return piece._replace(
        start=_settled_start(absorbed, algebra),
        autoevents=consolidated(piece.autoevents, AT_REST),
        exoevents={port: consolidated(events, port) for port, events in piece.exoevents.items()},
    )


def _settle(
    pending: list[Event], absorbed: Absorbed, sieve: Sieve | None, algebra: Algebra, *, counting: bool = True
) -> list[Event]:
    spontaneous = absorbed.spontaneous
    sequels = (event if counting or event.fault else event._replace(tally=()) for event in spontaneous)
    augmented = [certain(absorbed.no_event), *sequels]
    settled: list[Event] = []
    visited: dict[bytes, list[RectangleSet]] = {}
    rounds = 0
    while pending:
        followed = algebra.follow(pending, augmented, sieve)
        settled += [event for sequel, event in followed if not sequel or event.fault]
        pending = algebra.join(event for sequel, event in followed if sequel and not event.fault)
        rounds += 1
        if rounds > 1 and _comes_round(pending, visited):
            return settled + eliminate(pending, spontaneous, absorbed.no_event, sieve, algebra)
    return settled


def _comes_round(pending: list[Event], visited: dict[bytes, list[RectangleSet]]) -> bool:
    """Whether some state has now been led to the same place in two different rounds."""
    changes = [event.increment.tobytes() for event in pending]
    for event, change in zip(pending, changes, strict=True):
        if any(event.where.meets(earlier) for earlier in visited.get(change, ())):
            return True
    for event, change in zip(pending, changes, strict=True):
        visited.setdefault(change, []).append(event.where)
    return False


def _settled_start(absorbed: Absorbed, algebra: Algebra) -> list[Event]:
    """Each start event moves to the state where it ends, and those that end together are added up."""
    by_state: dict[tuple[bytes, int], list[Event]] = {}
    for event in _settle(absorbed.piece.start, absorbed, None, algebra, counting=False):
        ends = event.where.back_projected(-event.increment)
        for state in ends.points():
            arrived = certain(RectangleSet(state[None], state[None]), event.tally, event.fault)
            by_state.setdefault((state.tobytes(), event.fault), []).append(arrived._replace(weight=event.weight))
    return [same[0]._replace(weight=algebra.total_weight(same)) for same in by_state.values()]
