"""Where an element's symbol, ports and words lie on the paper."""

from collections import defaultdict
from typing import NamedTuple

from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Diagram, Point
from selma9.paper import geometry
from selma9.paper.geometry import GRID, PITCH, PORT_REACH, Box, on_grid, port_heights

_BETWEEN_WORDS = 14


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


class ElbowRoom(NamedTuple):
    """How wide an element's words may be, and whether its neighbours leave room for its name and its answers."""

    width: float
    above: bool
    below: bool


def find_sites(diagram: Diagram, catalogue: Catalogue) -> dict[int, Site]:
    """Ports in use count too, for QAS may not have described a type yet."""
    used: dict[tuple[int, int], list[str]] = defaultdict(list)
    for connection in diagram.connections.values():
        for side, ends in ((1, connection.givers), (-1, connection.takers)):
            for end in ends:
                used[end.port.element, side].append(end.port.name)

    def ports(number: int, side: int, described: tuple[str, ...], centre: Point) -> dict[str, Point]:
        names = dict.fromkeys([*described, *used[number, side]])
        heights = zip(names, port_heights(len(names)), strict=True)
        return {name: (centre[0] + side * PORT_REACH, centre[1] + height) for name, height in heights}

    sites = {}
    for number, element in diagram.elements.items():
        kind, centre = catalogue[element.type], on_grid(element.place)
        ins, outs = ports(number, -1, kind.takes, centre), ports(number, 1, kind.gives, centre)
        sites[number] = Site(centre, port_heights(max(len(ins), len(outs), 1))[0], ins, outs)
    return sites


def find_elbow_room(sites: dict[int, Site]) -> dict[int, ElbowRoom]:
    """A file may put elements closer than SELMA would, and so does a drag. Words then give way."""
    blocks: dict[tuple[int, int], list[int]] = defaultdict(list)
    for number, site in sites.items():
        blocks[int(site.centre[0] // PITCH), int(site.centre[1] // PITCH)].append(number)
    rooms = {}
    for (column, row), numbers in blocks.items():
        near = [n for dx in (-1, 0, 1) for dy in range(-2, 3) for n in blocks.get((column + dx, row + dy), ())]
        for number in numbers:
            rooms[number] = _room_among(sites[number], [sites[other] for other in near if other != number])
    return rooms


def _room_among(site: Site, others: list[Site]) -> ElbowRoom:
    width, above, below = float(PITCH), True, True
    for other in others:
        gap, drop = abs(other.centre[0] - site.centre[0]), site.centre[1] - other.centre[1]
        clearance = abs(drop) - site.taller - other.taller
        if gap >= PITCH or clearance >= PITCH - GRID:
            continue
        if clearance < 2 * GRID or gap >= 5 * GRID:
            width = min(width, gap)
        elif drop > 0:
            below = False
        else:
            above = above and clearance >= 5 * GRID
    return ElbowRoom(max(width - _BETWEEN_WORDS, 0), above, below)
