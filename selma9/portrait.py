"""The drawing with its title and answers and nothing else, on a spare 339, for export."""

from console339.console import TICK, Console339
from emulator.clock import Clock
from selma9.dialogue.desk import Desk
from selma9.display.operator import start_display
from selma9.paper.view import View, fitting
from selma9.picture import screen
from selma9.picture.drawing import draw_network
from selma9.picture.figures import BODY, BRIGHT, CENTRE, LARGE, SMALL, fitted, writing
from selma9.picture.look import Look

_TITLE_ROOM = 44


def portrait(desk: Desk) -> Console339:
    plan, answers = desk.camera.plan, desk.solver.fresh
    window = screen.paper_above(screen.LEFT_EDGE)._replace(top=screen.RIGHT_EDGE - _TITLE_ROOM)
    view = fitting(plan.bounds.grown(12), window) if plan.bounds else View()
    drawing = draw_network(plan, Look(view, window, answers), desk.catalogue, desk.bench.value_of)
    title, size = fitted(desk.diagram.title, window.width, LARGE, BODY, SMALL)
    top = min(view.box_on_tube(plan.bounds).top, window.top) if plan.bounds else window.top
    console = Console339(Clock())
    start_display(console).show([[writing(title, window.centre[0], top + 20, size, CENTRE, BRIGHT)], drawing])
    console.clock.advance(TICK)
    return console
