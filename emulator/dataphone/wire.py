"""Two 201A data sets and the call between them: 2000 bits a second, one way at a time, and not always faithfully."""

import math
import random
from collections.abc import Callable
from typing import Protocol

from emulator.clock import MILLISECOND, SECOND, Clock

BITS_A_SECOND = 2000
TURN_ROUND = 150 * MILLISECOND
NOISE_LEVELS = (0.0, 0.0003, 0.001, 0.004)
MAX_NOISE = 0.01
_SHARE_DROPPED = 0.25


class Station(Protocol):
    def speak(self) -> bytes:
        """The line has turned round: give the bytes to send."""

    def hear(self, signal: bytes) -> None:
        """A transmission from the other station has ended."""

    def line_free(self) -> None:
        """Neither station is sending."""


class Wire:
    """Carries one transmission at a time. `noise` is the chance that any one bit is flipped or dropped."""

    def __init__(self, clock: Clock, no_delay: bool, seed: int) -> None:
        self.clock = clock
        self.no_delay = no_delay
        self.noise = 0.0
        self.connected = True
        self.speaker: Station | None = None
        self._stations: list[Station] = []
        self._last_spoke: dict[Station, int] = {}
        self._chance = random.Random(seed)
        self._call = 0

    def attach(self, station: Station) -> None:
        self._stations.append(station)

    def seize(self, station: Station) -> None:
        """Raise this station's carrier if the line is free. If not, the station is told when it is."""
        if self.connected and self.speaker is None:
            self.speaker = station
            self._after(TURN_ROUND, lambda: self._transmit(station))

    def spoke_within(self, station: Station, duration: int) -> bool:
        return self.speaker is station or self.clock.now - self._last_spoke.get(station, -duration) < duration

    def hang_up(self) -> None:
        """Whatever is on its way is lost."""
        if self.speaker is not None:
            self._last_spoke[self.speaker] = self.clock.now
        self.connected = False
        self.speaker = None
        self._call += 1

    def dial(self) -> None:
        self.connected = True
        for station in self._stations:
            station.line_free()

    def _after(self, delay: int, action: Callable[[], None]) -> None:
        call = self._call

        def unless_hung_up() -> None:
            if call == self._call:
                action()

        self.clock.after(0 if self.no_delay else delay, unless_hung_up)

    def _transmit(self, station: Station) -> None:
        signal = station.speak()
        self._after(len(signal) * 8 * SECOND // BITS_A_SECOND, lambda: self._deliver(station, signal))

    def _deliver(self, station: Station, signal: bytes) -> None:
        self.speaker = None
        self._last_spoke[station] = self.clock.now
        listener = next(other for other in self._stations if other is not station)
        listener.hear(garble(signal, self.noise, self._chance))
        listener.line_free()
        station.line_free()


def garble(signal: bytes, noise: float, chance: random.Random) -> bytes:
    """Flip some bits and drop others. Bits go low first, so a dropped one shifts all that follow; an idle line is 1."""
    if noise <= 0:
        return signal
    bits, length = int.from_bytes(signal, "little"), 8 * len(signal)
    place = -1
    while (place := place + 1 + int(math.log(1 - chance.random()) / math.log1p(-noise))) < length:
        if chance.random() < _SHARE_DROPPED:
            bits = bits & ((1 << place) - 1) | (bits >> (place + 1)) << place | 1 << (length - 1)
        else:
            bits ^= 1 << place
    return bits.to_bytes(len(signal), "little")
