"""Text drawn in software: a subroutine in core for each letter, and a push jump for each character."""

import unicodedata

from console339 import words
from console339.core import Core
from console339.encodings import FIELD, WORD
from console339.font.glyphs import subroutine


class TypecaseFull(Exception):
    """No room is left for another letter. Clear the typecase and set all the text again."""


class Typecase:
    """The part of core from `start` up to `end`, into which letters are loaded as they are first used."""

    def __init__(self, core: Core, start: int, end: int) -> None:
        self.core = core
        self.start = start
        self.end = end
        self._next = start
        self._calls: dict[tuple[str, int], list[int]] = {}
        self._addresses: dict[tuple[int, ...], int] = {}

    def text(self, string: str, size: int) -> list[int]:
        """Draw from the left end of the baseline, and leave the beam at the right end."""
        calls: list[int] = []
        for character in unicodedata.normalize("NFC", string):
            calls += self._calls.get((character, size)) or self._load(character, size)
        return calls

    def clear(self) -> None:
        self._next = self.start
        self._calls.clear()
        self._addresses.clear()

    def _load(self, character: str, size: int) -> list[int]:
        shape = subroutine(character, size)
        if shape not in self._addresses:
            address = self._next
            if (address & WORD) + len(shape) > WORD + 1:
                address = (address & FIELD) + WORD + 1
            if address + len(shape) > self.end:
                raise TypecaseFull(f"no room in core for {character!r} at size {size}")
            self.core.write(address, shape)
            self._addresses[shape] = address
            self._next = address + len(shape)
        call = self._calls[character, size] = words.push_jump(self._addresses[shape])
        return call
