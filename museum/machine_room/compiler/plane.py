"""A stage seen along two of its state variables. Each cell stands for all the states that have those two values."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from museum.machine_room.compiler.stages import Compilation, Stage
from museum.machine_room.worker import Steps
from qas_core.structures.events import Event
from qas_core.structures.pieces import PortName
from qas_core.structures.rectangles import RectangleSet

AUTOEVENT, EXOEVENT, SPONTANEOUS = "autoevent", "exoevent", "spontaneous event"
MOST_EVENTS = 400

Axes = tuple[int, int | None]  # dimensions: across, and up if there is a second
Cells = NDArray[np.bool_]  # by the value across, then the value up


class Arrows(NamedTuple):
    kind: str
    event: Event
    port: PortName | None
    cells: Cells
    across: int
    up: int


class Plane(NamedTuple):
    compilation: Compilation
    stage: Stage
    axes: Axes
    kept: Cells
    cut: Cells
    rectangles: NDArray[np.int16]  # rows of left, bottom, right, top
    events: list[Arrows]


def natural_axes(compilation: Compilation, stage: Stage) -> Axes:
    """The variables of the elements that the connection joins, or else those that vary most."""
    variables = stage.piece.variables
    joined = compilation.turns[stage.turn].associates if stage.turn < len(compilation.turns) else []

    at_first = next(each for each in compilation.stages if each.turn == stage.turn).before
    spans = (at_first.high.max(0) - at_first.low.min(0)).tolist()

    def rank(axis: int) -> tuple[bool, bool, int]:
        part, place, _ = variables[axis]
        return (False, place > 0, joined.index(part)) if part in joined else (True, False, -spans[axis])

    across, *up = sorted(sorted(range(len(variables)), key=rank)[:2], key=lambda axis: -variables[axis].top)
    return across, up[0] if up else None


def plane(compilation: Compilation, stage: Stage, axes: Axes) -> Steps[Plane]:
    piece = stage.piece
    shape = int(piece.tops[axes[0]]) + 1, 1 if axes[1] is None else int(piece.tops[axes[1]]) + 1
    kept = _states_in_cells(piece.states, axes, shape)
    before = _states_in_cells(stage.before, axes, shape) if stage.cut else kept
    listed: list[tuple[str, Event, PortName | None]] = [(SPONTANEOUS, event, None) for event in stage.spontaneous]
    listed += [(AUTOEVENT, event, None) for event in piece.autoevents]
    listed += [(EXOEVENT, event, port) for port, events in piece.exoevents.items() for event in events]
    events = []
    for kind, event, port in [each for each in listed if not each[1].fault][:MOST_EVENTS]:
        yield
        states = stage.before if kind == SPONTANEOUS else piece.states
        cells = _states_in_cells(event.where.common(states, *event.where.overlaps(states)), axes, shape) > 0
        if cells.any():
            across, up = _flat(event.increment[None], axes)[0].tolist()
            events.append(Arrows(kind, event, port, cells, across, up))
    cut = before > kept * (1 + 1e-12)
    return Plane(compilation, stage, axes, kept > 0, cut, _shadows(piece.states, axes)[0], events)


def _flat(rows: NDArray[np.int16], axes: Axes) -> NDArray[np.int16]:
    across, up = axes
    return np.column_stack([rows[:, across], np.zeros(len(rows), np.int16) if up is None else rows[:, up]])


def _shadows(states: RectangleSet, axes: Axes) -> tuple[NDArray[np.int16], NDArray[np.intp]]:
    """The distinct outlines that the rectangles have on the plane, and which is each one's."""
    corners = np.hstack([_flat(states.low, axes), _flat(states.high, axes)])
    _, first, which = np.unique(corners.view(np.int64)[:, 0], return_index=True, return_inverse=True)
    return corners[first], which


def _states_in_cells(states: RectangleSet, axes: Axes, shape: tuple[int, int]) -> NDArray[np.float64]:
    shadows, which = _shadows(states, axes)
    hidden = [axis for axis in range(states.dimension) if axis not in axes]
    with np.errstate(over="ignore"):
        depths = (states.high - states.low + 1)[:, hidden].prod(1, np.float64)
    counts = np.zeros(shape)
    for (left, bottom, right, top), depth in zip(shadows.tolist(), np.bincount(which, depths), strict=True):
        counts[left : right + 1, bottom : top + 1] += depth
    return counts
