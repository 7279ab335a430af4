"""The light pen: a photomultiplier that sees the dots lit under it, and nothing else."""

from dataclasses import dataclass


@dataclass(slots=True)
class Pen:
    """The program may read `down` and set `aperture`. It learns the position only from the display's registers.

    `dwell` is the number of whole frames that the quickest tap lasts.
    """

    x: int = 0
    y: int = 0
    down: bool = False
    aperture: int = 12
    dwell: int = 1

    def sees(self, x: int, y: int) -> bool:
        return self.down and (x - self.x) ** 2 + (y - self.y) ** 2 <= self.aperture**2

    def may_see(self, left: int, bottom: int, right: int, top: int) -> bool:
        """False when no point of the box is in view."""
        reach = self.aperture
        return self.down and left - reach <= self.x <= right + reach and bottom - reach <= self.y <= top + reach
