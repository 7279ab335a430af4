"""Choosing places: a tidy left-to-right layout, and a free spot for one more element."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate, count, product

from selma9.network.diagram import Diagram, Point
from selma9.paper.geometry import GRID, PITCH, on_grid, port_heights

_ORIGIN = (120, 780)
_JUNCTION_ROOM = 40
# More columns than this would make the names too small, so the drawing goes on below, like a line of text.
_MOST_COLUMNS = 7
_SHAPE_OF_WINDOW = 1.9
_PULL_INTO_LINE = 44

_Graph = dict[int, list[int]]
_Cells = dict[int, tuple[int, int]]


def tidy(diagram: Diagram) -> dict[int, Point]:
    """Tasks flow to the right, a branch drops to a row of its own, and separate pieces go one below another."""
    following: _Graph = {number: [] for number in diagram.elements}
    for connection in diagram.connections.values():
        for giver in connection.givers:
            following[giver.port.element] += [taker.port.element for taker in connection.takers]
    loaded = {number for number, element in diagram.elements.items() if element.settings.get("tasks", "0") != "0"}
    pieces = [_spaced(_folded(_arranged(piece, loaded)), diagram) for piece in _pieces(following)]
    return _shelved(pieces)


def place_the_unplaced(diagram: Diagram) -> dict[int, Point]:
    """Places for the elements that have none, below any that have."""
    placed = [element.at for element in diagram.elements.values() if element.at]
    if len(placed) == len(diagram.elements):
        return {}
    places = {number: at for number, at in tidy(diagram).items() if not diagram.elements[number].at}
    if not placed:
        return places
    dx = min(x for x, _ in placed) - min(x for x, _ in places.values())
    dy = min(y for _, y in placed) - PITCH - max(y for _, y in places.values())
    return {number: on_grid((x + dx, y + dy)) for number, (x, y) in places.items()}


def free_spot(diagram: Diagram, wanted: Point, moving: int | None = None) -> Point:
    """The nearest place that crowds nobody, pulled into line with a neighbour so that arrows run straight."""
    others = [on_grid(element.place) for number, element in diagram.elements.items() if number != moving]
    x, y = on_grid(wanted)
    if rows := [at for at in others if abs(at[1] - wanted[1]) <= _PULL_INTO_LINE]:
        y = min(rows, key=lambda at: abs(at[0] - x))[1]
    reach = PITCH
    while True:
        near = [at for at in others if abs(at[0] - x) < reach + PITCH and abs(at[1] - y) < reach + PITCH]
        xs = {x, *(at[0] + side for at in near for side in (-PITCH, PITCH) if abs(at[0] + side - x) <= reach)}
        ys = {y, *(at[1] + side for at in near for side in (-PITCH, PITCH) if abs(at[1] + side - y) <= reach)}
        for _, a, b in sorted((abs(a - x) + 1.2 * abs(b - y), -a, b) for a in xs for b in ys):
            if all(abs(at[0] + a) >= PITCH or abs(at[1] - b) >= PITCH for at in near):
                return -a, b
        reach *= 2


def _pieces(following: _Graph) -> Iterator[_Graph]:
    neighbours: dict[int, set[int]] = {number: set(takers) for number, takers in following.items()}
    for number, takers in following.items():
        for taker in takers:
            neighbours[taker].add(number)
    seen: set[int] = set()
    for first in following:
        if first not in seen:
            piece = [first]
            seen.add(first)
            for number in piece:
                piece += neighbours[number] - seen
                seen |= neighbours[number]
            yield {number: following[number] for number in sorted(piece)}


def _without_loops(following: _Graph, loaded: set[int]) -> _Graph:
    """Drop the arrows that lead back. In the result, every element comes before all those that it feeds."""
    fed = {taker for takers in following.values() for taker in takers}
    forward: _Graph = {}
    finished: dict[int, None] = {}
    for root in sorted(following, key=lambda number: (number in fed, number not in loaded)):
        path = [] if root in forward else [(root, iter(following[root]))]
        while path:
            number, takers = path[-1]
            forward.setdefault(number, [])
            taker = next(takers, None)
            if taker is None:
                finished[path.pop()[0]] = None
            elif taker not in forward or taker in finished:
                forward[number].append(taker)
                if taker not in forward:
                    path.append((taker, iter(following[taker])))
    return {number: forward[number] for number in reversed(finished)}


def _columns(forward: _Graph) -> dict[int, int]:
    column = dict.fromkeys(forward, 0)
    for number, takers in forward.items():
        for taker in takers:
            column[taker] = max(column[taker], column[number] + 1)
    # A stream that joins late starts late, instead of trailing a long arrow.
    branched_to = {taker for takers in forward.values() if len(takers) > 1 for taker in takers}
    for number in reversed(forward):
        if forward[number] and number not in branched_to:
            column[number] = min(column[taker] for taker in forward[number]) - 1
    return column


def _arranged(following: _Graph, loaded: set[int]) -> _Cells:
    """Each run of elements takes the nearest row that is free for the whole of it, arrows included."""
    forward = _without_loops(following, loaded)
    column = _columns(forward)
    onward: dict[int, int] = {}
    for number in reversed(forward):
        onward[number] = 1 + max((onward[taker] for taker in forward[number]), default=0)
    fed = {taker for takers in forward.values() for taker in takers}
    cells: _Cells = {}
    taken: set[tuple[int, int]] = set()
    waiting = [(root, column[root], 0) for root in sorted(forward.keys() - fed, reverse=True)]
    while waiting:
        first, start, near_row = waiting.pop()
        if first in cells:
            continue
        run = [first]
        while unplaced := [taker for taker in forward[run[-1]] if taker not in cells]:
            run.append(max(unplaced, key=onward.__getitem__))
        span = range(start, min((column[taker] for taker in forward[run[-1]]), default=column[run[-1]] + 1))
        row = next(row for row in count(near_row) if all((each, row) not in taken for each in span))
        taken.update((each, row) for each in span)
        for number in run:
            cells[number] = (column[number], row)
            waiting += [(taker, column[number] + 1, row) for taker in reversed(forward[number])]
    return cells


def _folded(cells: _Cells) -> _Cells:
    columns = 1 + max(column for column, _ in cells.values())
    rows = len(cells) / columns
    bands = math.ceil(columns / max(_MOST_COLUMNS, math.sqrt(columns * math.ceil(rows) * _SHAPE_OF_WINDOW)))
    if columns <= _MOST_COLUMNS + 1:
        bands = 1
    width = math.ceil(columns / bands)
    used = sorted({(column // width, row) for column, row in cells.values()})
    new_row = {old: new for new, old in enumerate(used)}
    return {number: (column % width, new_row[column // width, row]) for number, (column, row) in cells.items()}


def _spaced(cells: _Cells, diagram: Diagram) -> dict[int, Point]:
    """Columns part further for a junction or for arrows that meet, and rows for a way back or a tall symbol."""
    connections = [each for each in diagram.connections.values() if each.givers[0].port.element in cells]
    between_columns: dict[int, set[str]] = defaultdict(set)
    lanes: Counter[int] = Counter()
    for port, arrows in Counter(end.port for each in connections for end in each.takers).items():
        if arrows > 1:
            between_columns[cells[port.element][0] - 1].add("meeting")
    for connection in connections:
        giver, taker = cells[connection.givers[0].port.element], cells[connection.takers[0].port.element]
        if len(connection.givers) > 1:
            between_columns[taker[0] - 1].add("gathering")
        elif connection.kind != "connect" or connection.guard:
            between_columns[giver[0]].add("splitting")
        ends = [[cells[end.port.element] for end in side] for side in (connection.givers, connection.takers)]
        lanes.update({max(one[1], other[1]) for one, other in product(*ends) if other[0] <= one[0]})
    taller: Counter[int] = Counter()
    for side in (
        {end.port for each in connections for end in each.givers},
        {end.port for each in connections for end in each.takers},
    ):
        for element, ports in Counter(port.element for port in side).items():
            taller[cells[element][1]] = max(taller[cells[element][1]], port_heights(ports)[0])
    columns, rows = (max(cell[axis] for cell in cells.values()) for axis in (0, 1))
    xs = [0, *accumulate(PITCH + _JUNCTION_ROOM * len(between_columns[gap]) for gap in range(columns))]
    ys = [0, *accumulate(PITCH + GRID * min(lanes[row + 1], 3) + taller[row] + taller[row + 1] for row in range(rows))]
    return {number: (xs[column], -ys[row]) for number, (column, row) in cells.items()}


def _shelved(pieces: list[dict[int, Point]]) -> dict[int, Point]:
    sizes = [(max(x for x, _ in each.values()) + PITCH, PITCH - min(y for _, y in each.values())) for each in pieces]
    shelf = math.sqrt(sum(width * height for width, height in sizes) * _SHAPE_OF_WINDOW)
    places: dict[int, Point] = {}
    left = top = tallest = 0.0
    for piece, (width, height) in zip(pieces, sizes, strict=True):
        if left and left + width > shelf:
            left, top, tallest = 0, top - tallest, 0
        places |= {number: (_ORIGIN[0] + left + x, _ORIGIN[1] + top + y) for number, (x, y) in piece.items()}
        left, tallest = left + width + 2 * _JUNCTION_ROOM, max(tallest, height)
    return places
