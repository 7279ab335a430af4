"""The plan of a diagram: where each symbol, port, junction, arrow and arrow's label lies on the paper."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from selma9.network.diagram import Diagram, Point, Port
from selma9.network.wiring import Branch
from selma9.paper.geometry import Box, box_around
from selma9.paper.routing import Cell, Terminal
from selma9.paper.sites import ElbowRoom, Site, find_elbow_room


class Leg(NamedTuple):
    """An arrow, or the part of one between a port and a junction. It runs the way that tasks do."""

    branch: Branch
    line: tuple[Point, ...]
    label_at: Point | None = None


@dataclass(frozen=True, eq=False)
class Plan:
    """`senses` are the dotted lines of `while` tests. `routes` and `hurried` are for the survey that follows."""

    diagram: Diagram
    sites: dict[int, Site]
    junctions: dict[int, Point]
    legs: list[Leg]
    senses: list[Leg]
    routes: dict[tuple[Terminal, Terminal], list[Cell]]
    hurried: bool

    def suits(self, diagram: Diagram) -> bool:
        """Whether the diagram differs only in names and numbers, which move nothing."""
        return _shape(diagram) == _shape(self.diagram)

    @cached_property
    def bounds(self) -> Box | None:
        points = [corner for site in self.sites.values() for corner in (site.room[:2], site.room[2:])]
        for leg in self.legs + self.senses:
            points += leg.line
            if leg.label_at:
                x, y = leg.label_at
                points += [(x - 28, y - 10), (x + 28, y + 10)]
        return box_around(points).grown(6) if points else None

    @cached_property
    def elbow_room(self) -> dict[int, ElbowRoom]:
        return find_elbow_room(self.sites)

    def port(self, port: Port) -> Point:
        site = self.sites[port.element]
        return site.outs.get(port.name) or site.ins.get(port.name) or site.centre

    def way(self, giver: int, taker: int) -> list[Point]:
        """The line that a task follows from a port of one element to a port of another."""
        legs = {leg.branch: leg.line for leg in self.legs}
        for number, connection in self.diagram.connections.items():
            elements = [end.port.element for end in connection.ends]
            count = len(connection.givers)
            if giver in elements[:count] and taker in elements[count:]:
                first, second = Branch(number, elements.index(giver)), Branch(number, elements.index(taker, count))
                return [*legs.get(first, ()), *legs[second]]
        return [self.sites[giver].centre, self.sites[taker].centre]


def _shape(diagram: Diagram) -> Hashable:
    elements = tuple((each.number, each.type, each.at) for each in diagram.elements.values())
    ends = tuple((end.port, bool(end.amount)) for each in diagram.connections.values() for end in each.ends)
    connections = tuple(
        (each.number, each.kind, len(each.givers), len(each.takers), each.guard and each.guard.elements)
        for each in diagram.connections.values()
    )
    return elements, connections, ends
