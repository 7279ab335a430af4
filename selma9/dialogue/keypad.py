"""Entering a number or a name, on the tube's own keys or at the keyboard."""

from collections.abc import Callable
from functools import partial

from console339 import keys
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import PANEL, Mode
from selma9.network.diagram import Diagram, EditError
from selma9.network.values import number_in
from selma9.paper.geometry import Box
from selma9.picture import screen
from selma9.picture.buttons import Button, Placed, grid
from selma9.picture.figures import BODY, BRIGHT, LARGE, LEFT, MEDIUM, Piece, fit, sketch, width, writing

_NUMBER_ROWS = ("789/(", "456*)", "123-", "0.e+")
_LETTER_ROWS = ("1234567890_-", "qwertyuiop/*", "asdfghjkl()+", "zxcvbnm.,?'")
_FIELD_HEIGHT = 46
_LONGEST = 120


class Keypad(Mode):
    """`accept` is given the text once the keypad has closed. If it raises EditError, the keypad opens again."""

    def __init__(
        self, desk: Desk, prompt: str, old: str, accept: Callable[[str], object], letters: bool = False
    ) -> None:
        super().__init__(desk)
        self._prompt, self._text, self._accept, self._letters = prompt, old, accept, letters
        self._untouched = True
        self._capitals = False

    def hint(self) -> str:
        return "Tap the keys or type, then tap ENTER."

    def buttons(self) -> list[Button]:
        return [
            Button("ENTER", self._enter, lit=True),
            Button("ERASE", self._erase),
            Button("123" if self._letters else "ABC", self._swap),
            *[Button("SPACE", partial(self._add, " ")), Button("CAPITAL", self._shift, lit=self._capitals)]
            * self._letters,
            self.back_button(),
        ]

    def panel_height(self) -> float:
        return _FIELD_HEIGHT + len(_NUMBER_ROWS) * (screen.TOUCH + screen.GAP)

    def panel_buttons(self, box: Box) -> list[Placed]:
        rows = _LETTER_ROWS if self._letters else _NUMBER_ROWS
        room = box._replace(right=box.right if self._letters else box.left + 622)
        placed = []
        for index, row in enumerate(rows):
            buttons = [Button(each, partial(self._add, each)) for each in (row.upper() if self._capitals else row)]
            top = box.top - _FIELD_HEIGHT - index * (screen.TOUCH + screen.GAP)
            placed += grid(buttons, room._replace(top=top), len(rows[0]), PANEL)
        return placed

    def panel(self, box: Box) -> list[Piece]:
        baseline = box.top - 32
        prompt = fit(self._prompt, BODY, 520)
        left = box.left + width(prompt, BODY) + 16
        shown = self._text
        while width(shown, LARGE) > box.right - left - 20:
            shown = "…" + shown[2:]
        end = left + width(shown, LARGE) + 2
        return [
            writing(prompt, box.left, baseline, BODY),
            writing(shown, left, baseline, LARGE, LEFT, MEDIUM if self._untouched else BRIGHT),
            sketch([[(end, baseline - 4), (end, baseline + LARGE + 2)]], BRIGHT)._replace(blink=True),
        ]

    def key(self, key: str) -> bool:
        if key == keys.RETURN and self.desk.focus is None:
            self._enter()
        elif key in (keys.BACKSPACE, keys.DELETE):
            self._erase()
        elif len(key) == 1 and key.isprintable():
            self.desk.focus = None
            self._add(key)
        else:
            return False
        return True

    def _add(self, character: str) -> None:
        """The first key replaces the old text."""
        self._text = ((self._text if not self._untouched else "") + character)[:_LONGEST]
        self._untouched = self._capitals = False

    def _erase(self) -> None:
        self._text, self._untouched = self._text[:-1], False

    def _swap(self) -> None:
        self._letters = not self._letters

    def _shift(self) -> None:
        self._capitals = not self._capitals

    def _enter(self) -> None:
        self.desk.back()
        try:
            self._accept(self._text.strip())
        except EditError:
            self._untouched = True
            self.desk.enter(self)
            raise


def edit_by_keypad(
    desk: Desk, prompt: str, old: str, edit: Callable[[Diagram, str], Diagram], letters: bool = False
) -> None:
    desk.enter(Keypad(desk, prompt, old, lambda text: desk.edit(edit(desk.diagram, text)), letters))


def ask_number(desk: Desk, prompt: str, old: str, accept: Callable[[float], object]) -> None:
    def read(text: str) -> None:
        number = number_in(text)
        if number is None or not 0 <= number < 1e15:
            raise EditError("Give a plain number, from 0 up.")
        accept(number)

    desk.enter(Keypad(desk, prompt, old, read))
