"""What all the modes share: the drawing, its answers, the view, what is selected, and which mode is in charge."""

import re
from collections.abc import Callable

from emulator.clock import Clock
from selma9.dialogue.camera import Camera
from selma9.dialogue.mode import Drag, Mode
from selma9.exchange.exchanger import Fault
from selma9.exchange.solver import Solver
from selma9.exchange.workbench import Workbench
from selma9.network.diagram import Diagram, Element
from selma9.network.wiring import Branch
from selma9.picture.figures import Target


class Desk:
    """Modes form a stack, with the mode `at_rest` at the bottom.

    `plotted` is the element whose distribution is on show, over the states in `span` (None for all).
    """

    def __init__(self, bench: Workbench, clock: Clock, at_rest: Callable[["Desk"], Mode]) -> None:
        self.bench, self.clock = bench, clock
        self.catalogue = bench.catalogue
        self.solver = Solver(bench, clock)
        self.camera = Camera(bench)
        self.kiosk = False
        self.selection: Target | None = None
        self.focus: Target | None = None
        self.typing = False
        self.drag: Drag | None = None
        self.plotted: int | None = None
        self.span: range | None = None
        self.wants_plot = False
        self.notice = ""
        self.faulty: frozenset[int] = frozenset()
        self.changes = 0
        self._sheet = bench.diagram.sheet
        self._modes = [at_rest(self)]
        bench.on_faults = self.complain
        bench.on_upset = self.start_afresh

    @property
    def diagram(self) -> Diagram:
        return self.bench.diagram

    @property
    def mode(self) -> Mode:
        return self._modes[-1]

    @property
    def at_rest(self) -> bool:
        return len(self._modes) == 1

    @property
    def element(self) -> Element | None:
        """The selected element."""
        selection = self.selection
        return self.diagram.elements.get(selection.number) if selection and selection.kind == "element" else None

    @property
    def branch(self) -> Branch | None:
        """The selected arrow."""
        selection = self.selection
        connection = (
            self.diagram.connections.get(selection.number) if selection and selection.kind == "branch" else None
        )
        if selection and connection and int(selection.part) < len(connection.ends):
            return Branch(selection.number, int(selection.part))
        return None

    @property
    def param(self) -> str | None:
        """The selected param."""
        selection = self.selection
        return self.diagram.param_named(str(selection.part)) if selection and selection.kind == "param" else None

    def enter(self, mode: Mode) -> None:
        self._modes.append(mode)
        self._mode_changed()

    def back(self) -> None:
        if not self.at_rest:
            self._modes.pop().leave()
        elif self.selection:
            self.selection = None
        else:
            self.plotted = None
        self._mode_changed()

    def rest(self) -> None:
        self.let_go()
        while not self.at_rest:
            self.back()

    def let_go(self) -> None:
        """Give up a drag."""
        self.drag = None
        self.bench.abandon_trial()

    def edit(self, diagram: Diagram) -> None:
        self.bench.edit(diagram)
        self.faulty = frozenset()

    def finish(self, diagram: Diagram) -> None:
        """Make the edit that a mode was for."""
        self.edit(diagram)
        self.rest()

    def plot(self, element: int | None) -> None:
        if element != self.plotted:
            self.plotted, self.span = element, None

    def say(self, notice: str) -> None:
        self.notice = notice
        self.changes += 1

    def complain(self, faults: list[Fault]) -> None:
        self.say(" ".join(map(self.sentence, dict.fromkeys(fault.text for fault in faults))))
        self.faulty = frozenset(number for fault in faults for number in fault.elements)

    def sentence(self, message: str) -> str:
        """One of QAS's messages, with a full stop, and a capital unless it opens with a name."""
        first = re.split(r"[\s']", message)[0]
        if first.isalpha() and not self.diagram.named(first) and not self.diagram.param_named(first):
            message = message[0].upper() + message[1:]
        return message if message.endswith((".", "?", "!")) else f"{message}."

    def start_afresh(self) -> None:
        """The drawing has changed behind the modes' backs."""
        self.rest()
        self.faulty = frozenset()
        if not (self.element or self.branch or self.param):
            self.selection = None
        if self._sheet != self.diagram.sheet:
            self._sheet = self.diagram.sheet
            self.selection = self.plotted = None
            self.say("")
            self.camera.make_room(0, None)
            self.camera.fit()
        self.changes += 1

    def _mode_changed(self) -> None:
        self.focus = self.mode.first_focus() if self.typing else None
        self.changes += 1
