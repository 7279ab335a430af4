"""SELMA as the rest of the installation meets it."""

from console339.console import Console339
from emulator.dataphone import LineEnd
from selma9.dialogue import commands
from selma9.dialogue.browsing import Browsing
from selma9.dialogue.controller import Controller
from selma9.dialogue.desk import Desk
from selma9.dialogue.files import open_file
from selma9.dialogue.placing import HERE
from selma9.dialogue.running import start_run
from selma9.dialogue.slider import TRACK
from selma9.display.operator import Operator
from selma9.exchange.exchanger import Exchanger
from selma9.exchange.workbench import Workbench
from selma9.network.commands import listing, result_text
from selma9.picture.figures import Piece, Target, Text
from selma9.picture.look import element_target
from selma9.run.playback import FIRST_SEED
from selma9.snapshot import read_snapshot, write_snapshot


class Selma:
    """Takes over a console and one end of a line. A `kiosk` offers no OPEN or SAVE on the tube.

    The look-ups change nothing, and describe the tube as it was last drawn.
    """

    def __init__(self, console: Console339, line_end: LineEnd, kiosk: bool = False) -> None:
        self._bench = Workbench(Exchanger(line_end))
        self._desk = Desk(self._bench, console.clock, Browsing)
        self._desk.kiosk = kiosk
        self._controller = Controller(self._desk)
        self._scene = self._controller.scene
        self._operator = Operator(console, self._controller, self._redraw)
        self._desk.solver.on_answers = self._operator.update_if_between_frames
        self._run_wanted: tuple[int, int] | None = None
        console.button_labels[:] = [button.label for button in commands.push_buttons(self._desk)]
        self._operator.update()

    def open(self, name: str) -> None:
        """Ask QAS for a file or an example. UNDO leads back to the drawing that it replaces."""
        self._run_wanted = None
        open_file(self._desk, name)

    def solve(self) -> None:
        with self._controller.acting():
            commands.solve(self._desk)

    def run(self, speed: int = 1, seed: int = FIRST_SEED) -> None:
        """Start RUN, as soon as any file has arrived."""
        self._run_wanted = (speed, seed)

    def snapshot(self) -> bytes:
        return write_snapshot(self._desk.diagram)

    def restore(self, snapshot: bytes) -> None:
        """Raises ValueError if these bytes are not a snapshot."""
        diagram = read_snapshot(snapshot)
        self._desk.rest()
        self._desk.solver.cancel()
        self._bench.start_sheet(diagram)

    @property
    def kiosk(self) -> bool:
        return self._desk.kiosk

    @kiosk.setter
    def kiosk(self, kiosk: bool) -> None:
        self._desk.kiosk = kiosk

    @property
    def unsaved(self) -> bool:
        return self._bench.unsaved

    @property
    def revision(self) -> int:
        return self._bench.revision

    @property
    def sheet(self) -> int:
        """Changes when another drawing takes this one's place."""
        return self._desk.diagram.sheet

    @property
    def waiting(self) -> bool:
        """Some command has yet to be answered."""
        return self._bench.exchanger.waiting > 0

    @property
    def hint(self) -> str:
        return self._scene.hint

    @property
    def notice(self) -> str:
        return self._scene.notice

    @property
    def stale(self) -> bool:
        return self._desk.solver.stale

    @property
    def selected(self) -> int | None:
        """The selected element's number, which is QAS's number for it too."""
        return self._desk.element.number if self._desk.element else None

    @property
    def names(self) -> dict[int, str]:
        return {number: element.name for number, element in self._desk.diagram.elements.items()}

    @property
    def answers(self) -> dict[str, float | list[float] | None]:
        """The latest answers, by the words of a `result` line, such as `flow lost.in`."""
        answers, names = self._desk.solver.current, self.names
        return {
            result_text(result, names[result.element]): list(value) if isinstance(value, tuple) else value
            for result, value in (answers.values.items() if answers else ())
            if result.element in names
        }

    def listing(self) -> list[str]:
        """The commands that build the drawing."""
        return listing(self._desk.diagram)

    def texts(self) -> list[Text]:
        placed = ((piece, text) for piece in self._operator.file.pieces for text in piece.figure.texts if text.string)
        return [text._replace(x=piece.x + text.x, y=piece.y + text.y) for piece, text in placed if not piece.blink]

    def locate(self, label: str) -> tuple[int, int] | None:
        """Where to put the pen for a light button, `element`, `element.port`, `giver->taker`, SLIDER or HERE."""
        spots = {piece.target: piece.spot for piece in reversed(self._operator.file.pieces)}
        return next((spots[target] for target in self._meanings(label) if target in spots), None)

    def subroutines(self) -> dict[int, str]:
        """What each page and figure of the display file draws, by its first address."""
        return self._operator.file.subroutines()

    def _meanings(self, label: str) -> list[Target]:
        diagram = self._desk.diagram
        meanings = [placed.target for placed in self._scene.buttons if placed.button.label == label]
        meanings += [TRACK] * (label == "SLIDER") + [HERE] * (label == "HERE")
        name, _, port = label.partition(".")
        if element := diagram.named(name):
            meanings.append(Target("port", element.number, port) if port else element_target(element.number))
        giver, _, taker = (diagram.named(name.strip()) for name in label.partition("->"))
        for connection in diagram.connections.values() if giver and taker else ():
            ends, count = [diagram.elements[end.port.element] for end in connection.ends], len(connection.givers)
            if giver in ends[:count] and taker in ends[count:] and giver and taker:
                meanings.append(
                    Target("branch", connection.number, ends.index(giver) if count > 1 else ends.index(taker, count))
                )
        return meanings

    def _redraw(self) -> list[list[Piece]] | None:
        if self._run_wanted and not self._bench.opening:
            (speed, seed), self._run_wanted = self._run_wanted, None
            with self._controller.acting():
                start_run(self._desk, speed, seed)
        self._scene.crowded = self._operator.file.overflowed
        layers = self._scene.redraw()
        if layers is not None:
            self._operator.light([button.lit for button in commands.push_buttons(self._desk)])
        return layers
