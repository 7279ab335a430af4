"""The face of the tube. It is divided into tiles, and only a tile that is changing costs any time."""

from functools import reduce
from operator import iadd

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from console339.console import TICK
from console339.encodings import SCREEN
from console339.frame import Frame
from console339.tube import phosphor
from console339.tube.exposure import FULL, Exposure
from emulator.clock import MILLISECOND

BLINK_PERIOD = 500 * MILLISECOND
BLINK_LIT = 320 * MILLISECOND

# Standard deviations in raster units: the spot, and the light that the glass scatters around it.
_SPOT = 0.62
_HALO = 3.4
_HALO_SHARE = 0.2
# One blur for both takes half the time. Its halo is not quite round, which shows only on a larger tube.
_LARGEST_WITH_ONE_BLUR = 800
_CELLS_IN_A_TILE = 3
_TICKS_TO_DARK = 90
# Tiles are worked on in batches, which stay in the host's cache.
_PIXELS_IN_A_BATCH = 60_000

# Rows and columns
Tiles = tuple[NDArray[np.intp], NDArray[np.intp]]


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
        self._surroundings = sliding_window_view(self._exposure.energy, (tile + 2 * margin,) * 2)[::tile, ::tile]
        self._blurs = [(across.T.copy(), across) for across in _blurs(size, tile, margin)]
        self.face = phosphor.glass(side, size)
        self.pixels = self.face[:size, :size]
        self._tiled_pixels = self.face.reshape(tiles, tile, tiles, tile).swapaxes(1, 2)
        self._glass = self._tiled_pixels.copy()
        self._flashes = np.zeros((tiles, tiles, tile, tile), np.uint16)
        self._glows = np.zeros_like(self._flashes)
        self._fading = np.zeros((tiles, tiles), np.bool_)
        self._frame = Frame()
        self._blinked_off = False
        self._tick = 0

    @property
    def steady(self) -> bool:
        return not self._fading.any()

    def show(self, frame: Frame, now: int) -> tuple[int, int, int, int] | None:
        """Bring the picture up to the time `now`. Gives the left, top, right and bottom of what changed."""
        ticks, self._tick = min(abs(now // TICK - self._tick), _TICKS_TO_DARK), now // TICK
        struck = self._expose(frame, blinked_off=now % BLINK_PERIOD >= BLINK_LIT)
        changing = struck | self._fading if ticks else struck
        if not changing.any():
            return None
        for tiles, newly_struck in ((struck, True), (changing & ~struck, False)):
            rows, columns = np.nonzero(tiles)
            for at in range(0, len(rows), self._batch):
                self._update((rows[at : at + self._batch], columns[at : at + self._batch]), newly_struck, ticks)
        rows, columns = np.nonzero(changing)
        left, top, right, bottom = (
            min(int(edge) * self._tile, self.size) for edge in (columns.min(), rows[0], columns.max() + 1, rows[-1] + 1)
        )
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

    def _update(self, tiles: Tiles, struck: bool, ticks: int) -> None:
        if struck:
            flash = self._flashes[tiles] = self._flash(tiles)
        else:
            flash = self._flashes[tiles]
        glow = self._glows[tiles]
        glow *= phosphor.glow_left(ticks)
        glow >>= 8
        self._glows[tiles] = np.maximum(glow, flash, out=glow)
        self._fading[tiles] = (glow != flash).reshape(len(glow), -1).any(axis=1)
        flash <<= 8
        flash |= glow
        colours = phosphor.colours().take(flash, mode="wrap")
        colours += self._glass[tiles]
        self._tiled_pixels[tiles] = colours

    def _flash(self, tiles: Tiles) -> NDArray[np.uint16]:
        energy = self._surroundings[tiles]
        light: NDArray[np.float32] = reduce(iadd, (down @ _across(energy, across) for down, across in self._blurs))
        # The phosphor saturates, so crossing lines and small letters do not burn out.
        light /= light + 0.9
        light *= 400
        return light.clip(0, 255, out=light).astype(np.uint16)


def _across(energy: NDArray[np.float32], blur: NDArray[np.float32]) -> NDArray[np.float32]:
    """One product for all the tiles is quicker than one for each."""
    return (energy.reshape(-1, len(blur)) @ blur).reshape(len(energy), len(blur), -1)


def _blurs(size: int, tile: int, margin: int) -> list[NDArray[np.float32]]:
    """The light is the sum of these, each applied across and down."""
    zoom = size / SCREEN
    spot, halo = _blur(tile, margin, _SPOT * zoom), _blur(tile, margin, _HALO * zoom)
    # A line keeps its brightness as the tube grows, and so grows wider.
    gain = max(zoom, 0.52) * 2.4 / FULL
    if size <= _LARGEST_WITH_ONE_BLUR:
        return [(spot + halo * np.float32(_HALO_SHARE)) * np.float32((gain / (1 + _HALO_SHARE)) ** 0.5)]
    return [spot * np.float32(gain**0.5), halo * np.float32((gain * _HALO_SHARE) ** 0.5)]


def _blur(tile: int, margin: int, deviation: float) -> NDArray[np.float32]:
    """The matrix that spreads a row of a tile and its margins by a Gaussian, and keeps the tile's own pixels."""
    distance = np.arange(tile + 2 * margin)[:, None] - margin - np.arange(tile)
    weights = np.exp(-0.5 * (distance / deviation) ** 2)
    # Tiny weights would become subnormal numbers, on which arithmetic is very slow.
    weights[(np.abs(distance) > margin) | (weights < 1e-4)] = 0
    return np.asarray(weights / weights.sum(axis=0), np.float32)
