"""A modern aid: the latest records that crossed the line, as bytes and in words."""

from collections import deque
from typing import NamedTuple

from emulator import ebcdic
from emulator.clock import Clock
from emulator.dataphone.plain_words import Interpreter

TO_HOST = ">"
TO_CONSOLE = "<"
LINE_EVENT = "!"
KEPT_ENTRIES = 200
KEPT_BYTES = 256


class Entry(NamedTuple):
    """Of a long record, only the start is kept."""

    time: int
    direction: str
    data: bytes
    text: str
    words: str

    @property
    def hex(self) -> str:
        return self.data.hex(" ").upper()


class Monitor:
    def __init__(self, clock: Clock) -> None:
        self.entries: deque[Entry] = deque(maxlen=KEPT_ENTRIES)
        self.count = 0
        self.troubles = 0
        self.last_trouble: int | None = None
        self._clock = clock
        self._interpreter = Interpreter()

    def record(self, direction: str, record: bytes) -> None:
        data = record[:KEPT_BYTES]
        text = "".join(letter if letter.isprintable() else "." for letter in ebcdic.decode(data))
        self._add(Entry(self._clock.now, direction, data, text, self._interpreter.explain(text)))

    def event(self, words: str, signal: bytes = b"") -> None:
        self._add(Entry(self._clock.now, LINE_EVENT, signal[:KEPT_BYTES], "", words))

    def trouble(self, words: str, signal: bytes = b"") -> None:
        self.troubles += 1
        self.last_trouble = self._clock.now
        self.event(words, signal)

    def _add(self, entry: Entry) -> None:
        self.entries.append(entry)
        self.count += 1
