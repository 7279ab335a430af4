"""A chart as plain values, and the marks that it is drawn with."""

from collections.abc import Sequence
from typing import NamedTuple


class Curve(NamedTuple):
    """A value at each of the chart's `xs`. NaN leaves a gap."""

    label: str
    ys: Sequence[float]


class Panel(NamedTuple):
    title: str
    subtitle: str
    curves: Sequence[Curve]


class Chart(NamedTuple):
    """Panels that share one horizontal axis. `failed` are the places on it to mark with a cross."""

    title: str
    x_label: str
    xs: Sequence[float]
    panels: Sequence[Panel]
    failed: Sequence[float] = ()
    note: str = ""


class Line(NamedTuple):
    points: Sequence[tuple[float, float]]
    colour: str
    width: float = 1


class Dot(NamedTuple):
    x: float
    y: float
    colour: str
    radius: float


class Label(NamedTuple):
    """`y` is the baseline, and `anchor` is start, middle or end."""

    x: float
    y: float
    text: str
    colour: str
    size: int = 12
    anchor: str = "start"


Mark = Line | Dot | Label


class Picture(NamedTuple):
    """Marks on white, in pixels from the top left."""

    title: str
    width: int
    height: int
    marks: Sequence[Mark]
