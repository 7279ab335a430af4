"""The mode at rest: select anything, drag anything, and look at the answers."""

from functools import partial

from console339 import keys
from selma9.dialogue.arrow_menu import arrow_buttons, arrow_in_words
from selma9.dialogue.connecting import RubberBand, connect_from
from selma9.dialogue.desk import Desk
from selma9.dialogue.element_menu import element_buttons, param_buttons
from selma9.dialogue.files import choose_name_to_save
from selma9.dialogue.mode import PANEL, Drag, Mode
from selma9.dialogue.next_step import next_step
from selma9.dialogue.paper_menu import CONTROL_S, paper_buttons
from selma9.dialogue.placing import CarryElement, start_placing
from selma9.dialogue.plotting import Detailing, distribution, distribution_plot
from selma9.dialogue.slider import selected_knob
from selma9.network.diagram import Point, Port
from selma9.paper.geometry import Box
from selma9.picture import screen, wording
from selma9.picture.buttons import Button, Placed, grid
from selma9.picture.figures import Piece, Target
from selma9.picture.legend import legend

_BESIDE_THE_PLOT = 118


class Browsing(Mode):
    has_slider = True

    def hint(self) -> str:
        desk = self.desk
        if not (desk.element or desk.branch or desk.param) or desk.solver.slow:
            return next_step(desk)
        if desk.solver.looks_stale and not desk.faulty:
            return next_step(desk)
        if selected_knob(desk):
            return (
                "Drag the slider, and the answers follow." + " RESULTS has more, and plots." * (not desk.param)
                if desk.solver.current
                else "Drag the slider or tap a button below. DONE goes back."
            )
        return "Tap a button below to change it. DONE goes back."

    def remark(self) -> str:
        desk, answers = self.desk, self.desk.solver.fresh
        if desk.branch:
            return arrow_in_words(desk, desk.branch)
        if answers and desk.element and desk.element.number not in answers.stuck:
            return f"{desk.element.name}:  {wording.details(answers, desk.element.number)}"
        if answers:
            return " ".join(
                [*(desk.sentence(warning.text) for warning in answers.warnings), wording.effort(answers)]
            ).strip()
        return ""

    def buttons(self) -> list[Button]:
        desk = self.desk
        if desk.element:
            buttons = element_buttons(desk, desk.element)
        elif desk.branch:
            buttons = arrow_buttons(desk, desk.branch)
        elif desk.param:
            buttons = param_buttons(desk, desk.param)
        else:
            return paper_buttons(desk)
        return [*buttons, self.back_button("DONE")]

    def panel_height(self) -> float:
        return screen.PANEL_HEIGHT if distribution(self.desk) else 0

    def panel_buttons(self, box: Box) -> list[Placed]:
        desk = self.desk
        buttons = [Button("DETAIL", lambda: desk.enter(Detailing(desk))), Button("CLOSE", partial(desk.plot, None))]
        return grid(buttons, box._replace(left=box.right - _BESIDE_THE_PLOT, top=box.top - 40), 1, PANEL)

    def panel(self, box: Box) -> list[Piece]:
        return distribution_plot(self.desk, box._replace(right=box.right - _BESIDE_THE_PLOT))

    def marks(self) -> list[Piece]:
        bare = not (self.desk.diagram.elements or self.desk.selection or self.desk.bench.opening)
        return legend(self.desk.camera.window, self.desk.catalogue) if bare and self.desk.camera.unobstructed else []

    def tap(self, place: Point, target: Target | None) -> None:
        desk = self.desk
        if target and target.kind == "type":
            start_placing(desk, str(target.part))
        elif target and target.kind == "port":
            connect_from(desk, Port(target.number, str(target.part)))
        elif target or desk.camera.window.holds(place):
            select(desk, target)

    def grab(self, place: Point, target: Target | None) -> Drag | None:
        if target and target.kind == "type":
            start_placing(self.desk, str(target.part))
            return self.desk.mode.grab(place, target)
        if target and target.kind == "port":
            return RubberBand(connect_from(self.desk, Port(target.number, str(target.part))))
        return CarryElement(self.desk, target.number, place) if target and target.kind == "element" else None

    def key(self, key: str) -> bool:
        """Short cuts: C draws the next missing arrow, and a digit starts a new value for what is selected."""
        desk = self.desk
        wanted = "d" if key in (keys.DELETE, keys.BACKSPACE) else "=" if key in tuple("0123456789.") else None
        if button := next((each for each in self.buttons() if each.key == wanted), None):
            button.action()
            if wanted == "=" and not desk.at_rest:
                desk.mode.key(key)
            return True
        if key == CONTROL_S and desk.diagram.elements and not desk.kiosk:
            choose_name_to_save(desk)
            return True
        if key == "c" and not desk.element and (outs := desk.catalogue.open_ports(desk.diagram)[0]):
            connect_from(desk, outs[0])
            return True
        return False


def select(desk: Desk, target: Target | None) -> None:
    """An element that has a distribution brings it up."""
    desk.selection, desk.focus = target, None
    answers = desk.solver.current
    if desk.element and answers and answers.distribution(desk.element.number):
        desk.plot(desk.element.number)
