"""Work that is too long for a frame, such as compiling a copy of core."""

import threading
from collections.abc import Callable, Generator
from typing import Any, Generic, TypeVar

from emulator.areas import AreaFull
from emulator.memory import CoreError
from qas_core.errors import Refusal

T = TypeVar("T")
Steps = Generator[Any, None, T]

_NOTHING = object()


class Worker(Generic[T]):
    """Keeps `result` up with the latest request. The result of an earlier one stands until then.

    Unless it is `threaded` the work is done at once, so that a run on the emulated clock repeats exactly.
    """

    def __init__(self, threaded: bool) -> None:
        self.result: T | None = None
        self.trouble = ""  # why there is no result
        self.changes = 0
        self._threaded = threaded
        self._wanted = self._done = _NOTHING
        self._thread: threading.Thread | None = None
        self._failure: Exception | None = None

    @property
    def busy(self) -> bool:
        return self._wanted != self._done

    def want(self, key: object, work: Callable[[], Steps[T]]) -> None:
        """Call this every frame. Work for another key is given up at its next yield."""
        if failure := self._failure:
            self._failure = None
            raise failure
        self._wanted = key
        if not self.busy or (self._thread and self._thread.is_alive()):
            return
        if self._threaded:
            self._thread = threading.Thread(target=self._guarded, args=(key, work()), name="machine room", daemon=True)
            self._thread.start()
        else:
            self._run(key, work())

    def give_up(self) -> None:
        self._wanted = self._done

    def forget(self) -> None:
        if self._done is not _NOTHING:
            self._finish(_NOTHING, None, "")
        self.give_up()

    def _guarded(self, key: object, steps: Steps[T]) -> None:
        try:
            self._run(key, steps)
        except Exception as failure:
            self._failure, self._done = failure, key

    def _run(self, key: object, steps: Steps[T]) -> None:
        try:
            while self._wanted == key:
                next(steps)
        except StopIteration as end:
            self._finish(key, end.value, "")
        except (Refusal, AreaFull, CoreError) as error:
            self._finish(key, None, reason(error))

    def _finish(self, key: object, result: T | None, trouble: str) -> None:
        self.result, self.trouble, self._done = result, trouble, key
        self.changes += 1


def reason(error: Exception) -> str:
    """The first thing that is wrong, as a sentence."""
    text = error.problems[0].message if isinstance(error, Refusal) and error.problems else str(error)
    return f"QAS says: {text.rstrip('.')}."
