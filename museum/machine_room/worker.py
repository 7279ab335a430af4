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

    It changes only inside `want`, so never while a view is being drawn. Unless the worker is `threaded` the work is
    done at once, so that a run on the emulated clock repeats exactly.
    """

    def __init__(self, threaded: bool) -> None:
        self.result: T | None = None
        self.trouble = ""  # why there is no result
        self.changes = 0
        self._threaded = threaded
        self._wanted = self._done = _NOTHING
        self._thread: threading.Thread | None = None
        self._finished: tuple[object, T | None, str] | None = None

    @property
    def busy(self) -> bool:
        return self._wanted != self._done

    def want(self, key: object, work: Callable[[], Steps[T]]) -> None:
        """Call this every frame. Work for another key is given up at its next yield."""
        self._wanted = key
        if self._thread and self._thread.is_alive():
            return
        self._collect()
        if self.busy and self._threaded:
            self._thread = threading.Thread(target=self._run, args=(key, work()), name="machine room", daemon=True)
            self._thread.start()
        elif self.busy:
            self._run(key, work())
            self._collect()

    def give_up(self) -> None:
        self._wanted = self._done

    def forget(self) -> None:
        self.changes += self._done is not _NOTHING
        self.result, self.trouble, self._wanted, self._done = None, "", _NOTHING, _NOTHING

    def _collect(self) -> None:
        if self._finished:
            (self._done, self.result, self.trouble), self._finished = self._finished, None
            self.changes += 1

    def _run(self, key: object, steps: Steps[T]) -> None:
        try:
            while self._wanted == key:
                next(steps)
        except StopIteration as end:
            self._finished = key, end.value, ""
        except (Refusal, AreaFull, CoreError) as error:
            self._finished = key, None, reason(error)
        except Exception as error:
            # Looking must never cost the visitor their drawing.
            self._finished = key, None, f"The machine room itself is at fault ({error!r}): please report this network."


def reason(error: Exception) -> str:
    """The first thing that is wrong, as a sentence."""
    text = error.problems[0].message if isinstance(error, Refusal) and error.problems else str(error)
    return f"QAS says: {text.rstrip('.')}."
