"""What every mode can do. One that leaves a method alone gets the ordinary behaviour."""

from typing import TYPE_CHECKING

from selma9.network.diagram import Point
from selma9.paper.geometry import Box
from selma9.picture.buttons import Button, Placed
from selma9.picture.figures import Piece, Target
from selma9.picture.look import Look

if TYPE_CHECKING:
    from selma9.dialogue.desk import Desk

# The groups of light buttons, in the order in which the tab key visits them.
PANEL, SLIDER, MODE_ROW, PALETTE, COMMAND_ROW = range(5)


class Drag:
    """The pen moving with its switch down."""

    wants_targets = False

    def move(self, place: Point, target: Target | None) -> None:
        raise NotImplementedError

    def drop(self) -> None:
        pass


class Mode:
    """Places are on the tube."""

    has_slider = False

    def __init__(self, desk: "Desk") -> None:
        self.desk = desk

    def hint(self) -> str:
        """The one line that says what to do next."""
        raise NotImplementedError

    def remark(self) -> str:
        """Something to read, when there is no notice."""
        return ""

    def buttons(self) -> list[Button]:
        return [self.back_button()]

    def back_button(self, label: str = "BACK") -> Button:
        return Button(label, self.desk.back)

    def panel_height(self) -> float:
        return 0

    def panel_buttons(self, box: Box) -> list[Placed]:
        return []

    def panel(self, box: Box) -> list[Piece]:
        return []

    def look(self, usual: Look) -> Look:
        return usual

    def marks(self) -> list[Piece]:
        """What it draws over the paper."""
        return []

    def first_focus(self) -> Target | None:
        """Where the keyboard starts."""
        return None

    def tap(self, place: Point, target: Target | None) -> None:
        pass

    def grab(self, place: Point, target: Target | None) -> Drag | None:
        """None lets the drag pan the paper."""
        return None

    def key(self, key: str) -> bool:
        """Whether the mode has a use of its own for the key."""
        return False

    def take_type(self, name: str) -> bool:
        """Whether the mode has a use of its own for a type from the menu."""
        return False

    def tick(self) -> bool:
        """Called each frame. Says whether its marks or panel have changed."""
        return False

    def leave(self) -> None:
        pass
