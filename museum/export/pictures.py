"""A sheet as an SVG or PNG file."""

import math

from museum.charts.chart import Picture
from museum.charts.saving import png_bytes
from museum.export.drawing import network_drawing
from museum.export.sheet import sheet, transformed
from qas_core.api.solver import Solver
from qas_core.errors import Refusal
from qas_core.reporting.solution import Solution

# A PNG is drawn at 16 pixels to each of these, so a larger sheet is shrunk, until its words could not be read.
_MOST_AREA = 6_000_000
_LEAST_SCALE = 0.4


def network_sheet(solver: Solver, solution: Solution | None) -> Picture:
    results = solver.session.send("RESULTS ALL") if solution else []
    names = [element.name for element in solver.description.elements]
    return sheet(network_drawing(solver.session, solver.description, results), names, solution)


def sheet_png(picture: Picture) -> bytes:
    scale = min(1, math.sqrt(_MOST_AREA / (picture.width * picture.height)))
    if scale < _LEAST_SCALE:
        raise Refusal("the drawing is too large for a .png in which its words could be read. Export a .svg.")
    marks = [transformed(mark, scale) for mark in picture.marks]
    return png_bytes(Picture(picture.title, round(picture.width * scale), round(picture.height * scale), marks))
