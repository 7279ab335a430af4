"""Finding the pen, and what it points at, from nothing but the light that it sees.

While its switch is down, each frame opens with a search. The tracking cross looks for the pen where it last was; if it
is not there, a faint raster sweeps the tube. Then the picture is drawn, and each hit narrows the aperture, so that the
last hit is on the nearest target. The push-down list says which target that is.
"""

import math
from collections.abc import Generator

from console339 import words
from console339.console import Console339
from console339.iots import Iot
from selma9.display.core_map import PEN_ROUTINES
from selma9.display.display_file import PEN_SWITCH, PICTURE, DisplayFile
from selma9.picture.figures import Target

Spot = tuple[int, int]
# Yields the address of a routine to run, and is sent the first dot of it that the pen saw.
_Search = Generator[int, Spot | None, Spot | None]

_TRACKING_APERTURE = 12
# A hairline is a target 64 units wide, which is 48 pixels in the usual window.
PICKING_APERTURE = 32
_RASTER_SPACING = 16
_ARM = 30
_LAST_POINT = 1023
_ARM_ROUTINE, _RASTER_ROUTINE = PEN_ROUTINES.start, PEN_ROUTINES.start + 0o20


class LightPen:
    """After a frame with the pen down, `place` and `target` say where it was and what it was nearest."""

    def __init__(self, console: Console339, file: DisplayFile) -> None:
        self.place: Spot | None = None
        self.target: Target | None = None
        self._console = console
        self._file = file
        self._search: _Search | None = None
        sweeps = [((-1) ** row * _LAST_POINT, 0, True) for row in range(1024 // _RASTER_SPACING)]
        raster = [move for sweep in sweeps for move in (sweep, (0, _RASTER_SPACING, False))][:-1]
        start = words.parameter(pen=True, intensity=0) + words.move_to(0, _RASTER_SPACING // 2)
        console.core.write(_RASTER_ROUTINE, start + words.path(raster) + words.stop())

    def switch(self, *, tracking: bool, picking: bool) -> None:
        """Say whether the next frames are to follow the pen, and whether targets are to answer it."""
        self._console.core.write(PEN_SWITCH, (words.stop() if tracking else words.nop()) + words.parameter(pen=picking))
        if not tracking:
            self.place = self.target = None

    def stopped(self) -> None:
        """The display has met a stop: the one that opens the frame, or the end of a routine that the pen never saw."""
        if self._search is None:
            self._console.pen.aperture = _TRACKING_APERTURE
            self._search = self._find()
        self._go_on(self._search, None)

    def hit(self) -> None:
        console = self._console
        dot = (console.iot(Iot.RXP), console.iot(Iot.RYP))
        if self._search:
            self._go_on(self._search, dot)
            return
        if piece := self._file.piece_under_way(console.return_addresses()):
            self.target = piece.target
        nearer = math.ceil(math.dist(dot, self.place or dot)) - 1
        console.pen.aperture = max(min(nearer, console.pen.aperture - 1), 0)
        console.iot(Iot.RES1)

    def _go_on(self, search: _Search, seen: Spot | None) -> None:
        try:
            address = search.send(seen)
        except StopIteration as found:
            self.place, self.target, self._search = found.value or self.place, None, None
            self._console.pen.aperture = PICKING_APERTURE
            address = PICTURE
        self._console.start(address)

    def _find(self) -> _Search:
        if self.place and (centre := (yield from self._centre(self.place))):
            return centre
        glimpse = yield _RASTER_ROUTINE
        return (yield from self._centre(glimpse)) if glimpse else None

    def _centre(self, near: Spot) -> _Search:
        """Each arm of the cross is drawn inwards, so it is first seen at the rim of the pen's circle of view."""
        x, y = near
        across = yield from self._middle((x - _ARM, y), (x + _ARM, y), axis=0)
        return (yield from self._middle((across[0], y - _ARM), (across[0], y + _ARM), axis=1)) if across else None

    def _middle(self, one_end: Spot, other_end: Spot, axis: int) -> _Search:
        ends = [(min(max(x, 0), _LAST_POINT), min(max(y, 0), _LAST_POINT)) for x, y in (one_end, other_end)]
        rims = []
        for start, end in (ends, ends[::-1]):
            arm = words.path([(end[0] - start[0], end[1] - start[1], True)])
            self._console.core.write(
                _ARM_ROUTINE, words.parameter(pen=True, intensity=0) + words.move_to(*start) + arm + words.stop()
            )
            rim = yield _ARM_ROUTINE
            # An arm that starts inside the circle, away from the tube's edge, shows nothing of the rim.
            if rim is None or (abs(rim[axis] - start[axis]) <= 1 and 0 < start[axis] < _LAST_POINT):
                return None
            rims.append(rim)
        return (rims[0][0] + rims[1][0]) // 2, (rims[0][1] + rims[1][1]) // 2
