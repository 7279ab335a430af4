"""The matrix as a picture beside its outline. Pointing at either lights the other."""

from functools import partial

from emulator.grades import documented
from emulator.layout import Record
from museum.machine_room.fittings import CHOSEN, KEY_GAP, WIDE, Key, counted, draw_card, keys_below
from museum.machine_room.matrix.picture import ENTRY, Square
from museum.machine_room.matrix.runs import Runs, runs
from museum.machine_room.view import Machines, View
from museum.machine_room.worker import Worker
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas
from qas_core.structures.outline import BlockLine, IndexingLine, ValueLine

_FEWEST_SHOWN = 12
_ZOOM = 3
_LINE = 19
_CARD_HEIGHT = 66
_SIZES_HEIGHT = 50


class MatrixView(View):
    name = "Matrix"
    caption = (
        "Each entry is the rate of moving from one state to another. QAS stores no entries, only an outline that "
        "says how they repeat. Touch an entry, or a line of the outline."
    )
    source = documented("outline of TR-14 6.2; our code")

    def __init__(self, machines: Machines) -> None:
        super().__init__(machines)
        self._worker = Worker[Runs](machines.installation.threaded)
        self.entry = 0
        self._zoom = 0
        self._centre: tuple[int, int] | None = None
        self._top = 0
        self._last_listed = 0

    @property
    def runs(self) -> Runs | None:
        return self._worker.result

    @property
    def behind(self) -> bool:
        return self._worker.busy

    def look(self) -> object:
        self.machines.work_on_drawing(self._worker, runs)
        return self._worker.changes

    def leave(self) -> None:
        self._worker.give_up()

    def draw(self, canvas: Canvas, box: Box) -> None:
        matrix = self.runs
        if matrix is None:
            self.draw_nothing(canvas, box, self._worker.trouble)
            return
        if not len(matrix):
            canvas.fill(box, theme.WELL, theme.RADIUS)
            canvas.label("Nothing ever changes in this network, so its matrix has no entries.", box.inset(20))
            return
        if self.entry >= len(matrix.rows) or self._top >= len(matrix):
            self.entry = self._top = self._zoom = 0
        run, span = matrix.run_of(self.entry), min(max(matrix.size // _ZOOM**self._zoom, _FEWEST_SHOWN), matrix.size)
        keys = [
            Key("Previous run", partial(self._choose_run, matrix, (run - 1) % len(matrix))),
            Key("Next run", partial(self._choose_run, matrix, (run + 1) % len(matrix))),
            Key("Zoom out", partial(self._set_zoom, self._zoom - 1), span < matrix.size),
            Key("Zoom in", partial(self._set_zoom, self._zoom + 1), span > _FEWEST_SHOWN),
        ]
        picture, listing, card, sizes = _divide(keys_below(canvas, box, keys))
        _draw_sizes(canvas, sizes, matrix)
        self._draw_card(canvas, card, matrix, run)
        self._draw_outline(canvas, listing, matrix, run)
        canvas.fill(picture, theme.WELL, theme.RADIUS)
        # The picture stays put under a finger, and moves only to keep the chosen entry in sight.
        chosen = int(matrix.rows[self.entry]), int(matrix.columns[self.entry])
        if self._centre is None or not Square(picture, matrix, span, self._centre).shows(*chosen):
            self._centre = chosen
        square = Square(picture.inset(6), matrix, span, self._centre)
        square.draw(canvas, matrix.entries(run), self.entry)
        canvas.touch(square.box, lambda x, y: self._choose(matrix, matrix.nearest(*square.place(x, y))))

    def _set_zoom(self, zoom: int) -> None:
        self._zoom, self._centre = zoom, None

    def _choose_run(self, matrix: Runs, run: int) -> None:
        self._choose(matrix, matrix.entries(run).start)

    def _choose(self, matrix: Runs, entry: int) -> None:
        self.entry, run = entry, matrix.run_of(entry)
        if not self._top <= run <= self._last_listed:
            self._top = run

    def _scroll(self, matrix: Runs, rows: int) -> None:
        if rows < 0 or self._last_listed < len(matrix) - 1:
            self._top = min(max(self._top + rows, 0), len(matrix) - 1)

    def _draw_card(self, canvas: Canvas, box: Box, matrix: Runs, run: int) -> None:
        entries, entry = matrix.entries(run), self.entry
        heading = f"Run {run + 1:,} of {len(matrix):,}: {counted(entries.stop - entries.start, 'entry', 'entries')}"
        move = f"from state {matrix.rows[entry] + 1:,} to state {matrix.columns[entry] + 1:,}"
        words = f"The framed entry goes {move}: {matrix.change(entry)}."
        draw_card(canvas, box, f"{heading} of rate {matrix.values[entry]:.6g}", words)

    def _draw_outline(self, canvas: Canvas, box: Box, matrix: Runs, chosen: int) -> None:
        canvas.fill(box, theme.WELL, theme.RADIUS)
        title, box = box.inset(6).cut_top(22)
        canvas.text(f"The outline: {counted(matrix.line_count, 'word')}", title.x + 3, title.y + 1, 14, theme.BLUE)
        canvas.scroll(box, partial(self._scroll, matrix))
        self._top = min(self._top, _last_page(matrix, box.h))
        for run in range(self._top, len(matrix)):
            lines = matrix.lines(run, with_value=run in (self._top, chosen))[
                : int(box.h // _LINE) if run == self._top else None
            ]
            height = _height(lines)
            if height > box.h and run > self._top:
                break
            place, box = box.cut_top(height, 2)
            canvas.fill(place, CHOSEN if run == chosen else theme.CARD, 4)
            canvas.target(place, partial(self._choose_run, matrix, run), f"Run {run + 1}")
            for index, line in enumerate(lines):
                y = place.centre[1] + (index - len(lines) / 2) * _LINE + 3
                _draw_line(canvas, Box(place.x + 5, y, place.w - 8, _LINE), line, run == chosen)
            self._last_listed = run


def _divide(box: Box) -> tuple[Box, Box, Box, Box]:
    """Into the picture, the outline, the card and the sizes."""
    beside, rest = box.cut_left(min(box.h + 20, box.w - 480), KEY_GAP)
    sizes, above = (rest if box.w >= WIDE else box).cut_bottom(_SIZES_HEIGHT, KEY_GAP)
    card, above = above.cut_bottom(_CARD_HEIGHT, KEY_GAP)
    if box.w >= WIDE:
        return beside, above, card, sizes
    listing, picture = above.cut_right(216 if box.w < 640 else 262, KEY_GAP)
    return picture, listing, card, sizes


def _height(lines: list[Record]) -> float:
    return max(len(lines) * _LINE + 6, theme.TARGET)


def _last_page(matrix: Runs, room: float) -> int:
    """The first run from which all the rest are sure to fit."""
    for run in reversed(range(len(matrix))):
        room -= _height(matrix.lines(run, with_value=True)) + 2
        if room < 0:
            return min(run + 1, len(matrix) - 1)
    return 0


def _draw_line(canvas: Canvas, box: Box, line: Record, chosen: bool) -> None:
    x = box.x
    if box.w > 230:
        x += canvas.text(f"{line.address:06X}", x, box.y + 1, theme.SMALLEST, theme.QUIET, mono=True) + 7
    x += canvas.text(
        f"{line.memory.word(line.address):08X}", x, box.y, 12, theme.AMBER if chosen else theme.INK, mono=True
    )
    letter, words = _reading(line)
    canvas.text(letter, x + 11, box.y, 12, theme.GREEN, Align.CENTRE)
    canvas.text(words, x + 20, box.y, 12, room=box.right - x - 20)


def _reading(line: Record) -> tuple[str, str]:
    """The letter that TR-14 figure 6.2 gives the line, and what it says."""
    if isinstance(line, ValueLine):
        return "v", f"rate {line.value:.6g}"
    if isinstance(line, IndexingLine):
        return "i", f"{line.repeats or 256}×, {line.step} apart"
    assert isinstance(line, BlockLine)
    return "b", f"{line.first_row} to {(line.first_row + line.offset) & 0xFFFF}"


def _draw_sizes(canvas: Canvas, box: Box, matrix: Runs) -> None:
    canvas.fill(box, theme.CARD, theme.RADIUS)
    sizes = (
        ("The 1969 outline", matrix.outline_bytes, theme.AMBER),
        ("A modern sparse matrix", matrix.sparse_bytes, ENTRY),
    )
    for row, (name, size, colour) in zip(box.inset(10, 6).rows(2), sizes, strict=True):
        canvas.text(name, row.x, row.y + 3, theme.SMALL)
        width = max((row.w - 290) * size / max(matrix.outline_bytes, matrix.sparse_bytes), 2)
        canvas.fill(Box(row.x + 168, row.y + 3, width, 13), colour, 2)
        canvas.text(counted(size, "byte"), row.x + 175 + width, row.y + 3, theme.SMALL, colour)
