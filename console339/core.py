"""The PDP-9's core, which the program and the display processor share."""

from collections.abc import Callable, Iterable

SIZE = 32 * 1024
LARGEST_WORD = 0o777777


class Core:
    """32K words of 18 bits. Whenever the program changes some, `version` rises and `on_write` is told which."""

    def __init__(self) -> None:
        self.words = [0] * SIZE
        self.version = 0
        self.on_write: Callable[[int, int], None] = lambda address, count: None

    def __len__(self) -> int:
        return SIZE

    def __getitem__(self, address: int) -> int:
        return self.read(address, 1)[0]

    def __setitem__(self, address: int, word: int) -> None:
        self.write(address, [word])

    def read(self, address: int, count: int) -> list[int]:
        _check_span(address, count)
        return self.words[address : address + count]

    def write(self, address: int, words: Iterable[int]) -> None:
        new = list(words)
        if self.read(address, len(new)) == new:
            return
        if min(new) < 0 or max(new) > LARGEST_WORD:
            raise ValueError("a word of PDP-9 core holds 0 to 777777 octal")
        self.words[address : address + len(new)] = new
        self.version += 1
        self.on_write(address, len(new))


def _check_span(address: int, count: int) -> None:
    if address < 0 or address + count > SIZE:
        raise IndexError(f"{count} words at {address:o} octal do not fit in 32K of core")
