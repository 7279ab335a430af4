"""The window's longest wait while line-3x36 solves, as a share of 100 ms: `python -m benchmarks.window.stalls`."""

import time

import numpy as np

from benchmarks.processes import CASES
from benchmarks.window.rig import console_with, verdict
from museum.window import loop
from museum.window.parts.activity import activity

BUDGET = 0.1
NETWORK = CASES / "large" / "line-3x36.qas"
_SOLVE_AT_FRAME = 10


def measure(name: str, cancel: bool) -> bool:
    """CANCEL is pressed as soon as some progress is on show."""
    with console_with(NETWORK.read_text(encoding="utf-8")) as window:
        selma, monitor = window.installation.selma, window.installation.phone.monitor
        starts: list[tuple[float, float]] = []
        reports: set[int] = set()
        cancelled: list[float] = []

        def act(_: int) -> None:
            starts.append((time.perf_counter(), time.process_time()))
            if (percent := activity(monitor).percent) is not None:
                reports.add(percent)
            if len(starts) == _SOLVE_AT_FRAME:
                window.press("SOLVE")
            elif len(starts) > 2 * _SOLVE_AT_FRAME and not selma.waiting:
                window.closed = True
            elif cancel and reports and not cancelled:
                cancelled.append(starts[-1][0])
                window.press("CANCEL")

        window.draw()
        window.each_frame.append(act)
        loop.run(window)
        wait, work = np.diff(starts[1:], axis=0).max(axis=0) / BUDGET
        answers = len(selma.answers)
    print(f"{name}: longest wait {wait:.2f} of 100 ms ({work:.2f} in processor time)")
    print(f"  {len(starts)} frames, {len(reports)} reports of progress, {answers} answers")
    if cancelled:
        print(f"  CANCEL took {(starts[-1][0] - cancelled[0]) / BUDGET:.1f} x 100 ms")
    return bool(wait < 1 and reports and (answers == 0) == cancel)


def main() -> None:
    met = [measure("solving", cancel=False), measure("cancelling", cancel=True)]
    verdict("no stall of 100 ms, progress shown, and CANCEL works", all(met))


if __name__ == "__main__":
    main()
