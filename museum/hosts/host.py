"""What the line and the machine room see of a 360, wherever it runs."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from qas_core.supervisor import Supervisor


class Host(ABC):
    """`pace` puts that many microseconds of emulated time between QAS's steps.

    Each of `watchers` is called after every step, on the thread that took it. A host that is not `local` has no core
    to look at, and ignores both.
    """

    local = True

    def __init__(self) -> None:
        self.steps = 0
        self.pace = 0
        self.watchers: list[Callable[[Supervisor], None]] = []

    @property
    @abstractmethod
    def busy(self) -> bool:
        """A command is unanswered, or its replies have not been collected."""

    @abstractmethod
    def submit(self, record: bytes) -> None: ...

    @abstractmethod
    def run(self, duration: int) -> list[bytes]:
        """Let `duration` microseconds of emulated time pass, and collect the replies, without waiting."""

    @abstractmethod
    def wait(self, seconds: float) -> None:
        """Sleep until there may be replies to collect, at most this long."""

    @abstractmethod
    def close(self) -> None: ...

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        """Meanwhile, a QAS that shares this interpreter begins no new step, until someone waits for it."""
        yield

    @contextmanager
    def look(self, wait: float = 0.02) -> Iterator[Supervisor | None]:
        """Hold QAS still between two steps. Gives None if it cannot be held within `wait` seconds."""
        yield None
