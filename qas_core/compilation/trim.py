"""Trimming (TR-14 5.5): states that no event leads to are cut away, again and again. A start state never is.

Trimming only saves later work, since the states that the start cannot reach go in the end anyway. So it is left
undone where it would cost more than it saves.
"""

import numpy as np

from qas_core.compilation.composition import sifted
from qas_core.compilation.sieves import meeting
from qas_core.structures.pieces import Piece
from qas_core.structures.rectangles import RectangleSet

MAX_ROUNDS = 16
MAX_PAIRS = 1_500  # rectangles of the state set times rectangles of events


def trim(piece: Piece) -> Piece | None:
    """None, if nothing is trimmed."""
    exoevents = (event for events in piece.exoevents.values() for event in events)
    events = [event for event in (*piece.autoevents, *exoevents) if not event.fault and event.increment.any()]
    starts = RectangleSet.stack(event.where for event in piece.start)
    conditions = RectangleSet.stack([starts[:0], *(event.where for event in events)])
    increments = np.array([event.increment for event in events for _ in range(len(event.where))], np.int16)
    states = piece.states
    for _ in range(MAX_ROUNDS):
        if len(states) * (len(conditions) + len(starts)) > MAX_PAIRS:
            return None
        ours, theirs = conditions.overlaps(states)
        targets = conditions.common(states, ours, theirs).back_projected(
            -increments.reshape(-1, starts.dimension)[ours]
        )
        largest_first = np.argsort((targets.low - targets.high).sum(1), kind="stable")
        transient = states.cut(RectangleSet.stack([targets[largest_first], starts]))
        if not transient:
            return None if states is piece.states else _on(piece, states)
        states -= transient.rejoined()
    return None


def _on(piece: Piece, states: RectangleSet) -> Piece:
    sieve = meeting(states)
    return piece._replace(
        states=states,
        autoevents=sifted(piece.autoevents, sieve),
        exoevents={port: sifted(events, sieve) for port, events in piece.exoevents.items()},
    )
