"""The exhibit's name, the tabs, and the way to full screen."""

from collections.abc import Callable
from functools import partial

from museum.window import theme
from museum.window.canvas import Box, Canvas
from museum.window.layout import ONE_ROW_HEADER
from museum.window.shell import Shell

_TAB_GAP = 4
_WIDEST_TABS = 440


class Header:
    """`tabs` gives the labels, and the one that is on show."""

    def __init__(
        self,
        shell: Shell,
        name: str,
        motto: str,
        tabs: Callable[[], tuple[list[str], str]],
        show: Callable[[str], None],
    ) -> None:
        self._shell = shell
        self._name = name
        self._motto = motto
        self._tabs = tabs
        self._show = show

    def look(self) -> object:
        return self._tabs(), self._shell.full_screen

    def draw(self, canvas: Canvas) -> None:
        one_row = canvas.box.w >= ONE_ROW_HEADER
        title, tabs = (canvas.box, canvas.box) if one_row else canvas.box.rows(2, _TAB_GAP)
        corner = None
        if not self._shell.kiosk:
            corner, title = title.cut_right(theme.TARGET, theme.GAP)
        if one_row:
            tabs, title = title.cut_right(_WIDEST_TABS, theme.GAP)
        self._draw_title(canvas, title)
        self._draw_tabs(canvas, tabs)
        if corner is not None:
            self._draw_full_screen(canvas, corner)

    def _draw_title(self, canvas: Canvas, box: Box) -> None:
        name_width = canvas.width(self._name, 28) + 12
        if name_width + canvas.width(self._motto, 14) <= box.w:
            canvas.text(self._name, box.x + 2, box.y + 8, 28)
            canvas.text(self._motto, box.x + 2 + name_width, box.y + 19, 14, theme.QUIET)
        else:
            canvas.text(self._name, box.x + 2, box.y + 1, theme.TITLE)
            canvas.text(self._motto, box.x + 2, box.y + 26, 12, theme.QUIET, room=box.w)

    def _draw_tabs(self, canvas: Canvas, box: Box) -> None:
        labels, shown = self._tabs()
        widths = [canvas.width(label, theme.SMALL) for label in labels]
        padding = (box.w + _TAB_GAP - sum(widths)) / len(labels) - _TAB_GAP
        for label, width in zip(labels, widths, strict=True):
            tab, box = box.cut_left(width + padding, _TAB_GAP)
            canvas.fill(tab, theme.IVORY if label == shown else theme.KEY, theme.RADIUS)
            size = 15 if padding > 26 else theme.SMALL
            canvas.label(label, tab.inset(2), size, theme.DARK_INK if label == shown else theme.INK)
            canvas.target(tab, partial(self._show, label), label)

    def _draw_full_screen(self, canvas: Canvas, box: Box) -> None:
        x, y = box.centre
        corner, end = (4, 10) if self._shell.full_screen else (10, 4)
        for across in (-1, 1):
            for down in (-1, 1):
                bracket = ((corner, end), (corner, corner), (end, corner))
                canvas.line([(x + across * dx, y + down * dy) for dx, dy in bracket], theme.QUIET, 2)
        canvas.target(box, self._shell.toggle_full_screen, "Full screen")
