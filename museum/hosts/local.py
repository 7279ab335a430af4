"""QAS in this process: on the emulated clock, so that a run repeats exactly, or on a thread, so that nothing waits."""

import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from emulator.clock import MILLISECOND
from museum.hosts.host import Host
from qas_core.supervisor import Supervisor

STEP_TIME = MILLISECOND
# The window gives up the interpreter at every blit, and waits this long to get it back from a busy QAS.
_SWITCH_INTERVAL = 0.0002


class InlineHost(Host):
    """Each step is charged the same emulated time."""

    def __init__(self, supervisor: Supervisor) -> None:
        super().__init__()
        self._supervisor = supervisor
        self._time_in_hand = 0

    @property
    def busy(self) -> bool:
        return self._supervisor.busy

    def submit(self, record: bytes) -> None:
        self._supervisor.submit(record)

    def run(self, duration: int) -> list[bytes]:
        replies = []
        for _ in range(self._steps_due(duration)):
            if not self._supervisor.busy:
                break
            replies += self._step()
        return replies

    def wait(self, seconds: float) -> None:
        """All the work is done in `run`."""

    def close(self) -> None:
        self.watchers.clear()

    @contextmanager
    def look(self, wait: float = 0.02) -> Iterator[Supervisor | None]:
        yield self._supervisor

    def _steps_due(self, duration: int) -> int:
        due, self._time_in_hand = divmod(self._time_in_hand + duration, max(self.pace, STEP_TIME))
        return due

    def _step(self) -> list[bytes]:
        replies = self._supervisor.step()
        self.steps += 1
        for watch in tuple(self.watchers):
            watch(self._supervisor)
        return replies


class ThreadedHost(InlineHost):
    """Only the worker touches the supervisor, except inside `look`."""

    def __init__(self, supervisor: Supervisor) -> None:
        super().__init__(supervisor)
        sys.setswitchinterval(min(sys.getswitchinterval(), _SWITCH_INTERVAL))
        self._change = threading.Condition()
        self._commands: deque[bytes] = deque()
        self._replies: list[bytes] = []
        self._unanswered = supervisor.busy
        self._steps_allowed = 0
        self._lookers = 0
        self._working = self._closed = self._giving_way = False
        self._failure: Exception | None = None
        threading.Thread(target=self._work, name="QAS", daemon=True).start()

    @property
    def busy(self) -> bool:
        with self._change:
            return bool(self._commands or self._working or self._unanswered or self._replies)

    def submit(self, record: bytes) -> None:
        with self._change:
            self._commands.append(record)
            self._change.notify_all()

    def run(self, duration: int) -> list[bytes]:
        with self._change:
            if self._failure is not None:
                raise self._failure
            if self._unanswered or self._commands:
                self._steps_allowed = max(self._steps_allowed, self._steps_due(duration) if self.pace else 0)
                self._change.notify_all()
            replies, self._replies = self._replies, []
        return replies

    def wait(self, seconds: float) -> None:
        self._give_way(False)
        with self._change:
            self._change.wait_for(lambda: self._replies or self._failure or not self.busy, seconds)

    def close(self) -> None:
        """The worker ends after the step that it is taking."""
        super().close()
        with self._change:
            self._closed = True
            self._change.notify_all()

    @contextmanager
    def look(self, wait: float = 0.02) -> Iterator[Supervisor | None]:
        with self._change:
            self._lookers += 1
            still = self._change.wait_for(lambda: not self._working, wait)
        try:
            yield self._supervisor if still else None
        finally:
            with self._change:
                self._lookers -= 1
                self._change.notify_all()

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        self._give_way(True)
        try:
            yield
        finally:
            self._give_way(False)

    def _give_way(self, giving_way: bool) -> None:
        with self._change:
            self._giving_way = giving_way
            if self._has_work():
                self._change.notify_all()

    def _may_step(self) -> bool:
        return self._unanswered and (self._steps_allowed > 0 or not self.pace)

    def _has_work(self) -> bool:
        free = not self._lookers and not self._giving_way
        return self._closed or (free and (bool(self._commands) or self._may_step()))

    def _work(self) -> None:
        try:
            while self._take_turn():
                pass
        except Exception as failure:
            with self._change:
                self._failure = failure
                self._change.notify_all()

    def _take_turn(self) -> bool:
        """Queue the commands that have come or, if there are none, take a step."""
        with self._change:
            self._change.wait_for(self._has_work)
            if self._closed:
                return False
            commands, self._commands = self._commands, deque()
            self._working = True
            if not commands:
                self._steps_allowed = max(0, self._steps_allowed - 1)
        for command in commands:
            self._supervisor.submit(command)
        replies = [] if commands else self._step()
        with self._change:
            self._replies += replies
            self._unanswered = self._supervisor.busy
            self._working = False
            self._change.notify_all()
        return True
