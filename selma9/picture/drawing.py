"""The network on the tube: symbols with their names and answers, arrows, junctions and open ports."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from selma9.exchange.answers import Answers
from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Connection, Element, Point, Port, Result
from selma9.paper.geometry import HALF_HEIGHT, PORT_REACH, Box, along, clipped
from selma9.paper.plan import Leg, Plan, Site
from selma9.paper.view import View
from selma9.picture import symbols, wording
from selma9.picture.figures import (
    BODY,
    BRIGHT,
    CENTRE,
    DIM,
    MEDIUM,
    NORMAL,
    SMALL,
    TINY,
    Figure,
    Piece,
    Target,
    arrowhead,
    brackets,
    dotted,
    fit,
    sketch,
    strokes,
    text,
    width,
    writing,
)

_SMALLEST_WITH_WORDS = 0.38
_RING_RADIUS = 11


class Look(NamedTuple):
    """How the network is shown just now."""

    view: View
    window: Box
    answers: Answers | None = None
    stale: bool = False
    chosen: frozenset[Target] = frozenset()
    faulty: frozenset[int] = frozenset()
    rings: bool = True
    hollow: bool = False


def element_target(number: int) -> Target:
    return Target("element", number)


def symbol_box(site: Site, view: View) -> Box:
    x, y = site.centre
    half = HALF_HEIGHT + site.taller
    return view.box_on_tube(Box(x - PORT_REACH, y - half, x + PORT_REACH, y + half))


class Draughtsman:
    """Draws one plan in one look. A `hollow` look leaves the symbols empty, for tasks to be drawn in."""

    def __init__(self, plan: Plan, catalogue: Catalogue, value_of: Callable[[str], float | None], look: Look) -> None:
        self._plan, self._catalogue, self._value_of, self._look = plan, catalogue, value_of, look
        self._scale = look.view.scale
        self._sizes = [size for size in (BODY, SMALL) if size <= 16.5 * self._scale + 0.5] + [TINY]
        self._results: dict[int, list[Result]] = defaultdict(list)
        for result in look.answers.values if look.answers else ():
            self._results[result.element].append(result)

    def pieces(self) -> list[Piece]:
        """Symbols come first, so that they are the last to go if core runs out."""
        plan, look = self._plan, self._look
        seen = [
            (plan.diagram.elements[number], site)
            for number, site in plan.sites.items()
            if look.window.meets(look.view.box_on_tube(site.room))
        ]
        pieces = [piece for element, site in seen for piece in self._symbol(element, site)]
        pieces += (piece for leg in plan.legs for piece in self._arrow(leg))
        pieces += self._junctions()
        pieces += (self._sense(leg) for leg in plan.senses)
        if look.rings:
            pieces += self._open_ports()
        if self._scale >= _SMALLEST_WITH_WORDS:
            words = [piece for element, site in seen for piece in self._labels(element, site)]
            words += self._arrow_labels()
            pieces += (piece for piece in words if self._wholly_in_view(piece))
        return [piece for piece in pieces if piece.figure.strokes or piece.figure.texts]

    def _wholly_in_view(self, piece: Piece) -> bool:
        left, bottom, right, top = piece.figure.texts[0].box
        return self._look.window.encloses(Box(left + piece.x, bottom + piece.y, right + piece.x, top + piece.y))

    def _symbol(self, element: Element, site: Site) -> Iterator[Piece]:
        look = self._look
        box = symbol_box(site, look.view)
        x, y = (round(each) for each in box.centre)
        ins, outs = (tuple(int(at[1] - site.centre[1]) for at in side.values()) for side in (site.ins, site.outs))
        size = int(self._value_of(element.settings.get("size", "")) or 0) if element.type == "queue" else 0
        inside = () if look.hollow and element.type != "arrival" else self._forms(element.settings.get("rate", ""))
        figure = symbols.symbol(
            self._catalogue[element.type], self._scale, min(size, symbols.MOST_SLOTS), inside, ins, outs
        )
        piece = Piece(figure, x, y)
        if not look.window.encloses(box):
            lines = ([(x + dx, y + dy) for dx, dy in stroke] for stroke in figure.strokes)
            piece = sketch([part for line in lines for part in clipped(line, look.window)])
        target, faulty = element_target(element.number), element.number in look.faulty
        intensity = DIM if faulty else BRIGHT if target in look.chosen else NORMAL + 1
        yield piece._replace(intensity=intensity, target=target, about=f"{element.type} {element.name}")
        if faulty:
            # The steady copy beneath is for the pen, which cannot see what has blinked off.
            yield piece._replace(intensity=BRIGHT, blink=True)
        if (faulty or target in look.chosen) and look.window.encloses(box.grown(8)):
            frame = box._replace(left=box.left - 6, right=box.right + 6).grown(1)
            yield sketch(brackets(frame, 4 + 6 * self._scale), BRIGHT)._replace(blink=faulty)

    def _forms(self, value: str) -> tuple[str, ...]:
        number = self._value_of(value)
        return (value or "?", "…") if number is None else wording.shorter_forms(number)

    def _labels(self, element: Element, site: Site) -> Iterator[Piece]:
        box = symbol_box(site, self._look.view)
        x = box.centre[0]
        paper_room, room_below = self._plan.elbow_room[element.number]
        room = paper_room * self._scale
        name, size = self._best((self._heading(element), element.name), room) or (
            fit(element.name, TINY, int(room)),
            TINY,
        )
        yield writing(name, x, box.top + 3 + size / 3, size, CENTRE)._replace(target=element_target(element.number))
        answers = self._look.answers
        if not answers or not room_below:
            return
        baseline, floor = box.bottom - 1, box.bottom - 62 * self._scale
        for rank, forms in enumerate(wording.captions(answers, self._results[element.number])):
            # Rounding a second figure is no loss; dropping its name would leave it meaningless.
            if (best := self._best(forms[: 3 - rank], room)) and (baseline := baseline - best[1] - 7) - 4 >= floor:
                intensity = DIM if self._look.stale else (BRIGHT, NORMAL)[rank]
                yield writing(best[0], x, baseline, best[1], CENTRE, intensity)
                if self._look.stale:
                    half = width(*best) / 2
                    strike = sketch([[(x - half, baseline + best[1] / 2), (x + half, baseline + best[1] / 2)]], DIM)
                    yield strike._replace(figure=strike.figure._replace(texts=(text("", half * 2, 0, best[1]),)))

    def _heading(self, element: Element) -> str:
        """A name, with the count that its symbol cannot show."""
        count = self._value_of(element.settings.get("size" if element.type == "queue" else "servers", ""))
        if count is not None and element.type == "pool":
            return f"{count:g} × {element.name}"
        if count is not None and element.type == "queue" and count > symbols.MOST_SLOTS:
            return f"{element.name} ({count:g})"
        return element.name

    def _best(self, forms: Sequence[str], room: float) -> tuple[str, int] | None:
        return next(((form, size) for form in forms for size in self._sizes if width(form, size) <= room), None)

    def _arrow(self, leg: Leg) -> Iterator[Piece]:
        look = self._look
        connection = self._plan.diagram.connections[leg.branch.connection]
        line = [look.view.to_tube(point) for point in self._short_of_junction(leg, connection)]
        parts = clipped(line, look.window)
        if not parts:
            return
        spot = along(
            max(parts, key=len), 0.5 if connection.kind == "connect" else 0.3 if _gives(leg, connection) else 0.75
        )
        if not _gives(leg, connection) and look.window.grown(-6).holds(line[-1]):
            parts.append(arrowhead(line[-2], line[-1], 5 + 7 * min(self._scale, 1.25)))
        target = Target("branch", *leg.branch)
        piece = sketch(parts, BRIGHT if target in look.chosen else MEDIUM)
        yield piece._replace(target=target, aim=(round(spot[0]) - piece.x, round(spot[1]) - piece.y), about="an arrow")
        if target in look.chosen:
            yield from (piece._replace(x=piece.x + shift, y=piece.y + shift) for shift in (-1, 1))

    def _short_of_junction(self, leg: Leg, connection: Connection) -> list[Point]:
        line = list(leg.line)
        if connection.number in self._plan.junctions:
            end, inner = (-1, -2) if _gives(leg, connection) else (0, 1)
            length = abs(line[inner][0] - line[end][0]) + abs(line[inner][1] - line[end][1]) or 1
            line[end] = along([line[end], line[inner]], symbols.JUNCTION_REACH[connection.kind] / length)
        return line

    def _junctions(self) -> Iterator[Piece]:
        for number, at in self._plan.junctions.items():
            x, y = self._look.view.to_tube(at)
            if self._look.window.grown(-18 * self._scale).holds((x, y)):
                connection = self._plan.diagram.connections[number]
                trunk = 0 if len(connection.givers) == 1 else len(connection.givers)
                figure = symbols.junction(connection.kind, self._scale)
                target = Target("branch", number, trunk)
                yield Piece(figure, round(x), round(y), NORMAL + 1, target=target, about=f"{connection.kind} junction")

    def _sense(self, leg: Leg) -> Piece:
        line = [self._look.view.to_tube(point) for point in leg.line]
        line[0] = along(
            line[:2], min(14 * self._scale / (abs(line[1][0] - line[0][0]) + abs(line[1][1] - line[0][1]) or 1), 1)
        )
        return sketch(dotted(clipped(line, self._look.window)), NORMAL)._replace(about="a while test")

    def _arrow_labels(self) -> Iterator[Piece]:
        if self._scale < 0.55:
            return
        for leg in self._plan.legs + self._plan.senses:
            if leg.label_at:
                forms = self._label_forms(leg)
                label, size = self._best(forms, 56 * self._scale) or (fit(forms[-1], TINY, int(56 * self._scale)), TINY)
                x, y = self._look.view.to_tube(leg.label_at)
                yield writing(label, x, y - min(size, SMALL) / 2, min(size, SMALL), CENTRE)

    def _label_forms(self, leg: Leg) -> tuple[str, ...]:
        connection = self._plan.diagram.connections[leg.branch.connection]
        if connection.guard and leg in self._plan.senses:
            relation = {"<=": "≤", ">=": "≥"}.get(connection.guard.relation, connection.guard.relation)
            return tuple(relation + form for form in self._forms(connection.guard.bound))
        if amount := connection.ends[leg.branch.end].amount:
            forms = (amount, *self._forms(amount)) if "/" in amount else self._forms(amount)
            return tuple("×" * (connection.kind == "sync") + form for form in forms)
        rank = leg.branch.end + 1 - (0 if _gives(leg, connection) else len(connection.givers))
        return wording.ordinal(rank), str(rank)

    def _open_ports(self) -> Iterator[Piece]:
        outs, ins = self._catalogue.open_ports(self._plan.diagram)
        for port in outs:
            x, y = self._look.view.to_tube(self._plan.port(port))
            reach = round(14 + 16 * min(self._scale, 1))
            if self._look.window.grown(-_RING_RADIUS).holds((x + reach, y)) and self._scale >= _SMALLEST_WITH_WORDS:
                stalk = strokes([[(-reach, 0), (-_RING_RADIUS, 0)]])
                figure = Figure(symbols.ring(_RING_RADIUS).strokes + stalk)
                yield Piece(figure, round(x) + reach, round(y), BRIGHT, target=port_target(port), about="an open port")
        for port in ins:
            x, y = self._look.view.to_tube(self._plan.port(port))
            if self._look.window.grown(-8).holds((x - 14, y)):
                yield sketch([*dotted([[(x - 18, y), (x, y)]], period=6), arrowhead((x - 9, y), (x, y), 8)], DIM)


def port_target(port: Port) -> Target:
    return Target("port", *port)


def _gives(leg: Leg, connection: Connection) -> bool:
    return leg.branch.end < len(connection.givers)
