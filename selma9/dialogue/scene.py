"""Putting the whole tube together from the desk: title, palette, paper, panel, words and light buttons."""

from console339 import font
from selma9.dialogue import asking, commands
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import COMMAND_ROW, MODE_ROW, PALETTE
from selma9.dialogue.slider import Slider
from selma9.paper.geometry import Box
from selma9.picture import screen, wording
from selma9.picture.buttons import Placed, button_pieces, grid
from selma9.picture.drawing import draw_network
from selma9.picture.figures import (
    BODY,
    BRIGHT,
    LEFT,
    MEDIUM,
    NORMAL,
    RIGHT,
    SMALL,
    STRONG,
    Piece,
    Target,
    brackets,
    fit,
    fitted,
    rectangle,
    sketch,
    width,
    writing,
)
from selma9.picture.look import Look
from selma9.picture.sketchbook import Sketchbook

_ROW_LENGTH = 8
_WIDTH = screen.RIGHT_EDGE - screen.LEFT_EDGE
_PROGRESS_WIDTH = 240


class Scene:
    """`buttons` are the light buttons now on show. `pressed` is the one under the pen, and `pen` is where that is."""

    def __init__(self, desk: Desk, slider: Slider) -> None:
        self.buttons: list[Placed] = []
        self.hint = self.notice = ""
        self.pressed: Target | None = None
        self.pen: tuple[int, int] | None = None
        self.crowded = False
        self._desk, self._slider = desk, slider
        self._composed_for: tuple[object, ...] = ()
        self._drawn_for: tuple[object, ...] = ()
        self._controls: list[list[Piece]] = []
        self._drawing: list[Piece] = []
        self._book = Sketchbook()
        self._values_heard = 0

    def redraw(self) -> list[list[Piece]] | None:
        """The layers of the picture, the most needed first; or None if it is as it was."""
        desk = self._desk
        desk.solver.ask_if_free()
        moving = desk.mode.tick()
        asking.offer_plot(desk)
        if self._occasion() != self._composed_for:
            self._compose()
            self._composed_for = self._occasion()
        elif not moving:
            return None
        return [*self._controls, self._pointers(), desk.mode.marks(), self._drawing]

    def _occasion(self) -> tuple[object, ...]:
        desk, bench = self._desk, self._desk.bench
        return (
            desk.changes,
            bench.revision,
            bench.exchanger.news,
            bench.exchanger.line.connected,
            desk.solver.slow,
            self.crowded,
            desk.kiosk,
        )

    def _compose(self) -> None:
        desk, mode = self._desk, self._desk.mode
        self.hint = "A network is on its way from the 360." if desk.bench.opening else mode.hint()
        self.notice = self._notice()
        lines = self._notice_lines()
        floor = screen.FLOOR + max(len(lines) - screen.NOTICE_LINES, 0) * screen.NOTICE_LEADING
        sliding = mode.has_slider and self._slider.reading() is not None
        height = max(mode.panel_height(), screen.SLIDER_HEIGHT * sliding)
        subject = desk.camera.plan.sites.get(desk.element.number if desk.element else desk.plotted or 0)
        desk.camera.make_room(floor - screen.FLOOR + height, subject and subject.room)
        panel = Box(screen.LEFT_EDGE, floor + screen.SLIDER_HEIGHT * sliding, screen.RIGHT_EDGE, floor + height)
        has_panel = mode.panel_height() > 0
        row, types = mode.buttons(), commands.palette(desk)
        self.buttons = [
            *(mode.panel_buttons(panel) if has_panel else ()),
            *(self._slider.buttons(floor) if sliding else ()),
            *grid(row, screen.MODE_ROW, max(len(row), _ROW_LENGTH), MODE_ROW),
            *grid(types, screen.PALETTE, len(types), PALETTE, screen.PALETTE.height),
            *grid(commands.command_row(desk), screen.COMMAND_ROW, _ROW_LENGTH, COMMAND_ROW),
        ]
        self._controls = [
            [piece for each in reversed(self.buttons) for piece in button_pieces(each, each.target == self.pressed)],
            self._heading() + self._words(lines),
            self._slider.pieces(floor) if sliding else [],
            mode.panel(panel) if has_panel else [],
        ]
        self._draw(mode.look(self._usual_look()))

    def _usual_look(self) -> Look:
        desk, fresh = self._desk, self._desk.solver.fresh
        warned = (
            {number for warning in fresh.warnings for number in warning.elements}.union(fresh.stuck) if fresh else ()
        )
        chosen = frozenset([desk.selection] if desk.selection else [])
        return Look(
            desk.camera.view,
            desk.camera.window,
            desk.solver.current,
            desk.solver.looks_stale,
            chosen,
            desk.faulty.union(warned),
        )

    def _draw(self, look: Look) -> None:
        desk = self._desk
        if self._values_heard != desk.bench.mirror.values_heard:
            self._values_heard, self._book, self._drawn_for = desk.bench.mirror.values_heard, Sketchbook(), ()
        occasion = (desk.camera.plan, look)
        if occasion != self._drawn_for:
            self._drawn_for = occasion
            self._drawing = draw_network(desk.camera.plan, look, desk.catalogue, desk.bench.value_of, self._book)

    def _notice(self) -> str:
        desk = self._desk
        if desk.notice:
            return desk.notice
        if not desk.bench.exchanger.line.connected:
            go_on = "The network will come" if desk.bench.opening else "Go on drawing: QAS will catch up"
            return f"The line is down. {go_on} when it is dialled again."
        if self.crowded:
            return (
                "The PDP-9's core is full, so some of the drawing is left out. ZOOM + shows it all, a part at a time."
            )
        return "" if self._in_progress() else desk.mode.remark()

    def _in_progress(self) -> bool:
        return self._desk.solver.slow and self._desk.at_rest

    def _notice_lines(self) -> list[str]:
        lines = font.wrap(self.notice, SMALL, _WIDTH) if self.notice else []
        last = screen.MOST_NOTICE_LINES - 1
        return lines[:last] + [fit(" ".join(lines[last : last + 2]), SMALL, _WIDTH)] * (len(lines) > last)

    def _heading(self) -> list[Piece]:
        desk, answers = self._desk, self._desk.solver.current
        status = "" if not answers else "answers are old" if desk.solver.looks_stale else wording.solution(answers)
        title = desk.diagram.title or desk.diagram.file or "SELMA"
        title, size = fitted(title, _WIDTH - width(status, SMALL) - 30, BODY, SMALL)
        return [
            writing(title, screen.LEFT_EDGE, screen.TITLE_BASELINE, size, LEFT, STRONG),
            writing(status, screen.RIGHT_EDGE, screen.TITLE_BASELINE, SMALL, RIGHT),
        ]

    def _words(self, lines: list[str]) -> list[Piece]:
        left, baseline = screen.LEFT_EDGE, screen.NOTICE_BASELINE
        hint, size = fitted(self.hint, _WIDTH, BODY, SMALL)
        pieces = [writing(hint, left, screen.HINT_BASELINE, size, LEFT, BRIGHT)]
        intensity = BRIGHT if self._desk.notice else NORMAL
        pieces += (
            writing(line, left, baseline + up * screen.NOTICE_LEADING, SMALL, LEFT, intensity)
            for up, line in enumerate(reversed(lines))
        )
        if self._in_progress() and not lines:
            pieces += self._progress(
                Box(
                    left,
                    baseline + screen.NOTICE_LEADING,
                    left + _PROGRESS_WIDTH,
                    baseline + screen.NOTICE_LEADING + SMALL,
                )
            )
        return pieces

    def _progress(self, bar: Box) -> list[Piece]:
        percent, doing = self._desk.bench.exchanger.progress or (0, "waiting for QAS")
        done = bar.left + bar.width * min(percent, 100) / 100
        filling = [[(bar.left, y), (done, y)] for y in range(int(bar.bottom) + 2, int(bar.top), 2)]
        return [
            sketch([rectangle(bar)], MEDIUM),
            sketch(filling, NORMAL),
            writing(f"{percent}%", bar.right + 14, bar.bottom, SMALL),
            writing(fit(doing, SMALL, _WIDTH), bar.left, screen.NOTICE_BASELINE, SMALL),
        ]

    def _pointers(self) -> list[Piece]:
        """The tracking cross, and brackets round what the keyboard is on."""
        pieces = []
        if self.pen:
            x, y = Box(14, 14, 1009, 1009).nearest(self.pen)
            pieces.append(
                sketch([[(x - 14, y), (x + 14, y)], [(x, y - 14), (x, y + 14)]], BRIGHT)._replace(
                    about="the tracking cross"
                )
            )
        if box := self.box_of(self._desk.focus):
            pieces.append(sketch(brackets(box.grown(4), 14) + brackets(box.grown(5), 14), BRIGHT))
        return pieces

    def box_of(self, target: Target | None) -> Box | None:
        if target is None:
            return None
        if placed := self.button(target):
            return placed.box
        piece = next((piece for piece in self._drawing if piece.target == target), None)
        if piece is None:
            return None
        scale = self._desk.camera.view.scale
        wide, high = (50 * scale, 26 * scale) if target.kind == "element" else (16, 16)
        return Box(piece.spot[0] - wide, piece.spot[1] - high, piece.spot[0] + wide, piece.spot[1] + high)

    def button(self, target: Target | None) -> Placed | None:
        return next((placed for placed in self.buttons if placed.target == target), None)

    def targets(self) -> list[Target]:
        """All that the keyboard can reach, the likeliest first."""
        usable = [placed for placed in self.buttons if placed.button.enabled]
        drawn = dict.fromkeys(piece.target for piece in self._drawing if piece.target)
        own = [placed.target for placed in usable if placed.group <= MODE_ROW]
        fixed = [placed.target for placed in usable if placed.group > MODE_ROW]
        return [*drawn, *own, *fixed] if self._desk.at_rest and not self._desk.selection else [*own, *drawn, *fixed]
