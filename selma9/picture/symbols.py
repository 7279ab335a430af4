"""The symbols, in paper units about their centres. No picture of SELMA's own was to hand, so these are ours."""

from functools import lru_cache

from selma9.network.catalogue import Type
from selma9.network.diagram import Point
from selma9.paper.geometry import HALF_HEIGHT, PORT_REACH, Box
from selma9.picture.figures import TINY, Figure, arrowhead, circle, disc, fit, rectangle, strokes, text, width

Lines = list[list[Point]]

MOST_SLOTS = 8
# The parameter that says how many tasks a symbol has room for.
COUNTS = {"queue": "size", "pool": "servers"}
QUEUE = Box(-PORT_REACH, -20, PORT_REACH, 20)
_ROUND_ENDS = ("server", "arrival", "pool")
_BOX_REACH = 34


@lru_cache(256)
def slots(size: int) -> list[Box]:
    """A queue's places, from its head. A long queue shows only the first few."""
    count = min(max(size, 1), MOST_SLOTS)
    step = min(QUEUE.width / (count + 0.7), 22)
    return [QUEUE._replace(left=QUEUE.right - (n + 1) * step, right=QUEUE.right - n * step) for n in range(count)]


def _queue(size: int) -> Lines:
    left, bottom, right, top = QUEUE
    walls: Lines = [[(left, top), (right, top), (right, bottom), (left, bottom)]]
    return walls + [[(slot.left, bottom), (slot.left, top)] for slot in slots(size)[: max(size, 0)]]


def _server() -> Lines:
    return [circle(HALF_HEIGHT), *_leads(HALF_HEIGHT)]


def _pool() -> Lines:
    """One server in front of another."""
    behind = circle(HALF_HEIGHT - 2, (8, 0))
    return [
        circle(HALF_HEIGHT - 1, (-5, 0)),
        behind[19:] + behind[1:6],
        [(-PORT_REACH, 0), (-32, 0)],
        [(34, 0), (PORT_REACH, 0)],
    ]


def _arrival() -> Lines:
    """A signpost that points into the network."""
    return [[(-36, 22), (18, 22), (PORT_REACH, 0), (18, -22), (-36, -22), (-26, 0), (-36, 22)]]


def _source() -> Lines:
    """A hopper, heaped with tasks."""
    heap = [circle(5, at, 8) for at in ((-13, 12), (0, 12), (13, 12), (-6, 23), (7, 23))]
    return [[(-26, 20), (-26, 6), (-12, -20), (12, -20), (26, 6), (26, 20)], *heap, [(23, 0), (PORT_REACH, 0)]]


def _exit() -> Lines:
    """An open door."""
    return [
        [(-22, -26), (-22, 26), (12, 26), (12, -26)],
        [(12, 26), (-6, 19), (-6, -19), (12, -26)],
        [(-2, -2), (-2, 2)],
        [(-30, -26), (20, -26)],
        [(-PORT_REACH, 0), (-22, 0)],
    ]


def _leads(reach: float, ins: tuple[int, ...] = (0,), outs: tuple[int, ...] = (0,)) -> Lines:
    return [[(side * reach, y), (side * PORT_REACH, y)] for side, heights in ((-1, ins), (1, outs)) for y in heights]


def _defined(kind: Type, ins: tuple[int, ...], outs: tuple[int, ...]) -> Lines:
    half = HALF_HEIGHT - 2 + max((0, *ins, *outs))
    if not kind.strokes:
        return [rectangle(Box(-_BOX_REACH, -half, _BOX_REACH, half), 5), *_leads(_BOX_REACH, ins, outs)]
    own = [[(x * half / 100, y * half / 100) for x, y in stroke] for stroke in kind.strokes]
    reach = min(max(abs(x) for stroke in own for x, _ in stroke), PORT_REACH)
    squeeze = min(PORT_REACH / half, 1)
    return [[(x * squeeze, y) for x, y in stroke] for stroke in own] + _leads(reach, ins, outs)


@lru_cache(512)
def symbol(
    kind: Type, scale: float, size: int, inside: tuple[str, ...], ins: tuple[int, ...], outs: tuple[int, ...]
) -> Figure:
    """`inside` is what to write in it, longest form first. `ins` and `outs` are the heights of its ports."""
    drawn = {"server": _server, "pool": _pool, "arrival": _arrival, "source": _source, "exit": _exit}
    lines = (
        _queue(size)
        if kind.name == "queue"
        else drawn[kind.name]()
        if kind.name in drawn
        else _defined(kind, ins, outs)
    )
    room = (2 * HALF_HEIGHT - 7) * scale
    if kind.name not in (*drawn, "queue") and not kind.strokes:
        room = (2 * _BOX_REACH - 4) * scale
        inside = (kind.name, fit(kind.name, TINY, int(room))) if room > 3 * TINY else ()
    elif kind.name not in _ROUND_ENDS:
        inside = ()
    x = {"pool": -5, "arrival": 2}.get(kind.name, 0) * scale
    choices = ((string, letters) for string in inside for letters in (16, 14, TINY) if letters <= 17 * scale + 4)
    words = [
        text(string, x, -letters / 2, letters, 0.5) for string, letters in choices if width(string, letters) <= room
    ]
    return Figure(strokes(lines, scale), tuple(words[:1]))


def emblem(kind: Type, scale: float) -> Figure:
    """A type's symbol, with nothing of any one element's in it."""
    return symbol(kind, scale, 5, (), (0,) * bool(kind.takes), (0,) * bool(kind.gives))


JUNCTION_REACH = {"random": 14, "overflow": 5, "merge": 5, "connect": 11, "fork": 3, "join": 3, "sync": 3}


@lru_cache(128)
def junction(kind: str, scale: float) -> Figure:
    """Chance is a diamond, a choice in order is a dot, moving together is a bar, and a bare `while` is a valve."""
    reach = JUNCTION_REACH[kind]
    lines: Lines
    if kind == "random":
        lines = [[(-reach, 0), (0, reach), (reach, 0), (0, -reach), (-reach, 0)]]
        lines += [circle(1, (x, 0), 4) for x in (-6, 0, 6)]
    elif kind == "connect":
        lines = [[(-reach, 9), (reach, -9), (reach, 9), (-reach, -9), (-reach, 9)]]
    elif kind in ("overflow", "merge"):
        lines = [circle(reach, sides=12), disc(reach - 1)]
    else:
        lines = [[(x, -18), (x, 18)] for x in (-3, -1, 1, 3)]
    return Figure(strokes(lines, scale))


@lru_cache(32)
def ring(radius: int) -> Figure:
    """The handle of an open port."""
    return Figure(strokes([circle(radius, sides=16), arrowhead((0, 0), (radius * 0.4, 0), radius * 0.7)]))


@lru_cache(32)
def task(radius: int) -> Figure:
    return Figure(strokes([circle(radius, sides=12), disc(radius - 1)]))
