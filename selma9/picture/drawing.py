"""The network on the tube: symbols with their names, answers and open ports, and the arrows between them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache, partial

from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Element, Result
from selma9.paper.geometry import Box, clipped
from selma9.paper.plan import Plan
from selma9.paper.sites import ElbowRoom, Site
from selma9.paper.view import View
from selma9.picture import symbols, wording
from selma9.picture.arrows import ArrowPainter
from selma9.picture.figures import (
    BRIGHT,
    CENTRE,
    DIM,
    FAINTEST,
    NORMAL,
    STRONG,
    TINY,
    Figure,
    Piece,
    arrowhead,
    brackets,
    dotted,
    fit,
    sketch,
    strokes,
    width,
    writing,
)
from selma9.picture.look import SMALLEST_WITH_WORDS, Look, Painter, element_target, port_target, symbol_box
from selma9.picture.sketchbook import Sketchbook

_RING_RADIUS = 11
_ROOM_FOR_BRACKETS = 8
_ROW = 32
_DEPTH_OF_ANSWERS = 62


def draw_network(
    plan: Plan, look: Look, catalogue: Catalogue, value_of: Callable[[str], float | None], book: Sketchbook
) -> list[Piece]:
    """Symbols come first and words last, for what comes last is left out if core is full.

    The paper is drawn unpanned, under a window that has moved instead, so that the `book` serves throughout a pan. It
    does not notice a change in `value_of`.
    """
    scale, across, up = look.view.scale, round(look.view.x), round(look.view.y)
    look = look._replace(view=View(scale), window=View(1, -across, -up).box_on_tube(look.window))
    book.turn_page((look._replace(window=Box(0, 0, 0, 0)), catalogue.edition, plan.diagram.params), look.window)
    elements, arrows = _ElementPainter(plan, look, value_of, book, catalogue), ArrowPainter(plan, look, value_of, book)
    pieces = [*elements.symbols(), *arrows.lines()]
    if scale >= SMALLEST_WITH_WORDS:
        pieces += elements.open_ports()
        pieces += _legible([*elements.words(), *arrows.words()], look.window)
    return [piece.moved(across, up) for piece in pieces if piece.figure.strokes or piece.figure.texts]


def _legible(words: list[Piece], window: Box) -> Iterator[Piece]:
    """Leave out words that would cross the window's edge, or run into words that came before."""
    rows: dict[int, list[Box]] = defaultdict(list)
    for piece in words:
        box = piece.box
        row = int(box.bottom // _ROW)
        if window.encloses(box) and not any(box.meets(other) for near in (-1, 0, 1) for other in rows[row + near]):
            rows[row].append(box)
            yield piece


@lru_cache(64)
def _cut(figure: Figure, box: Box) -> Piece:
    return sketch([part for line in figure.strokes for part in clipped(line, box)])


def _shortened(name: str, room: int) -> str:
    """Like names are told apart by their numbers, so a short one is kept."""
    stem = name.rstrip("0123456789")
    number = name[len(stem) :]
    if 2 * width(number, TINY) > room:
        return fit(name, TINY, room)
    return fit(stem, TINY, room - width(number, TINY)) + number


class _ElementPainter(Painter):
    def __init__(
        self, plan: Plan, look: Look, value_of: Callable[[str], float | None], book: Sketchbook, catalogue: Catalogue
    ) -> None:
        super().__init__(plan, look, value_of, book)
        self._catalogue = catalogue
        paper = Box(*look.view.to_paper(look.window[:2]), *look.view.to_paper(look.window[2:]))
        self._seen = [
            (plan.diagram.elements[number], site) for number, site in plan.sites.items() if paper.meets(site.room)
        ]

    def symbols(self) -> Iterator[Piece]:
        for element, site in self._seen:
            draw, reach = partial(self._marked_symbol, element, site), partial(self._reach, site)
            yield from self.book.pieces(("symbol", element.number), (element, site), draw, reach)

    def words(self) -> Iterator[Piece]:
        for element, site in self._seen:
            model = (element, site, self.plan.elbow_room[element.number])
            yield from self.book.pieces(("words", element.number), model, partial(self._words, *model))

    def open_ports(self) -> Iterator[Piece]:
        look = self.look
        outs, ins = self._catalogue.open_ports(self.plan.diagram)
        reach = round(14 + 16 * min(self.scale, 1))
        handle = Figure(symbols.ring(_RING_RADIUS).strokes + strokes([[(-reach, 0), (-_RING_RADIUS, 0)]]))
        for port in outs if look.rings else ():
            x, y = look.view.to_tube(self.plan.port(port))
            if look.window.grown(-_RING_RADIUS).holds((x + reach, y)) and x >= look.window.left:
                yield Piece(handle, round(x) + reach, round(y), BRIGHT, target=port_target(port), about="an open port")
        for port in ins if look.inlets else ():
            x, y = look.view.to_tube(self.plan.port(port))
            if look.window.grown(-10).holds((x - 10, y)):
                yield sketch([*dotted([[(x - 18, y), (x, y)]], period=6), arrowhead((x - 9, y), (x, y), 10)], NORMAL)

    def _reach(self, site: Site) -> Box:
        return symbol_box(site, self.look.view).grown(_ROOM_FOR_BRACKETS)

    def _marked_symbol(self, element: Element, site: Site) -> Iterator[Piece]:
        look = self.look
        box, piece = symbol_box(site, look.view), self._symbol(element, site)
        target, faulty = element_target(element.number), element.number in look.faulty
        intensity = DIM if faulty else BRIGHT if target in look.chosen else STRONG
        yield piece._replace(intensity=intensity, target=target, about=f"{element.type} {element.name}")
        if look.hollow and look.window.encloses(box):
            # The pen cannot see a dark middle, so it is given a speck or three.
            x, y = box.centre
            specks = (0, -box.width / 3, box.width / 3) if element.type == "queue" else (0,)
            yield sketch([[(x + dx, y), (x + dx + 1, y)] for dx in specks], FAINTEST)._replace(target=target)
        if faulty:
            # The steady copy beneath is for the pen, which cannot see what has blinked off.
            yield piece._replace(intensity=BRIGHT, blink=True)
        if (faulty or target in look.chosen) and look.window.encloses(box.grown(_ROOM_FOR_BRACKETS)):
            frame = box._replace(left=box.left - 6, right=box.right + 6)
            yield sketch(brackets(frame, 4 + 6 * self.scale), BRIGHT)._replace(blink=faulty)

    def _words(self, element: Element, site: Site, elbow_room: ElbowRoom) -> Iterator[Piece]:
        box, room = symbol_box(site, self.look.view), elbow_room.width * self.scale
        if elbow_room.above and room >= 2 * TINY:
            name, size = self.best(self._headings(element), room) or (_shortened(element.name, int(room)), TINY)
            piece = writing(name, box.centre[0], box.top + 3 + size / 3, size, CENTRE)
            yield piece._replace(target=element_target(element.number))
        if elbow_room.below and self.look.answers:
            yield from self._answers(wording.captions(self.look.answers, self._results[element.number]), site, room)

    @cached_property
    def _results(self) -> dict[int, list[Result]]:
        results: dict[int, list[Result]] = defaultdict(list)
        for result in self.look.answers.values if self.look.answers else ():
            results[result.element].append(result)
        return results

    def _symbol(self, element: Element, site: Site) -> Piece:
        box = symbol_box(site, self.look.view)
        x, y = (round(each) for each in box.centre)
        ins, outs = (tuple(int(at[1] - site.centre[1]) for at in side.values()) for side in (site.ins, site.outs))
        hollow, count = self.look.hollow and element.type != "arrival", int(self._count(element) or 0)
        slots = 0 if hollow and count > symbols.MOST_SLOTS else min(count, symbols.MOST_SLOTS)
        inside = () if hollow else self.forms(element.settings.get("rate", ""))
        figure = symbols.symbol(self._catalogue[element.type], self.scale, slots, inside, ins, outs)
        if self.look.window.encloses(box):
            return Piece(figure, x, y)
        # Symbols in a row or a column are cut alike.
        seen = Box(*self.look.window.nearest(box.grown(1)[:2]), *self.look.window.nearest(box.grown(1)[2:]))
        return _cut(figure, View(1, -x, -y).box_on_tube(seen)).moved(x, y)

    def _count(self, element: Element) -> float | None:
        setting = symbols.COUNTS.get(element.type)
        return self.value_of(element.settings.get(setting, "")) if setting else None

    def _headings(self, element: Element) -> tuple[str, ...]:
        """A name, with the count that its symbol cannot show."""
        count = self._count(element)
        if count is not None and element.type == "pool":
            return f"{count:g} × {element.name}", element.name
        if count is not None and count > symbols.MOST_SLOTS:
            return f"{element.name} ({count:g})", element.name
        return (element.name,)

    def _answers(self, captions: list[tuple[str, ...]], site: Site, room: float) -> Iterator[Piece]:
        """Old answers are dimmed and struck through."""
        box = symbol_box(site, self.look.view)
        baseline = box.bottom - 1
        for rank, forms in enumerate(captions):
            # The last form is a bare number, which only the first figure can afford to be.
            best = self.best(forms[:-1] if rank else forms, room)
            if not best or (baseline := baseline - best[1] - 7) - 4 < box.bottom - _DEPTH_OF_ANSWERS * self.scale:
                return
            piece = writing(best[0], box.centre[0], baseline, best[1], CENTRE, NORMAL if rank else BRIGHT)
            if self.look.stale:
                strike = strokes([[(0, best[1] * 0.4), (width(*best), best[1] * 0.4)]])
                piece = piece._replace(figure=Figure(strike, piece.figure.texts), intensity=DIM)
            yield piece
