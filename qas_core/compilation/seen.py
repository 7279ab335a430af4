"""The states that a search has met, as a hash table of fingerprints that takes whole arrays at once."""

import numpy as np
from numpy.typing import NDArray

from qas_core.structures.rectangles import Indices

Keys = NDArray[np.uint64]

# A slot that holds 0 is empty, and the fingerprint of the state that is all zeros is 0.
_OFFSET = np.uint64(0x2545F4914F6CDD1D)
_CLAIMS = 1 << 16
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


class Seen:
    def __init__(self) -> None:
        self._count = 0
        self._claims = np.zeros(_CLAIMS, np.int32)  # settles which of several keys gets an empty slot
        self._resize(14)

    def __len__(self) -> int:
        return self._count

    def add(self, keys: Keys) -> Indices:
        """Note the keys, and give the place of one copy of each that is new."""
        if 2 * (needed := self._count + len(keys)) > len(self._slots):
            known = self._slots[self._slots != 0]
            self._resize((2 * needed).bit_length())
            self._insert(known)
        new = self._insert(keys + _OFFSET)
        self._count += len(new)
        return new

    def _resize(self, bits: int) -> None:
        self._shift = np.uint64(64 - bits)
        self._slots = np.zeros(1 << bits, np.uint64)

    def _insert(self, keys: Keys) -> Indices:
        places, slots = np.arange(len(keys)), (keys * _SPREAD >> self._shift).astype(np.int64)
        new = [places[:0]]
        while len(places):
            empty = self._slots[slots] == 0
            wanted, claimants = slots[empty], places[empty]
            self._claims[wanted % _CLAIMS] = claimants
            won = self._claims[wanted % _CLAIMS] == claimants
            self._slots[wanted[won]] = keys[claimants[won]]
            new.append(claimants[won])
            held = self._slots[slots]
            unplaced = held != keys[places]
            places, slots = places[unplaced], (slots + (held != 0))[unplaced] % len(self._slots)
        return np.concatenate(new)
