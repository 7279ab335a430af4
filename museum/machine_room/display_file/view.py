"""The display file beside the picture that it makes. It is stepped on a copy, so the tube goes on as it was."""

from functools import partial

from console339.encodings import SCREEN
from console339.frame import Line
from emulator.clock import SECOND
from emulator.grades import reconstructed
from museum.machine_room.display_file.beam import beam_cross, draw_frame, draw_registers
from museum.machine_room.display_file.traced import Traced, traced
from museum.machine_room.fittings import CHOSEN, KEY_GAP, WIDE, Key, keys_below
from museum.machine_room.view import Machines, View
from museum.machine_room.worker import Worker
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas

_BETWEEN_COPIES = SECOND
_BETWEEN_PICTURES = SECOND // 3 + 1
_PICTURES_IN_A_PLAY = 60
_REGISTERS_HEIGHT = 116
_INDENT = 10
_DOES = {
    **dict.fromkeys(("DRAW", "SDRAW"), "draws a line"),
    **dict.fromkeys(("MOVE", "SMOVE"), "moves, unlit"),
    **dict.fromkeys(("VEC", "SVEC", "VECON"), "lines follow"),
    **dict.fromkeys(("LPON", "LPOF"), "sets the pen"),
    **dict.fromkeys(("BKON", "BKOF"), "sets blinking"),
    "POINT": "a place follows",
    "XY": "places the beam",
    "INT": "sets the brightness",
    "POP": "returns",
    "JUMP": "goes on elsewhere",
    "NOP": "does nothing",
    "STOP": "waits for SELMA",
}


class DisplayFileView(View):
    name = "Display file"
    caption = (
        "The tube holds no picture. The 339 redraws it many times a second, by running this program. Touch a line on "
        "the tube to find its instruction, or an instruction to see its line."
    )
    source = reconstructed("SELMA's display file is ours; the instructions are DEC's")

    def __init__(self, machines: Machines) -> None:
        super().__init__(machines)
        self.on_tube = self._point
        self.index = 0
        self._worker = Worker[Traced](machines.installation.threaded)
        self._version: int | None = None
        self._work = partial(traced, [], (), {})
        self._pointed: tuple[float, float] | None = None
        self._studying = self._playing = False  # while the visitor studies a frame, no newer one takes its place
        self._due = self._top = 0
        self._rows = 1

    @property
    def frame(self) -> Traced | None:
        return self._worker.result

    def look(self) -> object:
        now = self.machines.installation.clock.now
        if self._version is None or (not self._studying and now >= self._due):
            self._due = now + _BETWEEN_COPIES
            self._copy()
        self._worker.want(self._version, self._work)
        if (frame := self.frame) and frame.steps:
            self.index = min(self.index, len(frame.steps) - 1)
            if self._pointed and not self._worker.busy:
                found, self._pointed = frame.nearest(*self._pointed), None
                self._go(found or 0)
            if self._playing and now >= self._due:
                self._due = now + _BETWEEN_PICTURES
                self._go(min(self.index + 1 + len(frame.steps) // _PICTURES_IN_A_PLAY, len(frame.steps) - 1))
                self._playing = self.index < len(frame.steps) - 1
        return self._worker.changes, self.index, self._playing

    def note(self) -> str:
        return "Stepped on a copy"

    def leave(self) -> None:
        self._start_again()

    def marks(self) -> list[Line]:
        frame = self.frame
        if frame is None or not self._studying or self.index >= len(frame.steps):
            return []
        return [*([] if self._playing else frame.lines_of(self.index)), *beam_cross(frame.steps[self.index])]

    def draw(self, canvas: Canvas, box: Box) -> None:
        frame = self.frame
        if frame is None or not frame.steps:
            canvas.fill(box, theme.WELL, theme.RADIUS)
            canvas.label("Copying the display file…" if frame is None else "The display is stopped.", box)
            return
        box = keys_below(canvas, box, self._keys(frame))
        where, box = box.cut_top(30, KEY_GAP)
        canvas.fill(where, theme.CARD, theme.RADIUS)
        count = f"step {self.index + 1:,} of {len(frame.steps):,}"
        taken = canvas.text(count, where.right - 10, where.y + 9, 12, theme.QUIET, Align.RIGHT)
        path = " › ".join(["the top list", *frame.path(self.index)])
        canvas.text(path, where.x + 10, where.y + 8, 14, theme.BLUE, room=where.w - taken - 30)
        if box.w >= WIDE:
            tube, box = box.cut_left(min(box.h, box.w - 400), KEY_GAP)
            registers, listing = box.cut_bottom(_REGISTERS_HEIGHT, KEY_GAP)
        else:
            side, listing = box.cut_right(min(box.h - _REGISTERS_HEIGHT - KEY_GAP, box.w * 0.52), KEY_GAP)
            tube, registers = side.cut_top(side.w, KEY_GAP)
        tube = tube._replace(h=tube.w)
        draw_frame(canvas, tube, frame, self.index)
        canvas.touch(tube, partial(self._point_in_picture, frame, tube))
        draw_registers(canvas, registers, frame.steps[self.index])
        self._draw_listing(canvas, listing, frame)

    def _copy(self) -> None:
        installation = self.machines.installation
        core = installation.console.core
        if core.version != self._version:
            self._version = core.version
            first_state = installation.console.refresh.first_state
            self._work = partial(traced, core.words.copy(), first_state, installation.selma.subroutines())

    def _point(self, x: float, y: float) -> None:
        self._copy()
        self._pointed, self._studying = (x, y), True

    def _point_in_picture(self, frame: Traced, picture: Box, x: float, y: float) -> None:
        self._go(frame.nearest((x - picture.x) * SCREEN / picture.w, (picture.bottom - y) * SCREEN / picture.h) or 0)

    def _go(self, index: int) -> None:
        self.index, self._studying, self._playing = index, True, False
        if not self._top <= index < self._top + self._rows - 1:
            self._top = max(index - self._rows // 3, 0)

    def _start_again(self) -> None:
        self.index = self._top = self._due = 0
        self._studying = self._playing = False

    def _toggle_play(self) -> None:
        self._playing, self._studying, self._due = not self._playing, True, 0

    def _scroll(self, rows: int) -> None:
        self._top, self._studying = self._top + rows, True

    def _keys(self, frame: Traced) -> list[Key]:
        index, last, caller = self.index, len(frame.steps) - 1, frame.caller_of(self.index)
        return [
            Key("Start again", self._start_again, self._studying),
            Key("Step back", partial(self._go, index - 1), index > 0),
            Key("Step", partial(self._go, index + 1), index < last, on=True),
            Key("Step over", partial(self._go, min(frame.last_of(index) + 1, last)), index < last),
            Key("To the caller", partial(self._go, caller or 0), caller is not None),
            Key("Stop" if self._playing else "Watch", self._toggle_play, index < last),
        ]

    def _draw_listing(self, canvas: Canvas, box: Box, frame: Traced) -> None:
        canvas.scroll(box, self._scroll)
        self._rows = max(int((box.h + 2) // (theme.TARGET + 2)), 1)
        self._top = max(min(self._top, len(frame.steps) - self._rows), 0)
        for index, place in zip(range(self._top, len(frame.steps)), box.rows(self._rows, 2), strict=False):
            step, chosen = frame.steps[index], index == self.index
            canvas.fill(place, CHOSEN if chosen else theme.CARD, 4)
            canvas.target(place, partial(self._go, index), f"Step {index + 1}")
            x, y = place.x + 8 + _INDENT * min(step.depth, 4), place.centre[1]
            canvas.text(step.text, x, y - 17, 14, theme.AMBER if chosen else theme.INK, room=place.right - x - 4)
            octal = f"{step.address:05o}: {' '.join(f'{word:04o}' for word in step.words)}"
            x += canvas.text(octal, x, y + 4, theme.SMALLEST, theme.QUIET, mono=True) + 8
            does = frame.called(index) or _DOES.get(step.text.partition(" ")[0], "")
            canvas.text(does, x, y + 3, 12, theme.BLUE, room=place.right - x - 4)
