"""The line monitor: each record in words, as its letters, and as its EBCDIC bytes."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from emulator.clock import MILLISECOND
from emulator.dataphone.monitor import LINE_EVENT, TO_CONSOLE, TO_HOST, Entry
from museum.installation import Installation
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas

_SIGNS = {TO_HOST: ("→", theme.AMBER), TO_CONSOLE: ("←", theme.GREEN), LINE_EVENT: ("!", theme.RED)}
# A busy line is shown a few times a second: nobody could read it faster.
_REDRAW_EVERY = 200 * MILLISECOND
_INDENT = 20
_LINE = 16
_BYTE_WIDTH = 21
_MOST_BYTE_ROWS = 4


class LineMonitor:
    """When `large`, it takes the caption's room too, and shows each byte under its letter."""

    def __init__(self, installation: Installation) -> None:
        self.large = False
        self._installation = installation
        self._newest_shown: int | None = None
        self._period = -1
        self._count = 0

    def look(self) -> object:
        period = self._installation.clock.now // _REDRAW_EVERY
        if period != self._period:
            self._period, self._count = period, self._installation.phone.monitor.count
        return self._count, id(self._installation.phone), self.large

    def draw(self, canvas: Canvas) -> None:
        canvas.fill(canvas.box, theme.WELL, theme.RADIUS)
        heading, rows = canvas.box.inset(theme.GAP).cut_top(_LINE, 4)
        skipped = self._skipped()
        canvas.text(f"On the line, {skipped} back" if skipped else "On the line", heading.x, heading.y, theme.SMALL)
        label = "Show less" if self.large else "Show more"
        canvas.text(label, heading.right, heading.y, theme.SMALL, theme.BLUE, Align.RIGHT)
        canvas.target(canvas.box.cut_top(theme.TARGET)[0] if self.large else canvas.box, self._toggle, label)
        canvas.scroll(canvas.box, self._scroll)
        entries = list(self._installation.phone.monitor.entries)
        if not entries:
            canvas.paragraph("Nothing has crossed the line yet.", rows, theme.SMALL, theme.QUIET)
        shown: list[tuple[Entry, float]] = []
        room = rows.h + 6
        for entry in _without_repeats(reversed(entries[: len(entries) - skipped])):
            height = self._height(canvas, entry, rows.w - _INDENT)
            if (room := room - height) < 0:
                break
            shown.append((entry, height))
        for entry, height in reversed(shown):
            box, rows = rows.cut_top(height)
            sign, colour = _SIGNS[entry.direction]
            canvas.text(sign, box.x, box.y, theme.SMALL, colour)
            (_draw_in_full if self.large else _draw_briefly)(canvas, entry, box.cut_left(_INDENT)[1])

    def _height(self, canvas: Canvas, entry: Entry, width: float) -> float:
        if not self.large:
            return 2 * _LINE + 3
        lines = len(canvas.wrap(entry.words, width, theme.SMALL)[:3])
        return lines * _LINE + len(_byte_rows(entry, width)) * (2 * _LINE - 3) + 10

    def _skipped(self) -> int:
        """How many of the newest entries are scrolled out of view."""
        monitor = self._installation.phone.monitor
        if self._newest_shown is None or self._newest_shown > monitor.count:
            return 0
        return min(monitor.count - self._newest_shown, max(len(monitor.entries) - 1, 0))

    def _scroll(self, rows: int) -> None:
        skipped = self._skipped() - rows
        self._newest_shown = self._installation.phone.monitor.count - skipped if skipped > 0 else None

    def _toggle(self) -> None:
        self.large, self._newest_shown = not self.large, None


def _without_repeats(entries: Iterable[Entry]) -> Iterator[Entry]:
    """A run of OKs would otherwise push the commands that they answer out of view."""
    for _, run in groupby(entries, lambda entry: (entry.direction, entry.data, entry.words)):
        entry, *repeats = run
        yield entry._replace(words=f"{entry.words} ({len(repeats) + 1} times)") if repeats else entry


def _draw_briefly(canvas: Canvas, entry: Entry, box: Box) -> None:
    canvas.text(entry.words, box.x, box.y, theme.SMALL, room=box.w)
    used = canvas.text(entry.text, box.x, box.y + _LINE, theme.SMALLEST, _SIGNS[entry.direction][1], room=box.w * 0.55)
    x = box.x + used + (theme.GAP if used else 0)
    canvas.text(entry.hex, x, box.y + _LINE, theme.SMALLEST, theme.QUIET, room=box.right - x)


def _draw_in_full(canvas: Canvas, entry: Entry, box: Box) -> None:
    y = box.y
    for line in canvas.wrap(entry.words, box.w, theme.SMALL)[:3]:
        canvas.text(line, box.x, y, theme.SMALL)
        y += _LINE
    rows = _byte_rows(entry, box.w)
    for row in rows:
        for column, index in enumerate(row):
            x = box.x + (column + 0.4) * _BYTE_WIDTH
            cut_short = row is rows[-1] and index == row[-1] < len(entry.data) - 1
            letter = "…" if cut_short else entry.text[index : index + 1]
            canvas.text(letter, x, y + 1, 12, _SIGNS[entry.direction][1], Align.CENTRE)
            if not cut_short:
                canvas.text(f"{entry.data[index]:02X}", x, y + _LINE - 1, theme.SMALLEST, theme.QUIET, Align.CENTRE)
        y += 2 * _LINE - 3


def _byte_rows(entry: Entry, width: float) -> list[range]:
    across, count = int(width // _BYTE_WIDTH), len(entry.data)
    return [range(start, min(start + across, count)) for start in range(0, count, across)][:_MOST_BYTE_ROWS]
