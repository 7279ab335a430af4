"""SELMA's drawing of a network, on paper as large as it needs, where the tube would have to shrink it."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from museum.charts.chart import Dot, Label, Line, Mark, Picture
from museum.export.lettering import FAINT, INK, text_width
from qas_core.description import Description
from qas_core.supervisor.listing import all_settings
from qas_core.supervisor.session import Session
from selma9.exchange.answers import read_answers
from selma9.exchange.exchanger import Reply
from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Point, blank
from selma9.network.edits import move
from selma9.network.replay import replay
from selma9.network.values import number_in
from selma9.paper.geometry import Box
from selma9.paper.layout import place_the_unplaced
from selma9.paper.survey import survey
from selma9.paper.view import View
from selma9.picture import figures
from selma9.picture.drawing import draw_network
from selma9.picture.look import Look
from selma9.picture.sketchbook import Sketchbook
from selma9.picture.symbols import JUNCTION_REACH

ANSWER = "#00558a"
_MARGIN = 12
_TYPE_PER_CAPITAL = 1.15  # the tube sizes letters by the height of a capital, and a font by its whole body


def network_drawing(session: Session, description: Description, results: Iterable[str] = ()) -> Picture:
    """`session` holds the network, and `results` is its reply to RESULTS, if there is to be one in the picture."""
    catalogue = Catalogue()
    catalogue.learn(_reply(session.send("TYPES")).records)
    diagram = replay(blank(), _reply(session.send("LIST")).all("IS"))
    diagram = move(diagram, place_the_unplaced(diagram))
    plan = survey(diagram, catalogue)
    bounds = (plan.bounds or Box(0, 0, 0, 0)).grown(_MARGIN)
    view = View(1, round(-bounds.left), round(-bounds.bottom))
    page = view.box_on_tube(bounds)
    answered = _reply(results)
    answers = read_answers(answered, diagram) if answered.records else None
    values = {setting.text: setting.value for setting in all_settings(description)}
    look = Look(view, page, answers)
    pieces = draw_network(plan, look, catalogue, lambda text: values.get(text, number_in(text)), Sketchbook())
    marks = [mark for piece in pieces for mark in _marks(piece, page.top)]
    return Picture(description.title, round(page.right), round(page.top), marks)


def _reply(records: Iterable[str]) -> Reply:
    return Reply([(word, rest) for word, _, rest in (record.partition(" ") for record in records)])


def _marks(piece: figures.Piece, top: float) -> Iterator[Mark]:
    bold = piece.intensity >= figures.STRONG
    for stroke in piece.figure.strokes:
        points = [(piece.x + x, top - piece.y - y) for x, y in _smoothed(stroke)]
        yield Line(points, INK if bold else FAINT, 1.5 if bold else 1.25)
    if piece.about in ("overflow junction", "merge junction"):  # the beam can only scribble a dot in
        yield Dot(piece.x, top - piece.y, INK, JUNCTION_REACH["merge"])
    for text in piece.figure.texts:
        room = figures.width(text.string, text.size)
        size = round(text.size * _TYPE_PER_CAPITAL)
        size = min(size, int(room / (text_width(text.string, 1) or 1)))
        colour = ANSWER if piece.intensity == figures.BRIGHT else INK
        yield Label(piece.x + text.x + room / 2, top - piece.y - text.y, text.string, colour, size, "middle")


def _smoothed(stroke: figures.Stroke) -> list[Point]:
    """The tube's circles are polygons with their corners on its raster. Paper can do better."""
    corners = stroke[1:]
    if len(corners) >= 8 and stroke[0] == stroke[-1]:
        centre = sum(x for x, _ in corners) / len(corners), sum(y for _, y in corners) / len(corners)
        radii = [math.dist(centre, corner) for corner in corners]
        sides = [math.dist(*side) for side in pairwise(stroke)]
        if max(radii) - min(radii) < 1.5 and max(sides) - min(sides) < 3:
            return figures.circle(sum(radii) / len(radii), centre, 2 * len(corners))
    return list(stroke)
