"""The face of the tube. It is divided into tiles, and only a tile that is changing costs any time."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from console339.console import TICK
from console339.encodings import SCREEN
from console339.frame import Frame
from console339.strokes import BLINK
from console339.tube import phosphor
from console339.tube.exposure import FULL, Exposure
from emulator.clock import MILLISECOND

BLINK_PERIOD = 500 * MILLISECOND
BLINK_LIT = 320 * MILLISECOND

# Standard deviations in raster units: the spot, and the light that the glass scatters around it.
_SPOT = 0.62
_HALO = 3.4
_HALO_SHARE = 0.2
_CELLS_IN_A_TILE = 5
_TICKS_TO_DARK = 90
# Tiles are worked on in batches, which stay in the host's cache.
_PIXELS_IN_A_BATCH = 40_000

# Rows and columns
Tiles = tuple[NDArray[np.intp], NDArray[np.intp]]


class Tube:
    """`pixels` is the picture: `size` rows of 0xRRGGBB, from the top."""

    def __init__(self, size: int) -> None:
        self.size = size
        margin = max(3, round(size / 128))
        tile = self._tile = margin * _CELLS_IN_A_TILE
        self._batch = max(1, _PIXELS_IN_A_BATCH // tile**2)
        tiles = -(-size // tile)
        side = tiles * tile
        zoom = size / SCREEN
        self._exposure = Exposure(size, side, margin)
        self._surroundings = sliding_window_view(self._exposure.energy, (tile + 2 * margin,) * 2)[::tile, ::tile]
        # A line keeps its brightness as the tube grows, and so grows wider.
        gain = np.float32((max(zoom, 0.62) * 2.3 / FULL) ** 0.5)
        self._spot = _blur(tile, margin, _SPOT * zoom) * gain
        self._halo = _blur(tile, margin, _HALO * zoom) * gain * np.float32(_HALO_SHARE**0.5)
        self._spot_down, self._halo_down = self._spot.T.copy(), self._halo.T.copy()
        face = phosphor.glass(side, size)
        self.pixels = face[:size, :size]
        self._tiled_pixels = face.reshape(tiles, tile, tiles, tile).swapaxes(1, 2)
        self._glass = self._tiled_pixels.copy()
        self._states = np.zeros((tiles, tiles, tile, tile), np.uint16)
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
        segments = frame.segments
        cells = self._exposure.show(segments[segments[:, 4] < BLINK] if blinked_off else segments)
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
        states = self._states[tiles]
        if struck:
            states &= 0xFF
            states |= self._flash(tiles) << 8
        states = phosphor.after(ticks).take(states, mode="wrap")
        self._states[tiles] = states
        self._fading[tiles] = (states >> 8 != states & 0xFF).reshape(len(states), -1).any(axis=1)
        self._tiled_pixels[tiles] = phosphor.colours().take(states, mode="wrap") + self._glass[tiles]

    def _flash(self, tiles: Tiles) -> NDArray[np.uint16]:
        energy = self._surroundings[tiles]
        light = self._spot_down @ energy @ self._spot
        light += self._halo_down @ energy @ self._halo
        # The phosphor saturates, so crossing lines and small letters do not burn out.
        level: NDArray[np.float32] = np.minimum(light * 400 / (light + 0.9), 255)
        return level.astype(np.uint16)


def _blur(tile: int, margin: int, deviation: float) -> NDArray[np.float32]:
    """The matrix that spreads a row of a tile and its margins by a Gaussian, and keeps the tile's own pixels."""
    distance = np.arange(tile + 2 * margin)[:, None] - margin - np.arange(tile)
    weights = np.exp(-0.5 * (distance / deviation) ** 2)
    # Tiny weights would become subnormal numbers, on which arithmetic is very slow.
    weights[(np.abs(distance) > margin) | (weights < 1e-4)] = 0
    return np.asarray(weights / weights.sum(axis=0), np.float32)
