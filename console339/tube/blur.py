"""Spreading the beam's energy into a soft spot and its halo, as products with small banded matrices."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from console339.encodings import SCREEN
from console339.tube.exposure import FULL
from console339.tube.phosphor import Light

# Standard deviations in raster units: the spot, and the light that the glass scatters around it.
_SPOT = 0.62
_HALO = 3.4
_HALO_SHARE = 0.2
# One blur for both takes half the time. Its halo is not quite round, which shows only on a larger tube.
_LARGEST_WITH_ONE_BLUR = 800

# Rows and columns
Tiles = tuple[NDArray[np.intp], NDArray[np.intp]]


class Blur:
    """It watches `energy`, which has a border of `margin` pixels. The light is the sum of the arrays that it gives."""

    def __init__(self, energy: Light, size: int, tile: int, margin: int) -> None:
        self._tile, self._span = tile, tile + 2 * margin
        self._blurs = [(across.T.copy(), across) for across in _blurs(size, tile, margin)]
        self._surroundings = sliding_window_view(energy, (self._span,) * 2)[::tile, ::tile]
        self._bands = sliding_window_view(energy, self._span, axis=0)[::tile].swapaxes(1, 2)
        self._half_done = np.zeros((len(self._bands), tile, len(energy)), np.float32)
        rows = self._half_done.reshape(-1, len(energy))
        self._strips = sliding_window_view(rows, self._span, axis=1)[:, ::tile].swapaxes(0, 1)

    def of_tiles(self, tiles: Tiles) -> Iterator[Light]:
        energy = self._surroundings[tiles]
        for down, across in self._blurs:
            yield ((down @ energy).reshape(-1, self._span) @ across).reshape(-1, self._tile, self._tile)

    def of_block(self, rows: slice, columns: slice) -> Iterator[Light]:
        """A rectangle of tiles, as one picture."""
        tile = self._tile
        energy = self._bands[rows, :, columns.start * tile : (columns.stop - 1) * tile + self._span]
        bands, _, width = energy.shape
        strips = self._strips[: columns.stop - columns.start, : bands * tile]
        for down, across in self._blurs:
            np.matmul(down, energy, out=self._half_done[:bands, :, :width])
            light = np.empty((bands * tile, len(strips), tile), np.float32)
            np.matmul(strips, across, out=light.swapaxes(0, 1))
            yield light.reshape(len(light), -1)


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
