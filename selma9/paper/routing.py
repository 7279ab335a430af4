"""Finding a way for an arrow across the grid: short, with few bends, around symbols and off other arrows."""

import heapq
from collections.abc import Hashable
from itertools import pairwise
from typing import NamedTuple

Cell = tuple[int, int]
RIGHT, UP, LEFT, DOWN = (1, 0), (0, 1), (-1, 0), (0, -1)

SYMBOL_COST, TEXT_COST, FLANK_COST, HEADROOM_COST = 200, 30, 10, 1
_BEND_COST, _CROSSING_COST, _OVERLAP_COST = 5, 14, 25
_EARLY_MEETING_COST, _SHARING_GAIN = 2, 0.5
# Leaning on the estimate finds a good way much sooner than the best one.
_HASTE = 1.2
_LEAST_EFFORT = 20


class Terminal(NamedTuple):
    """Where a route starts or ends. At a port it must head right, and at a junction anywhere but left."""

    cell: Cell
    at_port: bool
    any_way: bool = False


class Router:
    """Arrows may run together only if they come from the same place, or go to the same place."""

    def __init__(self, effort: int) -> None:
        """`effort` limits the steps of all its searches together, so that a huge drawing is plain but not slow."""
        self._effort_left = effort
        self.crossing_cost = _CROSSING_COST
        self.obstacles: dict[Cell, int] = {}
        self._lanes: dict[tuple[int, int, bool], list[tuple[Hashable, Hashable]]] = {}

    def occupy(self, cells: list[Cell], source: Hashable, destination: Hashable) -> None:
        for (x0, y0), (x1, y1) in pairwise(cells):
            for lane in ((x0, y0, y0 == y1), (x1, y1, y0 == y1)):
                users = self._lanes.setdefault(lane, [])
                if (source, destination) not in users:
                    users.append((source, destination))

    def is_obstructed(self, cells: list[Cell]) -> bool:
        """A route that went the plain way counts too, for it lists only its corners."""
        gaps = any(abs(x1 - x0) + abs(y1 - y0) > 1 for (x0, y0), (x1, y1) in pairwise(cells))
        return gaps or any(self.obstacles.get(cell, 0) > HEADROOM_COST for cell in cells[1:-1])

    def users(self, cell: Cell) -> int:
        return len({user for level in (True, False) for user in self._lanes.get((*cell, level), ())})

    def route(
        self, start: Terminal, goal: Terminal, source: Hashable, destination: Hashable, effort: int
    ) -> list[Cell]:
        """An A* search that gives up after `effort` steps, and then goes the plain way."""
        if start.cell == goal.cell:
            return [start.cell]
        gx, gy = goal.cell
        effort = min(effort, max(self._effort_left, _LEAST_EFFORT))
        headings = (RIGHT,) if start.at_port else (RIGHT, UP, DOWN)
        frontier: list[tuple[float, float, Cell, Cell, tuple[Cell, Cell] | None]] = [
            (0, 0, start.cell, heading, None) for heading in headings
        ]
        came_from: dict[tuple[Cell, Cell], tuple[Cell, Cell] | None] = {}
        while frontier and len(came_from) < effort:
            _, gain, cell, heading, previous = heapq.heappop(frontier)
            if (cell, heading) in came_from:
                continue
            came_from[cell, heading] = previous
            self._effort_left -= 1
            if cell == goal.cell:
                return _traced(came_from, (cell, heading))
            for turn in (heading, (heading[1], heading[0]), (-heading[1], -heading[0])):
                x, y = cell[0] + turn[0], cell[1] + turn[1]
                if ((x, y), turn) in came_from or (turn == LEFT and previous is None and not start.at_port):
                    continue
                cost = 1 - gain + _BEND_COST * (turn != heading)
                if (x, y) != goal.cell:
                    cost += self._toll(x, y, not turn[1], source, destination, goal.at_port and y == gy)
                elif turn == LEFT and not goal.any_way:
                    continue
                elif goal.at_port and turn != RIGHT:
                    cost += _BEND_COST
                estimate = abs(gx - x) + abs(gy - y) + _BEND_COST * _bends_left(gx - x, gy - y, turn, goal.at_port)
                heapq.heappush(frontier, (cost + _HASTE * estimate, -cost, (x, y), turn, (cell, heading)))
        return _plain_way(start.cell, goal.cell)

    def _toll(self, x: int, y: int, level: bool, source: Hashable, destination: Hashable, last_stretch: bool) -> float:
        """Arrows that may run together do, except that they meet as near to a port as they can."""
        toll: float = self.obstacles.get((x, y), 0)
        for lane, cost in ((level, _OVERLAP_COST), (not level, self.crossing_cost)):
            if users := self._lanes.get((x, y, lane)):
                if any(other != source and other_end != destination for other, other_end in users):
                    toll += cost
                elif lane == level:
                    toll += _EARLY_MEETING_COST if last_stretch else -_SHARING_GAIN
        return toll


def _bends_left(dx: int, dy: int, heading: Cell, ends_level: bool) -> int:
    if not dx and not dy:
        return 0
    if dx < 0:
        return {RIGHT: 3, LEFT: 1}.get(heading, 2) + ends_level
    if heading == LEFT:
        return 1 + ends_level
    if heading == RIGHT:
        return bool(dy) * (1 + ends_level)
    return (bool(dx) or ends_level) if dy * heading[1] >= 0 else 2 + ends_level


def _traced(came_from: dict[tuple[Cell, Cell], tuple[Cell, Cell] | None], last: tuple[Cell, Cell]) -> list[Cell]:
    cells = []
    state: tuple[Cell, Cell] | None = last
    while state:
        cells.append(state[0])
        state = came_from[state]
    return cells[::-1]


def _plain_way(start: Cell, goal: Cell) -> list[Cell]:
    """Only the corners. An arrow that leads back passes just above its taker's name."""
    x0, (x1, y1) = start[0], goal
    return [start, (x0, y1), goal] if x1 >= x0 else [start, (x0, y1 + 3), (x1, y1 + 3), goal]
