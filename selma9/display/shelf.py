"""Room in core for display subroutines that come and go."""

from collections import defaultdict
from collections.abc import Sequence

from console339.core import Core
from selma9.display.core_map import FIELD_SIZE, SUBROUTINES

_GRAIN = 8


class CoreFullError(Exception):
    pass


class Shelf:
    """Blocks are reused by size and never joined. When that wastes too much, the owner clears the shelf."""

    def __init__(self, core: Core) -> None:
        self._core = core
        self.clear()

    def clear(self) -> None:
        self._next = SUBROUTINES.start
        self._sizes: dict[int, int] = {}
        self._free: dict[int, list[int]] = defaultdict(list)

    def store(self, words: Sequence[int]) -> int:
        size = -(-len(words) // _GRAIN) * _GRAIN
        address = self._free[size].pop() if self._free[size] else self._fresh(size)
        self._sizes[address] = size
        self._core.write(address, words)
        return address

    def release(self, address: int) -> None:
        self._free[self._sizes.pop(address)].append(address)

    def _fresh(self, size: int) -> int:
        address = self._next
        if address % FIELD_SIZE + size > FIELD_SIZE:
            address += -address % FIELD_SIZE
        if size > FIELD_SIZE or address + size > SUBROUTINES.stop:
            raise CoreFullError
        self._next = address + size
        return address
