"""A progress bar on the terminal, for work that turns out to last."""

import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from qas_core.steps import Progress

if TYPE_CHECKING:
    import rich.progress

PATIENCE = 1.0  # seconds


class ProgressBar:
    """`with ProgressBar() as watch:`, and call `watch(progress)` after each piece of work.

    Nothing shows in the first second, or where standard error is not a terminal.
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._began = clock()
        self._bar: rich.progress.Progress | None = None

    @property
    def overdue(self) -> bool:
        return self._clock() - self._began >= PATIENCE

    def __call__(self, progress: Progress) -> None:
        if self._bar is None and self.overdue and sys.stderr.isatty():
            self._bar = _started_bar(progress.text)
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=progress.percent, description=progress.text)

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.stop()


def _started_bar(text: str) -> "rich.progress.Progress":
    from rich import console, progress

    columns = (
        progress.BarColumn(20),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    bar = progress.Progress(*columns, console=console.Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task(text)
    try:
        bar.start()
    except KeyboardInterrupt:
        bar.console.show_cursor()  # a bar that is half started cannot be stopped
        raise
    return bar
