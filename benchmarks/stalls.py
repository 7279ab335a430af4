"""The window's longest wait while line-3x36 solves, as a share of 100 ms: `python -m benchmarks.stalls`."""

import time
from itertools import pairwise
from pathlib import Path

from benchmarks.window_rig import console_with
from museum.window import loop

BUDGET = 0.1
NETWORK = Path(__file__).parent.parent / "tests" / "cases" / "large" / "line-3x36.qas"
_SOLVE_AT_FRAME = 10


def measure(cancel_after: float | None) -> str:
    with console_with(NETWORK.read_text(encoding="utf-8")) as window:
        selma = window.installation.selma
        starts: list[float] = []
        cancelled: list[float] = []

        def act(_: int) -> None:
            starts.append(time.perf_counter())
            if len(starts) == _SOLVE_AT_FRAME:
                window.press("SOLVE")
            elif len(starts) > 2 * _SOLVE_AT_FRAME and not selma.waiting:
                window.closed = True
            elif cancel_after is not None and not cancelled and starts[-1] - starts[0] > cancel_after:
                cancelled.append(starts[-1])
                window.press("CANCEL")

        window.draw()
        window.each_frame.append(act)
        loop.run(window)
        longest = max(later - earlier for earlier, later in pairwise(starts))
        if cancelled:
            outcome = f"CANCEL took {(starts[-1] - cancelled[0]) / BUDGET:.1f} x 100 ms and left"
        else:
            outcome = f"{len(starts)} frames, ending with"
        return f"longest wait {longest / BUDGET:.2f} of 100 ms; {outcome} {len(selma.answers)} answers"


def main() -> None:
    print("solving:   ", measure(None))
    print("cancelling:", measure(0.5))


if __name__ == "__main__":
    main()
