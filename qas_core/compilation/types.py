"""The type finder (TR-14 4.5): the literal type of an element, as rectangle sets and events."""

import numpy as np

from qas_core.definition.flat import Mask, Part, Rule
from qas_core.structures.arithmetic import ONE, Arithmetic
from qas_core.structures.events import COMPLETED, DROPPED, LOST, Event
from qas_core.structures.pieces import LAPSE, Piece, Variable
from qas_core.structures.rectangles import RectangleSet


def literal_type(index: int, part: Part, arithmetic: Arithmetic) -> Piece:
    places = varying_places(part)

    def events(rules: tuple[Rule, ...], loss: int) -> list[Event]:
        return [
            Event(
                where,
                np.array(rule.increment, np.int16)[places],
                arithmetic.quantity(rule.weight),
                (((index, COMPLETED), ONE),) * rule.completes + (((index, loss), ONE),) * rule.loses,
            )
            for rule in rules
            if (where := condition_set(rule.where, part))
        ]

    exoevents = {(index, number): events(port.rules, DROPPED) for number, port in enumerate(part.ports)}
    if part.lapses:
        exoevents[index, LAPSE] = events(part.lapses, LOST)
    start = RectangleSet.of_points(np.array([part.start])[:, places])
    return Piece(
        tuple(Variable(index, place, part.states.shape[place] - 1) for place in places),
        grid_set(part.states, places),
        events(part.autoevents, LOST),
        [Event(start, np.zeros(len(places), np.int16), ONE)],
        exoevents,
    )


def varying_places(part: Part) -> list[int]:
    """A variable that is always 0 needs no dimension, but no set may have none (TR-14 4.6)."""
    return [place for place, length in enumerate(part.states.shape) if length > 1] or [0]


def condition_set(grid: Mask, part: Part) -> RectangleSet:
    """A set that agrees with the grid on the part's states. One rectangle may do where those make a staircase."""
    places, grid = varying_places(part), grid & part.states
    exact = grid_set(grid, places)
    if len(exact) < 2:
        return exact
    box = exact.bounding_box()
    inside = tuple(map(slice, box.low[0].tolist(), (box.high[0] + 1).tolist()))
    others = (part.states & ~grid).reshape([grid.shape[place] for place in places])
    return exact if others[inside].any() else box


def grid_set(grid: Mask, places: list[int]) -> RectangleSet:
    """The true points of a part's grid, in the dimensions `places`."""
    grid = grid.reshape([grid.shape[place] for place in places])
    padded = np.zeros((*grid.shape[:-1], grid.shape[-1] + 2), bool)
    padded[..., 1:-1] = grid
    edges = np.argwhere(padded[..., 1:] != padded[..., :-1]).astype(np.int16)
    runs = RectangleSet(edges[0::2], edges[1::2])
    runs.high[:, -1] -= 1
    return runs.rejoined()


def ready_grid(part: Part, port: int, tasks: int = 1) -> Mask:
    """The states in which so many tasks can pass a port one after another: for one, its endocondition set."""
    rules = part.lapses if port == LAPSE else part.ports[port].rules
    once = np.zeros_like(part.states)
    for rule in rules:
        once |= rule.where
    ready = once
    for _ in range(tasks - 1):
        before, ready = ready, once.copy()
        for rule in rules:
            ready &= ~rule.where | np.roll(before, [-step for step in rule.increment], tuple(range(before.ndim)))
        if np.array_equal(before, ready):
            break
    return ready
