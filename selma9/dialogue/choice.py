"""A list of light buttons to choose from, a page at a time."""

import math
from collections.abc import Callable

from console339 import keys
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import PANEL, Mode
from selma9.paper.geometry import Box
from selma9.picture import screen
from selma9.picture.buttons import Button, Placed, grid
from selma9.picture.figures import Target

_ROWS = 4


class Choice(Mode):
    """`items` and `extras` are called at each redraw, so the list can follow what QAS sends."""

    def __init__(
        self,
        desk: Desk,
        hint: str,
        items: Callable[[], list[Button]],
        columns: int = 3,
        extras: Callable[[], list[Button]] = list,
    ) -> None:
        super().__init__(desk)
        self._hint, self._items, self._columns, self._extras = hint, items, columns, extras
        self._page = 0

    def hint(self) -> str:
        return self._hint

    def buttons(self) -> list[Button]:
        pages = self._pages()
        turn = Button("NEXT", self._turn, f"{self._page + 1} of {pages}", keys.PAGE_DOWN)
        return [*self._extras(), *[turn] * (pages > 1), self.back_button()]

    def panel_height(self) -> float:
        rows = min(math.ceil(len(self._items()) / self._columns), _ROWS)
        return rows * (screen.TOUCH + screen.GAP) + screen.GAP

    def panel_buttons(self, box: Box) -> list[Placed]:
        first = self._page % self._pages() * _ROWS * self._columns
        page = self._items()[first : first + _ROWS * self._columns]
        return grid(page, box._replace(top=box.top - screen.GAP), self._columns, PANEL)

    def first_focus(self) -> Target | None:
        return next((Target("button", PANEL, item.label) for item in self._items() if item.enabled), None)

    def _pages(self) -> int:
        return max(math.ceil(len(self._items()) / (_ROWS * self._columns)), 1)

    def _turn(self) -> None:
        self._page = (self._page + 1) % self._pages()
