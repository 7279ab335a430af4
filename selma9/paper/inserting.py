"""Adding an element together with its arrows: in the middle of an arrow, or at the end of a new one."""

from selma9.network import edits, wiring
from selma9.network.catalogue import Type
from selma9.network.diagram import Diagram, Point, Port
from selma9.network.wiring import Branch
from selma9.paper.geometry import GRID, PITCH
from selma9.paper.layout import free_spot

_JUNCTION_ROOM = 2 * GRID


def can_splice(kind: Type) -> bool:
    return len(kind.takes) == len(kind.gives) == 1


def splice(diagram: Diagram, kind: Type, branch: Branch, near: Point) -> Diagram:
    """Tasks on this branch now pass through a new element. What lies further on moves up to make room."""
    connection = diagram.connections[branch.connection]
    ends, givers = list(connection.ends), len(connection.givers)
    old, gives = ends[branch.end].port, branch.end < givers
    (left, left_y), (right, right_y) = (
        diagram.elements[port.element].place for port in ((old, ends[givers].port) if gives else (ends[0].port, old))
    )
    if right > left:
        junction = _JUNCTION_ROOM * (connection.kind != "connect")
        before, after = PITCH + junction * (not gives), PITCH + junction * gives
        near = (max(left + before, min(near[0], right - after)), left_y if gives else right_y)
        shift = max(near[0] + after - right, 0)
        further = (each for each in diagram.elements.values() if each.place[0] >= right)
        diagram = edits.move(diagram, {each.number: (each.place[0] + shift, each.place[1]) for each in further})
    diagram = edits.add(diagram, kind, free_spot(diagram, near))
    way_in, way_out = (Port(max(diagram.elements), names[0]) for names in (kind.takes, kind.gives))
    ends[branch.end] = ends[branch.end]._replace(port=way_out if gives else way_in)
    diagram = diagram.with_connections(connection._replace(givers=tuple(ends[:givers]), takers=tuple(ends[givers:])))
    return wiring.link(diagram, old, way_in) if gives else wiring.link(diagram, way_out, old)


def place_beside(diagram: Diagram, port: Port, before: bool) -> Point:
    """For an element that is about to be joined to this port: next in the row, or below those that it already has."""
    x, y = diagram.elements[port.element].place
    joined = diagram.entering(port) if before else diagram.leaving(port)
    return free_spot(diagram, (x + (-1 if before else 1) * (PITCH + _JUNCTION_ROOM), y - PITCH * bool(joined)))
