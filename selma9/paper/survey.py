"""Making the plan of a diagram: placing its junctions, routing its arrows, and finding room for their labels."""

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import lru_cache
from itertools import pairwise, product

from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Connection, Diagram, Point, Port
from selma9.network.wiring import Branch
from selma9.paper.geometry import GRID
from selma9.paper.plan import Leg, Plan
from selma9.paper.routing import FLANK_COST, HEADROOM_COST, SYMBOL_COST, TEXT_COST, Cell, Router, Terminal
from selma9.paper.sites import find_sites

_STUB = 2
_NEAR_THE_START, _CLOSE = 16, 8
# Steps of the search for one arrow, for one in the middle of a drag, and for all of them together.
_EFFORT, _EFFORT_IN_A_HURRY, _EFFORT_IN_ALL = 5000, 80, 40_000
# In a larger drawing, an arrow whose ends have not moved keeps its route.
_ROUTE_ALL_UP_TO = 40

# A port, or the junction of the connection with this number.
_Stop = Port | int


def survey(diagram: Diagram, catalogue: Catalogue, earlier: Plan | None = None, hurried: bool = False) -> Plan:
    """`hurried` is for the middle of a drag, when only what moved is routed again, and with little effort."""
    keeps_routes = earlier and (hurried or len(diagram.elements) > _ROUTE_ALL_UP_TO)
    plan = Plan(diagram, find_sites(diagram, catalogue), {}, [], [], {}, hurried)
    _Surveyor(plan, earlier.routes if earlier and keeps_routes else {}).fill_in()
    return plan


class _Surveyor:
    def __init__(self, plan: Plan, earlier: dict[tuple[Terminal, Terminal], list[Cell]]) -> None:
        self._plan, self._earlier = plan, earlier
        self._connections = plan.diagram.connections
        self._uses = Counter(end.port for connection in self._connections.values() for end in connection.ends)
        self._router = Router(_EFFORT_IN_ALL)

    def fill_in(self) -> None:
        self._mark_sites()
        # Short arrows choose first, so that long ones go round them.
        wanted = sorted(self._wanted_legs(), key=lambda leg: self._length(*leg[1:]))
        routed = []
        for branch, source, destination in wanted:
            cells = self._route(source, destination)
            # A label at the port is claimed at once, so that later arrows go round it.
            routed.append((branch, cells, self._label_spot(branch, cells, at_port=True)))
        for branch, cells, label_at in sorted(routed):
            self._plan.legs.append(Leg(branch, _corners(cells), label_at or self._label_spot(branch, cells)))
        # A dotted line cannot be mistaken for an arrow that it crosses.
        self._router.crossing_cost = 0
        for number, connection in self._connections.items():
            for index, element in enumerate(connection.guard.elements if connection.guard else ()):
                cells = self._route_sense(number, element)
                label_at = None if index else self._spot_by_junction(cells[0])
                self._plan.senses.append(Leg(Branch(number, index), _corners(cells), label_at))

    def _mark_sites(self) -> None:
        footprints = [_footprint(_cell(site.centre), site.taller // GRID) for site in self._plan.sites.values()]
        # Where footprints overlap, the dearest cost is written last.
        for cost in (HEADROOM_COST, FLANK_COST, TEXT_COST, SYMBOL_COST):
            for footprint in footprints:
                self._router.obstacles.update(footprint[cost])
        for number, site in self._plan.sites.items():
            for side, ports in ((1, site.outs), (-1, site.ins)):
                for name, at in ports.items():
                    self._router.occupy(_stub(_cell(at), side), Port(number, name), Port(number, name))

    def _wanted_legs(self) -> Iterator[tuple[Branch, _Stop, _Stop]]:
        for number, connection in self._connections.items():
            if connection.kind == "connect" and not connection.guard:
                yield Branch(number, 1), connection.givers[0].port, connection.takers[0].port
                continue
            self._place_junction(connection)
            for index, end in enumerate(connection.ends):
                gives = index < len(connection.givers)
                yield Branch(number, index), end.port if gives else number, number if gives else end.port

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
        self._plan.junctions[connection.number] = (x * GRID, y * GRID)

    def _terminal(self, stop: _Stop, side: int) -> Terminal:
        if isinstance(stop, Port):
            x, y = _cell(self._plan.port(stop))
            return Terminal((x + side * _STUB, y), at_port=True)
        return Terminal(_cell(self._plan.junctions[stop]), at_port=False)

    def _length(self, source: _Stop, destination: _Stop) -> int:
        (x0, y0), (x1, y1) = self._terminal(source, 1).cell, self._terminal(destination, -1).cell
        return abs(x1 - x0) * (1 if x1 >= x0 else 3) + 3 * abs(y1 - y0)

    def _route(self, source: _Stop, destination: _Stop) -> list[Cell]:
        start, goal = self._terminal(source, 1), self._terminal(destination, -1)
        lead_out = _stub(_cell(self._plan.port(source)), 1) if isinstance(source, Port) else [start.cell]
        lead_in = _stub(_cell(self._plan.port(destination)), -1) if isinstance(destination, Port) else [goal.cell]
        if (
            lead_out[0][0] <= lead_in[0][0]
            and start.cell[0] > goal.cell[0]
            and abs(start.cell[1] - goal.cell[1]) < _CLOSE
        ):
            cells = _squeezed(lead_out[0], lead_in[0])
        else:
            cells = lead_out[:-1] + self._between(start, goal, source, destination) + lead_in[-2::-1]
        self._router.occupy(cells, source, destination)
        return cells

    def _route_sense(self, connection: int, element: int) -> list[Cell]:
        """A dotted line from a junction to the nearest corner of an element whose tasks it counts."""
        site, start = self._plan.sites[element], self._terminal(connection, 1)
        x, y = _cell(site.centre)
        side = 1 if start.cell[0] > x else -1
        y += (1 + site.taller // GRID) * (1 if start.cell[1] > y else -1)
        source, goal = ("sense", connection), Terminal((x + 3 * side, y), at_port=False, any_way=True)
        cells = self._between(start, goal, source, source)
        self._router.occupy(cells, source, source)
        return [*cells, (x + 2 * side, y)]

    def _between(self, start: Terminal, goal: Terminal, source: Hashable, destination: Hashable) -> list[Cell]:
        hurried, cells = self._plan.hurried, self._earlier.get((start, goal))
        if not cells or (not hurried and self._router.is_obstructed(cells)):
            cells = self._router.route(start, goal, source, destination, _EFFORT_IN_A_HURRY if hurried else _EFFORT)
        self._plan.routes[start, goal] = cells
        return cells

    def _label_spot(self, branch: Branch, cells: list[Cell], at_port: bool = False) -> Point | None:
        """Beside a stretch that the branch has to itself: at its port, or else near its start and level if possible."""
        connection = self._connections[branch.connection]
        gives = branch.end < len(connection.givers)
        if not connection.ends[branch.end].amount and connection.kind != ("merge" if gives else "overflow"):
            return None
        outward = cells[::-1] if gives else cells
        port_x, port_y = outward[-1]
        on_route = set(cells)

        def level(cell: Cell) -> bool:
            return (cell[0] - 1, cell[1]) in on_route and (cell[0] + 1, cell[1]) in on_route

        if at_port and self._uses[connection.ends[branch.end].port] == 1:
            choices = outward[-3:-2]
        elif at_port:
            choices = outward[2:3] * all(y == port_y for _, y in cells)
        else:
            choices = [*filter(level, cells[3:_NEAR_THE_START]), *cells[3:], *cells[1:3]]
        for x, y in choices:
            on_stub = y == port_y and abs(x - port_x) <= _STUB
            if self._router.users((x, y)) == 1 + on_stub:
                places = [(x, y + 1), (x, y - 1)] if on_stub or level((x, y)) else [(x + 2, y), (x - 2, y)]
                if spot := next(filter(self._claim, places), None):
                    return spot[0] * GRID, spot[1] * GRID - (spot[1] - y) * 5
        return None if at_port else self._spot_by_junction(outward[0])

    def _spot_by_junction(self, junction: Cell) -> Point | None:
        x, y = junction
        places = ((x + dx, y + dy) for dy in (2, -2, 1, -1, 3, -3) for dx in (0, 2, -2))
        spot = next(filter(self._claim, places), None)
        return spot and (spot[0] * GRID, spot[1] * GRID)

    def _claim(self, middle: Cell) -> bool:
        """Take three cells for a label, if they are free."""
        router = self._router
        cells = [(middle[0] + dx, middle[1]) for dx in (-1, 0, 1)]
        if any(router.users(cell) or router.obstacles.get(cell, 0) > FLANK_COST for cell in cells):
            return False
        router.obstacles.update(dict.fromkeys(cells, TEXT_COST))
        return True


@lru_cache(1024)
def _footprint(centre: Cell, taller: int) -> dict[int, dict[Cell, int]]:
    """By cost: the cells of a symbol, of its name above and its answers below, and of the margins around them."""
    x, y = centre
    cells: dict[int, dict[Cell, int]] = {cost: {} for cost in (FLANK_COST, TEXT_COST, SYMBOL_COST)}
    for dx, dy in product(range(-3, 4), range(-4 - taller, 3 + taller)):
        cost = TEXT_COST if abs(dy) > 1 + taller else SYMBOL_COST if abs(dx) < 3 else FLANK_COST
        cells[cost][x + dx, y + dy] = cost
    return cells | {HEADROOM_COST: {(x + dx, y + 3 + taller): HEADROOM_COST for dx in range(-2, 3)}}


def _cell(point: Point) -> Cell:
    return round(point[0] / GRID), round(point[1] / GRID)


def _stub(port: Cell, side: int) -> list[Cell]:
    return [(port[0] + side * step, port[1]) for step in range(_STUB + 1)]


def _squeezed(start: Cell, end: Cell) -> list[Cell]:
    """Between neighbours that a file has put too close for the usual stubs."""
    (x0, y0), (x1, y1) = start, end
    middle, up = (x0 + x1) // 2, 1 if y1 >= y0 else -1
    before, after = [(x, y0) for x in range(x0, middle)], [(x, y1) for x in range(middle + 1, x1 + 1)]
    return before + [(middle, y) for y in range(y0, y1 + up, up)] + after


def _corners(cells: list[Cell]) -> tuple[Point, ...]:
    distinct = [cells[0], *(cell for before, cell in pairwise(cells) if cell != before)]
    threes = zip(distinct, distinct[1:], distinct[2:], strict=False)
    bends = (cell for before, cell, after in threes if before[0] != after[0] and before[1] != after[1])
    return tuple((x * GRID, y * GRID) for x, y in (distinct[0], *bends, distinct[-1]))
