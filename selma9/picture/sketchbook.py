"""The pieces last drawn for each element and arrow, so that a drag draws again only what it changes."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from selma9.paper.geometry import Box
from selma9.picture.figures import Piece


class _Sketch(NamedTuple):
    model: object
    reach: Box | None
    pieces: Sequence[Piece]


class Sketchbook:
    def __init__(self) -> None:
        self._style: object = None
        self._window = Box(0, 0, 0, 0)
        self._last: dict[Hashable, _Sketch] = {}
        self._sketches: dict[Hashable, _Sketch] = {}

    def turn_page(self, style: object, window: Box) -> None:
        """Begin a picture. Sketches from the last one serve only if its style was the same."""
        self._last = self._sketches if style == self._style else {}
        self._style, self._window, self._sketches = style, window, {}

    def pieces(
        self, key: Hashable, model: object, draw: Callable[[], Iterable[Piece]], reach: Callable[[], Box] | None = None
    ) -> Sequence[Piece]:
        """`model` is all that the drawing depends on, but that the window's edge may cut whatever has a `reach`."""
        sketch = self._last.get(key)
        if sketch is None or sketch.model != model:
            sketch = _Sketch(model, reach() if reach else None, ())
        if sketch.reach and not self._window.encloses(sketch.reach):
            self._sketches[key] = sketch
            return list(draw()) if self._window.meets(sketch.reach) else ()
        self._sketches[key] = sketch = sketch if sketch.pieces else sketch._replace(pieces=list(draw()))
        return sketch.pieces
