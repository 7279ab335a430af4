"""What a part of the window must offer."""

from enum import Enum, auto
from typing import Protocol

from museum.window.canvas import Canvas


class Panel(Protocol):
    def look(self) -> object:
        """Any value that changes when the panel should be drawn again. Asked every frame, so it must be cheap."""

    def draw(self, canvas: Canvas) -> None:
        """Draw everything, and name the places that answer to a tap."""


class Place(Enum):
    """Where a tab's panel goes."""

    SIDE = auto()  # beside the tube
    HALF = auto()  # beside a smaller tube
    WHOLE = auto()  # in place of the tube
