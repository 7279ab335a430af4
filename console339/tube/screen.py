"""The face of the tube. It is divided into tiles, and only a tile that is changing costs any time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from console339.console import TICK
from console339.frame import Frame
from console339.tube import phosphor
from console339.tube.blur import Blur, Tiles
from console339.tube.exposure import Exposure
from emulator.clock import MILLISECOND

BLINK_PERIOD = 500 * MILLISECOND
BLINK_LIT = 320 * MILLISECOND

_CELLS_IN_A_TILE = 3
_TICKS_TO_DARK = 90
# Tiles are worked on in batches, which stay in the host's cache.
_PIXELS_IN_A_BATCH = 100_000
# When this share of the tiles in a rectangle are struck, it is quicker to do them all.
_CROWDED = 0.4


class Tube:
    """`pixels` is the picture: `size` rows of 0xRRGGBB, from the top. It is a corner of `face`."""

    def __init__(self, size: int) -> None:
        self.size = size
        margin = max(3, round(size / 128))
        tile = self._tile = margin * _CELLS_IN_A_TILE
        self._batch = max(1, _PIXELS_IN_A_BATCH // tile**2)
        tiles = -(-size // tile)
        side = tiles * tile
        self._exposure = Exposure(size, side, margin)
        self._blur = Blur(self._exposure.energy, size, tile, margin)
        self.face = phosphor.glass(side, size)
        self.pixels = self.face[:size, :size]
        self._glass = self.face.copy()
        self._flashes = np.zeros((side, side), np.uint16)
        self._glows = np.zeros_like(self._flashes)
        self._planes: tuple[NDArray[Any], ...] = (self.face, self._glass, self._flashes, self._glows)
        self._tiled: list[NDArray[Any]] = [
            plane.reshape(tiles, tile, tiles, tile).swapaxes(1, 2) for plane in self._planes
        ]
        self._fading = np.zeros((tiles, tiles), np.bool_)
        self._frame = Frame()
        self._blinked_off = False
        self._tick = 0

    @property
    def steady(self) -> bool:
        return not self._fading.any()

    def show(self, frame: Frame, now: int) -> tuple[int, int, int, int] | None:
        """Bring the picture up to the time `now`. Gives the left, top, right and bottom of what changed."""
        ticks = min(abs(now // TICK - self._tick), _TICKS_TO_DARK)
        struck = self._expose(frame, blinked_off=now % BLINK_PERIOD >= BLINK_LIT)
        if ticks == 1 and not self.steady and not struck.any():
            return None  # afterglow alone is smooth enough at every second tick
        self._tick = now // TICK
        changing = struck | self._fading if ticks else struck
        if not changing.any():
            return None
        rows, columns = np.nonzero(changing)
        left, top, right, bottom = int(columns.min()), int(rows[0]), int(columns.max()) + 1, int(rows[-1]) + 1
        if np.count_nonzero(struck) > _CROWDED * (right - left) * (bottom - top):
            band = max(self._batch // (right - left), 1)
            for row in range(top, bottom, band):
                self._update_block(slice(row, min(row + band, bottom)), slice(left, right), ticks)
        else:
            self._update_scattered(struck, True, ticks)
            self._update_scattered(changing & ~struck, False, ticks)
        left, top, right, bottom = (min(edge * self._tile, self.size) for edge in (left, top, right, bottom))
        return left, top, right, bottom

    def rgb(self) -> NDArray[np.uint8]:
        return np.stack([self.pixels >> 16, self.pixels >> 8, self.pixels], axis=2).astype(np.uint8)

    def _expose(self, frame: Frame, blinked_off: bool) -> NDArray[np.bool_]:
        """Which tiles now get a different amount of the beam."""
        if frame is self._frame and blinked_off == self._blinked_off:
            return np.zeros_like(self._fading)
        self._frame, self._blinked_off = frame, blinked_off
        cells = self._exposure.show(frame, blinked_off)
        # A tile sees one cell beyond itself on every side, and a sample reaches one pixel into the next cell.
        cells[1:] |= cells[:-1].copy()
        cells[:, 1:] |= cells[:, :-1].copy()
        count = len(self._fading) * _CELLS_IN_A_TILE
        for _ in range(2):
            cells = np.logical_or.reduce(
                [cells[at : at + count : _CELLS_IN_A_TILE] for at in range(_CELLS_IN_A_TILE + 2)]
            ).T
        return cells

    def _update_scattered(self, chosen: NDArray[np.bool_], struck: bool, ticks: int) -> None:
        rows, columns = np.nonzero(chosen)
        for at in range(0, len(rows), self._batch):
            self._update_tiles((rows[at : at + self._batch], columns[at : at + self._batch]), struck, ticks)

    def _update_tiles(self, tiles: Tiles, struck: bool, ticks: int) -> None:
        face, glass, flashes, glows = self._tiled
        if struck:
            flashes[tiles] = flash = phosphor.flash(self._blur.of_tiles(tiles))
        else:
            flash = flashes[tiles]
        glow = glows[tiles]
        phosphor.fade(glow, flash, ticks)
        glows[tiles] = glow
        self._fading[tiles] = (glow != flash).reshape(len(glow), -1).any(axis=1)
        face[tiles] = phosphor.colour(flash, glow) + glass[tiles]

    def _update_block(self, rows: slice, columns: slice, ticks: int) -> None:
        """The same for a rectangle of tiles, which need not be gathered first."""
        tile = self._tile
        pixels = tuple(slice(each.start * tile, each.stop * tile) for each in (rows, columns))
        face, glass, flashes, glows = (plane[pixels] for plane in self._planes)
        flashes[:] = flash = phosphor.flash(self._blur.of_block(rows, columns))
        phosphor.fade(glows, flash, ticks)
        # In the middle of a movement nearly all are fading, and the others will be found when it ends.
        self._fading[rows, columns] = self._fading[rows, columns].any() or _tiles_with_any(glows != flash, tile)
        np.add(phosphor.colour(flash, glows), glass, out=face)


def _tiles_with_any(pixels: NDArray[np.bool_], tile: int) -> NDArray[np.bool_]:
    rows = len(pixels) // tile
    return np.asarray(pixels.reshape(rows, tile, -1).any(axis=1).reshape(rows, -1, tile).any(axis=2))
