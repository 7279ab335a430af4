"""Where tasks sit inside a queue or a pool, in paper units about the symbol's centre."""

import math
from functools import lru_cache
from typing import NamedTuple

from selma9.network.diagram import Point
from selma9.picture import symbols
from selma9.picture.figures import Figure, circle, disc, strokes

TASK_RADIUS = 8
_POOL_CENTRE, _POOL_RADIUS = (-5, 0), 23
_MOST_IN_A_RING = 6
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


class Seats(NamedTuple):
    """In the order in which they fill. `radius` is that of a task in one of them."""

    places: tuple[Point, ...]
    radius: float


@lru_cache(64)
def queue_seats(size: int) -> Seats:
    """One to a slot. A queue too long for slots is a crowd, which fills from the head a column at a time."""
    if size <= symbols.MOST_SLOTS:
        slots = symbols.slots(size)
        return Seats(tuple(slot.centre for slot in slots), min(slots[0].width / 2 - 1.5, TASK_RADIUS))
    box = symbols.QUEUE.grown(-2)
    rows = max(round(math.sqrt(size * box.height / box.width)), 2)
    across, up = box.width / math.ceil(size / rows), box.height / rows
    places = (
        (box.right - (seat // rows + 0.5) * across, box.bottom + (seat % rows + 0.5) * up) for seat in range(size)
    )
    return Seats(tuple(places), 0.33 * min(across, up))


@lru_cache(64)
def pool_seats(servers: int) -> Seats:
    """A few sit in a ring, and many like the seeds of a sunflower."""
    if servers <= _MOST_IN_A_RING:
        polar = [(14 * (servers > 1) - 3 * (servers == 2), 2 * math.pi * seat / servers) for seat in range(servers)]
        radius = TASK_RADIUS - servers / 2
    else:
        radius = 0.5 * _POOL_RADIUS / math.sqrt(servers)
        reach = _POOL_RADIUS - radius
        polar = [(round(reach * math.sqrt((seat + 0.5) / servers)), seat * _GOLDEN_ANGLE) for seat in range(servers)]
    x, y = _POOL_CENTRE
    return Seats(tuple((x + out * math.sin(turn), y + out * math.cos(turn)) for out, turn in polar), radius)


@lru_cache(256)
def crowd(seats: Seats, tasks: int, scale: float) -> tuple[Figure, Figure]:
    """The seats that are taken, and those that are free."""
    radius = max(round(seats.radius * scale), 1)
    places = [(round(x * scale), round(y * scale)) for x, y in seats.places]
    taken = (
        circle(radius, at, 4) if radius <= 2 else circle(radius, at, 8) + disc(radius - 1, at) for at in places[:tasks]
    )
    free = (circle(radius - 1, at, 8) if radius > 3 else [at, (at[0] + 1, at[1])] for at in places[tasks:])
    return Figure(strokes(taken)), Figure(strokes(free))
