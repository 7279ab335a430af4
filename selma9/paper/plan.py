"""The plan of a diagram: where each symbol, port, junction, arrow and arrow's label lies on the paper."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from copy import copy
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Connection, Diagram, Element, Point, Port
from selma9.network.wiring import Branch
from selma9.paper import geometry
from selma9.paper.geometry import GRID, HALF_HEIGHT, PITCH, PORT_REACH, Box, box_around, on_grid, port_heights
from selma9.paper.routing import SYMBOL_COST, TEXT_COST, Cell, Router, Terminal

_STUB = 2
_EFFORT, _EFFORT_IN_A_HURRY = 6000, 150
# In a larger drawing, an arrow whose ends have not moved keeps its route.
_ROUTE_ALL_UP_TO = 60
_EFFORT_IN_ALL = 120_000


class Site(NamedTuple):
    """`taller` is what a symbol with several ports on a side adds to its half height."""

    centre: Point
    taller: int
    ins: dict[str, Point]
    outs: dict[str, Point]

    @property
    def room(self) -> Box:
        x, y = self.centre
        below, above = geometry.ROOM_BELOW + self.taller, geometry.ROOM_ABOVE + self.taller
        return Box(x - geometry.ROOM_BESIDE, y - below, x + geometry.ROOM_BESIDE, y + above)


class Leg(NamedTuple):
    """An arrow, or the part of one between a port and a junction. It runs the way that tasks do."""

    branch: Branch
    line: tuple[Point, ...]
    label_at: Point | None = None


class Plan:
    """`hurried` is for the middle of a drag, when only what moved is routed again, and with little effort."""

    def __init__(self, diagram: Diagram, catalogue: Catalogue, earlier: "Plan | None" = None, hurried: bool = False):
        self.diagram, self.hurried = diagram, hurried
        self.junctions: dict[int, Point] = {}
        self.legs: list[Leg] = []
        self.senses: list[Leg] = []
        used = [
            (end.port, side is each.givers)
            for each in diagram.connections.values()
            for side in (each.givers, each.takers)
            for end in side
        ]
        self._uses = Counter(port for port, _ in used)
        extra: dict[tuple[int, bool], list[str]] = defaultdict(list)
        for port, gives in used:
            extra[port.element, gives].append(port.name)
        self.sites = {number: _site(each, catalogue, extra) for number, each in diagram.elements.items()}
        reuse = earlier and (hurried or len(self.sites) > _ROUTE_ALL_UP_TO)
        self._earlier = earlier._routes if earlier and reuse and (hurried or not earlier.hurried) else {}
        self._routes: dict[tuple[Terminal, Terminal], list[Cell]] = {}
        self._effort = _EFFORT_IN_A_HURRY if hurried else min(_EFFORT, _EFFORT_IN_ALL // (len(used) // 8 + 1))
        self._router = Router()
        self._mark_sites()
        self._route_all()
        del self._router, self._earlier

    def suits(self, diagram: Diagram) -> bool:
        """Whether the diagram differs only in names and numbers, which move nothing."""
        return _shape(diagram) == _shape(self.diagram)

    def relabelled(self, diagram: Diagram) -> "Plan":
        plan = copy(self)
        plan.diagram = diagram
        return plan

    @cached_property
    def bounds(self) -> Box | None:
        corners = [corner for site in self.sites.values() for corner in (site.room[:2], site.room[2:])]
        bends = [point for leg in self.legs + self.senses for point in leg.line]
        return box_around(corners + bends).grown(4) if corners else None

    @cached_property
    def elbow_room(self) -> dict[int, tuple[float, bool]]:
        """For each element, how wide its labels may be, and whether its answers have room below it."""
        blocks: dict[Cell, list[Point]] = defaultdict(list)
        for site in self.sites.values():
            blocks[int(site.centre[0] // PITCH), int(site.centre[1] // PITCH)].append(site.centre)
        rooms = {}
        for number, ((x, y), *_) in self.sites.items():
            near = [
                (abs(at[0] - x), y - at[1])
                for dx in (-1, 0, 1)
                for dy in (-1, 0, 1)
                for at in blocks.get((int(x // PITCH) + dx, int(y // PITCH) + dy), ())
                if at != (x, y)
            ]
            width = min((gap for gap, drop in near if abs(drop) < 2 * HALF_HEIGHT), default=PITCH)
            crowded = any(gap < PITCH - GRID and 0 < drop < PITCH - GRID for gap, drop in near)
            rooms[number] = (min(width, PITCH) - 14, not crowded)
        return rooms

    def port(self, port: Port) -> Point:
        site = self.sites[port.element]
        return site.outs.get(port.name) or site.ins[port.name]

    def way(self, giver: int, taker: int) -> list[Point]:
        """The line that a task follows from the middle of one element to the middle of another."""
        legs = {leg.branch: leg.line for leg in self.legs}
        between: tuple[Point, ...] = ()
        for number, connection in self.diagram.connections.items():
            elements = [end.port.element for end in connection.ends]
            count = len(connection.givers)
            if giver in elements[:count] and taker in elements[count:]:
                first, second = Branch(number, elements.index(giver)), Branch(number, elements.index(taker, count))
                between = legs.get(first, ()) + legs[second]
                break
        return [self.sites[giver].centre, *between, self.sites[taker].centre]

    def _mark_sites(self) -> None:
        obstacles = self._router.obstacles
        for site in self.sites.values():
            x, y = _cell(site.centre)
            for (dx, dy), cost in _footprint(site.taller // GRID).items():
                obstacles[x + dx, y + dy] = max(cost, obstacles.get((x + dx, y + dy), 0))
        for number, site in self.sites.items():
            for name, at in site.outs.items():
                self._router.occupy(_stub(_cell(at), 1), Port(number, name), Port(number, name))
            for name, at in site.ins.items():
                self._router.occupy(_stub(_cell(at), -1), Port(number, name), Port(number, name))

    def _route_all(self) -> None:
        wanted: list[tuple[Branch, Port | int, Port | int]] = []
        for number, connection in self.diagram.connections.items():
            if connection.kind == "connect" and not connection.guard:
                wanted.append((Branch(number, 1), connection.givers[0].port, connection.takers[0].port))
                continue
            self._place_junction(connection)
            for index, end in enumerate(connection.ends):
                gives = index < len(connection.givers)
                wanted.append((Branch(number, index), end.port if gives else number, number if gives else end.port))
        # Short arrows choose first, so that long ones go round them.
        wanted.sort(key=lambda leg: _distance(self._terminal(leg[1], 1).cell, self._terminal(leg[2], -1).cell))
        routed = [(branch, self._route(source, destination)) for branch, source, destination in wanted]
        sensing = [
            (Branch(number, index), self._route_sense(number, element))
            for number, connection in self.diagram.connections.items()
            for index, element in enumerate(connection.guard.elements if connection.guard else ())
        ]
        for branch, cells in sorted(routed):
            connection = self.diagram.connections[branch.connection]
            label_at = (
                self._label_spot(cells, branch.end < len(connection.givers))
                if _is_labelled(connection, branch)
                else None
            )
            self.legs.append(Leg(branch, _corners(cells), label_at))
        for branch, cells in sensing:
            self.senses.append(
                Leg(branch, _corners(cells), None if branch.end else self._label_spot(cells, gives=False))
            )

    def _place_junction(self, connection: Connection) -> None:
        """Just after a lone giver, or else just before the first taker."""
        splits = len(connection.givers) == 1
        port = connection.givers[0].port if splits else connection.takers[0].port
        step = 1 if splits else -1
        x, y = self._terminal(port, step).cell
        if not splits and self._uses[port] > 1:
            x -= _STUB
        spots = ((x + step * out, y + down) for down in (0, -2, 2, -4, 4) for out in range(3))
        x, y = next((spot for spot in spots if spot not in self._router.obstacles), (x, y))
        self._router.obstacles[x, y] = SYMBOL_COST
        self.junctions[connection.number] = (x * GRID, y * GRID)

    def _terminal(self, place: Port | int, side: int) -> Terminal:
        if isinstance(place, Port):
            return Terminal(_stub(_cell(self.port(place)), side)[-1], at_port=True)
        return Terminal(_cell(self.junctions[place]), at_port=False)

    def _route(self, source: Port | int, destination: Port | int) -> list[Cell]:
        start, goal = self._terminal(source, 1), self._terminal(destination, -1)
        cells = self._between(start, goal, source, destination)
        if isinstance(source, Port):
            cells = _stub(_cell(self.port(source)), 1)[:-1] + cells
        if isinstance(destination, Port):
            cells = cells + _stub(_cell(self.port(destination)), -1)[-2::-1]
        self._router.occupy(cells, source, destination)
        return cells

    def _route_sense(self, connection: int, element: int) -> list[Cell]:
        """A dotted line from a junction to the upper left corner of an element whose tasks it counts."""
        site = self.sites[element]
        x, y = _cell((site.centre[0] - PORT_REACH, site.centre[1] + site.taller + GRID))
        source = ("sense", connection)
        cells = self._between(self._terminal(connection, 1), Terminal((x - 1, y), at_port=True), source, source)
        self._router.occupy(cells, source, source)
        return [*cells, (x, y)]

    def _between(self, start: Terminal, goal: Terminal, source: Hashable, destination: Hashable) -> list[Cell]:
        cells = self._earlier.get((start, goal))
        if not cells or (not self.hurried and any(cell in self._router.obstacles for cell in cells[1:-1])):
            cells = self._router.route(start, goal, source, destination, self._effort)
        self._routes[start, goal] = cells
        return cells

    def _label_spot(self, cells: list[Cell], gives: bool) -> Point:
        """Beside the first stretch that the branch has to itself, counting from the junction."""
        router = self._router
        outward = cells[::-1] if gives else cells
        for x, y in outward[1:]:
            if router.users((x, y)) > 1 + (abs(x - outward[-1][0]) <= _STUB and y == outward[-1][1]):
                continue
            for left, up in ((x, y + 1), (x, y - 1), (x + 1, y), (x - 2, y)):
                wanted = [(left, up), (left + 1, up)]
                if all(not router.users(each) and router.obstacles.get(each, 0) < TEXT_COST for each in wanted):
                    router.obstacles.update(dict.fromkeys(wanted, TEXT_COST))
                    return (left + 0.5) * GRID, up * GRID - (up - y) * 5
        x, y = outward[-1]
        return (x + (1 if gives else -1)) * GRID, (y - 1) * GRID


def _shape(diagram: Diagram) -> Hashable:
    return (
        tuple((each.number, each.type, each.at) for each in diagram.elements.values()),
        tuple(
            (
                each.number,
                each.kind,
                len(each.givers),
                each.guard and each.guard.elements,
                tuple((end.port, bool(end.amount)) for end in each.ends),
            )
            for each in diagram.connections.values()
        ),
    )


def _site(element: Element, catalogue: Catalogue, used: dict[tuple[int, bool], list[str]]) -> Site:
    """Ports in use count too, for QAS may not have described the type yet."""
    x, y = on_grid(element.place)
    kind = catalogue[element.type]
    sides = []
    for gives, known in ((False, kind.takes), (True, kind.gives)):
        names = dict.fromkeys([*known, *used.get((element.number, gives), ())])
        heights = zip(names, port_heights(len(names)), strict=True)
        sides.append({name: (x + (PORT_REACH if gives else -PORT_REACH), y + height) for name, height in heights})
    most = max(len(sides[0]), len(sides[1]), 1)
    return Site((x, y), port_heights(most)[0], dict(sides[0]), dict(sides[1]))


def _footprint(taller: int) -> dict[Cell, int]:
    return {
        (dx, dy): TEXT_COST if abs(dy) > 1 + taller else SYMBOL_COST if abs(dx) < 3 else TEXT_COST // 3
        for dx in range(-3, 4)
        for dy in range(-4 - taller, 3 + taller)
    }


def _is_labelled(connection: Connection, branch: Branch) -> bool:
    gives = branch.end < len(connection.givers)
    return bool(connection.ends[branch.end].amount) or connection.kind == ("merge" if gives else "overflow")


def _cell(point: Point) -> Cell:
    return round(point[0] / GRID), round(point[1] / GRID)


def _stub(port: Cell, side: int) -> list[Cell]:
    return [(port[0] + side * step, port[1]) for step in range(_STUB + 1)]


def _distance(start: Cell, goal: Cell) -> int:
    return abs(goal[0] - start[0]) + 3 * abs(goal[1] - start[1])


def _corners(cells: list[Cell]) -> tuple[Point, ...]:
    def turns() -> Iterator[Cell]:
        distinct = [cells[0], *(cell for before, cell in pairwise(cells) if cell != before)]
        yield distinct[0]
        for before, cell, after in zip(distinct, distinct[1:], distinct[2:], strict=False):
            if before[0] != after[0] and before[1] != after[1]:
                yield cell
        yield distinct[-1]

    return tuple((x * GRID, y * GRID) for x, y in turns())
