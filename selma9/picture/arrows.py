"""Connections on the tube: arrows, junctions, odds and order, and the dotted lines of `while` tests."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from selma9.network.diagram import Connection, Point
from selma9.paper.geometry import Box, along, box_around, clipped, length_of
from selma9.paper.plan import Leg
from selma9.picture import symbols, wording
from selma9.picture.figures import (
    BRIGHT,
    CENTRE,
    MEDIUM,
    SMALL,
    STRONG,
    TINY,
    Piece,
    Target,
    arrowhead,
    circle,
    dotted,
    fit,
    sketch,
    writing,
)
from selma9.picture.look import Painter

_LABEL_WIDTH = 58
_LONG_WAY_BACK = 100
_SMALLEST_WITH_LABELS = 0.55


class ArrowPainter(Painter):
    def lines(self) -> Iterator[Piece]:
        for leg in self.plan.legs:
            connection = self._connection(leg)
            draw, reach = partial(self._arrow, leg, connection), partial(self._reach, leg)
            yield from self.book.pieces(leg.branch, (leg, connection), draw, reach)
        for number, at in self.plan.junctions.items():
            x, y = self.look.view.to_tube(at)
            if self.look.window.grown(-18 * self.scale).holds((x, y)):
                connection = self.plan.diagram.connections[number]
                trunk = Target("branch", number, 0 if len(connection.givers) == 1 else len(connection.givers))
                figure = symbols.junction(connection.kind, self.scale)
                yield Piece(figure, round(x), round(y), STRONG, target=trunk, about=f"{connection.kind} junction")
        for leg in self.plan.senses:
            line = self._on_tube(_shortened(list(leg.line), self._connection(leg)))
            eye = [circle(3, line[-1], 8)] * self.look.window.grown(-4).holds(line[-1])
            yield sketch(dotted(clipped(line, self.look.window)) + eye, STRONG)._replace(about="a while test")

    def words(self) -> Iterator[Piece]:
        if self.scale < _SMALLEST_WITH_LABELS:
            return
        room = _LABEL_WIDTH * self.scale
        for legs, forms_of in ((self.plan.legs, self._branch_label), (self.plan.senses, self._test_label)):
            for leg in legs:
                if leg.label_at:
                    forms = forms_of(leg, self._connection(leg))
                    label, size = self.best(forms, room) or (fit(forms[-1], TINY, int(room)), TINY)
                    x, y = self.look.view.to_tube(leg.label_at)
                    yield writing(label, x, y - min(size, SMALL) / 2, min(size, SMALL), CENTRE)

    def _connection(self, leg: Leg) -> Connection:
        return self.plan.diagram.connections[leg.branch.connection]

    def _reach(self, leg: Leg) -> Box:
        return self.look.view.box_on_tube(box_around(leg.line)).grown(6)

    def _on_tube(self, line: list[Point]) -> list[Point]:
        return [self.look.view.to_tube(point) for point in line]

    def _arrow(self, leg: Leg, connection: Connection) -> Iterator[Piece]:
        look, line, gives = self.look, list(leg.line), leg.branch.end < len(connection.givers)
        at_junction = connection.number in self.plan.junctions
        if at_junction:
            line = _shortened(line[::-1], connection)[::-1] if gives else _shortened(line, connection)
        line = self._on_tube(line)
        parts = clipped(line, look.window)
        if not parts:
            return
        # Branches run together near their junction, so the place to point at one is nearer its element.
        x, y = along(max(parts, key=length_of), 0.5 if not at_junction else 0.3 if gives else 0.7)
        if not gives and look.window.grown(-6).holds(line[-1]):
            parts.append(arrowhead(line[-2], line[-1], self._head))
        parts += self._ways_back(line) if self.scale >= _SMALLEST_WITH_LABELS else ()
        target = Target("branch", *leg.branch)
        piece = sketch(parts, BRIGHT if target in look.chosen else MEDIUM)
        yield piece._replace(target=target, aim=(round(x) - piece.x, round(y) - piece.y), about="an arrow")
        if target in look.chosen:
            yield from (piece._replace(x=piece.x + shift, y=piece.y + shift) for shift in (-1, 1))

    def _ways_back(self, line: list[Point]) -> Iterator[list[Point]]:
        """An arrow that runs against the flow says so half way, for it may end by joining another."""
        for start, end in pairwise(line):
            middle = along([start, end], 0.5)
            if start[0] - end[0] > _LONG_WAY_BACK * self.scale and self.look.window.grown(-5).holds(middle):
                yield arrowhead(start, middle, self._head)

    @property
    def _head(self) -> float:
        return 5 + 7 * min(self.scale, 1.25)

    def _branch_label(self, leg: Leg, connection: Connection) -> tuple[str, ...]:
        if amount := connection.ends[leg.branch.end].amount:
            return tuple("×" * (connection.kind == "sync") + form for form in self.forms(amount))
        rank = leg.branch.end + (connection.kind == "merge")
        return wording.ordinal(rank), str(rank)

    def _test_label(self, leg: Leg, connection: Connection) -> tuple[str, ...]:
        _, relation, bound = connection.guard or ((), "", "")
        return tuple({"<=": "≤", ">=": "≥"}.get(relation, relation) + form for form in self.forms(bound))


def _shortened(line: list[Point], connection: Connection) -> list[Point]:
    """A line from a junction starts at the edge of the junction's symbol."""
    part = min(symbols.JUNCTION_REACH[connection.kind] / (length_of(line[:2]) or 1), 1)
    return [along(line[:2], part), *line[1:]]
