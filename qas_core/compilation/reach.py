"""Cutting the state set to what the start can reach. This is a modern aid.

TR-14 has no start state, so it keeps one class of states for every population of a closed network. The limit of 65535
states is applied here, to those that can really happen.
"""

import numpy as np

from qas_core.compilation.faults import FaultReached
from qas_core.compilation.limits import TooManyStates
from qas_core.compilation.seen import Seen
from qas_core.structures.matching import Matcher
from qas_core.structures.pieces import Piece
from qas_core.structures.rectangles import RectangleSet, fingerprints
from qas_core.structures.states import MAX_STATES

_BATCH = 4_096  # states whose successors are formed at once


def reach(piece: Piece) -> Piece:
    """The piece with only the states that can be reached, and only the events that can happen in them."""
    events = piece.autoevents
    match = Matcher(events, piece.tops)
    increments = np.array([event.increment for event in events], np.int16).reshape(-1, len(piece.variables))
    steps, faulty = fingerprints(increments), np.flatnonzero([event.fault for event in events])
    happens = np.zeros(len(events), bool)

    states = np.empty((MAX_STATES, len(piece.variables)), np.int16)
    keys = np.empty(MAX_STATES, np.uint64)
    done, count = 0, len(piece.start)
    states[:count] = [event.where.low[0] for event in piece.start]
    keys[:count] = fingerprints(states[:count])
    seen = Seen()
    seen.add(keys[:count])
    while done < count:
        batch = slice(done, min(count, done + _BATCH))
        rows, which = match(states[batch])
        happens[which] = True
        if len(faulty) and len(reached_faults := faulty[happens[faulty]]):
            raise FaultReached(events[reached_faults[0]])
        targets = keys[batch][rows] + steps[which]
        new = seen.add(targets)
        if count + len(new) > MAX_STATES:
            raise TooManyStates
        states[count : count + len(new)] = states[batch][rows[new]] + increments[which[new]]
        keys[count : count + len(new)] = targets[new]
        done, count = batch.stop, count + len(new)

    reached = RectangleSet.of_points(states[:count])
    # In the order of their corners, neighbouring states get near numbers, which makes longer blocks in the outline.
    return piece._replace(
        states=reached[np.lexsort(reached.low.T)],
        autoevents=[event for event, possible in zip(events, happens, strict=True) if possible],
    )
