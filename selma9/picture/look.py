"""How the network is being shown, and what the painters of its elements and of its arrows have in common."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from selma9.exchange.answers import Answers
from selma9.network.diagram import Port
from selma9.paper.geometry import HALF_HEIGHT, PORT_REACH, Box
from selma9.paper.plan import Plan
from selma9.paper.sites import Site
from selma9.paper.view import View
from selma9.picture import wording
from selma9.picture.figures import BODY, SMALL, TINY, Target, width
from selma9.picture.sketchbook import Sketchbook

SMALLEST_WITH_WORDS = 0.42
_FRACTION = re.compile(r"\d+/\d+")


class Look(NamedTuple):
    """`rings` and `inlets` mark open out and in ports. A `hollow` look leaves symbols empty, for a run's tasks."""

    view: View
    window: Box
    answers: Answers | None = None
    stale: bool = False
    chosen: frozenset[Target] = frozenset()
    faulty: frozenset[int] = frozenset()
    rings: bool = True
    inlets: bool = True
    hollow: bool = False


def element_target(number: int) -> Target:
    return Target("element", number)


def port_target(port: Port) -> Target:
    return Target("port", *port)


def symbol_box(site: Site, view: View) -> Box:
    x, y = site.centre
    half = HALF_HEIGHT + site.taller
    return view.box_on_tube(Box(x - PORT_REACH, y - half, x + PORT_REACH, y + half))


class Painter:
    """Words do not shrink with the drawing beyond what can be read. They grow shorter instead, and at last go."""

    def __init__(self, plan: Plan, look: Look, value_of: Callable[[str], float | None], book: Sketchbook) -> None:
        self.plan, self.look, self.value_of, self.book = plan, look, value_of, book
        self.scale = look.view.scale
        self.sizes = [size for size, least in ((BODY, 1.1), (SMALL, 0.85), (TINY, 0)) if self.scale >= least]

    def best(self, forms: Sequence[str], room: float) -> tuple[str, int] | None:
        """The first form that has room, and its size."""
        return next(((form, size) for form in forms for size in self.sizes if width(form, size) <= room), None)

    def forms(self, value: str) -> tuple[str, ...]:
        number = self.value_of(value)
        if number is None:
            return value or "?", "…"
        return (value,) * bool(_FRACTION.fullmatch(value)) + wording.shorter_forms(number)
