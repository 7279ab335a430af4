"""The command exchanger: sends commands, and pairs each with its replies, which QAS gives in order."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from emulator import ebcdic
from emulator.dataphone import LineEnd

OK, FAILED, CANCELLED = "OK", "FAILED", "CANCELLED"
# Not a record: the far machine restarted, so no ending will ever come.
LOST = "LOST"


class Fault(NamedTuple):
    text: str
    elements: tuple[int, ...] = ()


@dataclass
class Reply:
    """The records so far, each split after its first word."""

    records: list[tuple[str, str]] = field(default_factory=list)
    ending: str = ""

    @property
    def ok(self) -> bool:
        return self.ending == OK

    def all(self, word: str) -> list[str]:
        return [rest for first, rest in self.records if first == word]

    def faults(self, word: str = "ERROR") -> list[Fault]:
        parts = (rest.partition(" ") for rest in self.all(word))
        return [Fault(text, element_numbers(elements)) for elements, _, text in parts]


def element_numbers(text: str) -> tuple[int, ...]:
    return tuple(int(number) for number in text.split(",") if number.isdecimal())


class Exchanger:
    """`progress` is QAS's latest word on the command under way, and `news` counts its words and endings."""

    def __init__(self, line: LineEnd) -> None:
        self.line = line
        self.on_restart: Callable[[], None] = lambda: None
        self.progress: tuple[int, str] | None = None
        self.news = 0
        self._waiting: deque[Callable[[Reply], None]] = deque()
        self._reply = Reply()
        line.on_record = self._hear
        line.on_restart = self._restart

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def send(self, command: str, then: Callable[[Reply], None] = lambda reply: None) -> None:
        self._waiting.append(then)
        self.line.send(ebcdic.encode(command))

    def _hear(self, record: bytes) -> None:
        word, _, rest = ebcdic.decode(record).partition(" ")
        if not self._waiting:
            return
        if word in (OK, FAILED, CANCELLED):
            reply, self._reply, self.progress = self._reply, Reply(), None
            reply.ending = word
            self.news += 1
            self._waiting.popleft()(reply)
        elif word == "PROGRESS":
            percent, _, text = rest.partition(" ")
            self.progress = (int(percent) if percent.isdecimal() else 0, text)
            self.news += 1
        else:
            self._reply.records.append((word, rest))

    def _restart(self) -> None:
        self.news += 1
        abandoned, self._waiting = self._waiting, deque()
        self._reply, self.progress = Reply(), None
        for then in abandoned:
            then(Reply(ending=LOST))
        self.on_restart()
