"""A network's drawing for a notebook. QAS finds this through the entry point group `qas_core.drawing`."""

from museum.charts.saving import svg_text
from museum.export.pictures import network_sheet
from qas_core.api.solver import Solver
from qas_core.description import Description
from qas_core.supervisor.session import Session


def network_svg(description: Description) -> str:
    """Nothing is solved, so it is quick, and the network may be unfinished."""
    solver = Solver(Session())
    solver.show(description)
    return svg_text(network_sheet(solver, None))
