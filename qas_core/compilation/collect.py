"""Collection of associates (TR-14 5.1): several elements become one, whose states are the product of theirs."""

from collections.abc import Sequence

import numpy as np

from qas_core.compilation.composition import Algebra
from qas_core.compilation.limits import MAX_RECTANGLES, TooManyStates, TooManyVariables
from qas_core.structures.arithmetic import Arithmetic
from qas_core.structures.events import Event
from qas_core.structures.pieces import Piece
from qas_core.structures.rectangles import Bounds, RectangleSet
from qas_core.structures.sets import MAX_DIMENSION
from qas_core.structures.states import MAX_STATES


def collect(pieces: Sequence[Piece], algebra: Algebra) -> Piece:
    """Eqs. 5.5 to 5.16."""
    kept = [_varying_axes(piece) for piece in pieces]
    if not any(kept):
        kept[0] = [0]
    variables = tuple(piece.variables[axis] for piece, axes in zip(pieces, kept, strict=True) for axis in axes)
    if len(variables) > MAX_DIMENSION:
        raise TooManyVariables
    tops = np.array([variable.top for variable in variables], np.int16)
    nothing = np.zeros((1, 0), np.int16)
    states, first = RectangleSet(nothing, nothing), 0
    whole = Piece(variables, states, [], [], {})
    for piece, axes in zip(pieces, kept, strict=True):
        factor = _narrowed(piece.states, axes)
        if len(states) * len(factor) > 16 * MAX_RECTANGLES:
            states = algebra.bounded(states, most=1)
        states = algebra.bounded(states * factor)
        whole.autoevents.extend(_extended(piece.autoevents, axes, first, tops))
        whole.exoevents.update((port, _extended(events, axes, first, tops)) for port, events in piece.exoevents.items())
        first += len(axes)
    fixed = [
        variable._replace(top=value)
        for piece, axes in zip(pieces, kept, strict=True)
        for axis, variable in enumerate(piece.variables)
        if axis not in axes and (value := int(piece.states.low[0, axis]))
    ]
    return whole._replace(
        states=states,
        start=_joint_start(pieces, kept, algebra.arithmetic),
        fixed=(*fixed, *(variable for piece in pieces for variable in piece.fixed)),
    )


def _varying_axes(piece: Piece) -> list[int]:
    """A source's or exit's variable is dropped, and so is any that a finished piece holds at one value."""
    if piece.exoevents:
        return [axis for axis, variable in enumerate(piece.variables) if variable.top]
    box = piece.states.bounding_box()
    moved = np.array([box.high[0] - box.low[0], *(event.increment for event in piece.autoevents)]).any(0)
    return list(np.flatnonzero(moved).tolist())


def _narrowed(rectangles: RectangleSet, axes: list[int]) -> RectangleSet:
    return RectangleSet(rectangles.low[:, axes], rectangles.high[:, axes])


def _extended(events: list[Event], axes: list[int], first: int, tops: Bounds) -> list[Event]:
    """Each event in the new dimensions: possible whatever the other variables are, and changing none of them."""
    if not events:
        return []
    own = slice(first, first + len(axes))
    before = RectangleSet.stack(event.where for event in events)
    after = RectangleSet.box(tops)[np.zeros(len(before), np.int64)]
    after.low[:, own], after.high[:, own] = before.low[:, axes], before.high[:, axes]
    increments = np.zeros((len(events), len(tops)), np.int16)
    increments[:, own] = np.array([event.increment for event in events])[:, axes]
    ends = np.cumsum([len(event.where) for event in events]).tolist()
    return [
        Event(after[end - len(event.where) : end], increment, event.weight, event.tally, event.fault)
        for event, increment, end in zip(events, increments, ends, strict=True)
    ]


def _joint_start(pieces: Sequence[Piece], kept: list[list[int]], arithmetic: Arithmetic) -> list[Event]:
    """Pieces that nothing has joined yet start independently."""
    joint = [(np.zeros(0, np.int16), arithmetic.constant(1))]
    for piece, axes in zip(pieces, kept, strict=True):
        if len(joint) * len(piece.start) > MAX_STATES:
            raise TooManyStates
        joint = [
            (np.concatenate([state, event.where.low[0, axes]]), arithmetic.multiply(chance, event.weight))
            for state, chance in joint
            for event in piece.start
        ]
    still = np.zeros_like(joint[0][0])
    return [Event(RectangleSet(state[None], state[None]), still, chance) for state, chance in joint]
