"""A chain as an RQA-2 file describes it."""

from typing import NamedTuple

from qas_core.structures.rectangles import Bounds, RectangleSet


class Autoevent(NamedTuple):
    """⟨b, g, μ⟩ of TR-14 eq. 4.1. It can happen in those states of the state set that lie in `where`."""

    where: RectangleSet
    increment: Bounds
    rate: float


class Marginal(NamedTuple):
    """The distribution or the expectation of one variable."""

    kind: str
    axis: int


class WeightedSum(NamedTuple):
    """A column of Γ (eq. 8.1): each rectangle gives its weight to the states inside it, and overlaps add up."""

    name: str
    terms: list[tuple[RectangleSet, float]]


class Model(NamedTuple):
    title: str
    variables: tuple[str, ...]
    states: RectangleSet
    start: RectangleSet
    autoevents: list[Autoevent]
    results: list[Marginal | WeightedSum]
