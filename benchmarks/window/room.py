"""The machine room's frames on line-3x36, as shares of 100 ms: `python -m benchmarks.window.room [NETWORK.qas]`.

A visitor opens each view and presses its keys, first while QAS solves the network and then after it has.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.processes import CASES
from benchmarks.window.rig import console_with
from museum.window import loop
from museum.window.window import Window

BUDGET = 0.1
NETWORK = CASES / "large" / "line-3x36.qas"
VISIT = {
    "Records": ["Areas", "NETWORK", "Down", "Go back", "Changed", "Changed", "Changed"],
    "Free core": ["Next free block", *["Next area"] * 7],
    "Compiler": [*["Next step"] * 12, "Last", "Step back", "Next event", "See its bytes", "Put it away", "First"],
    "Matrix": [*["Next run"] * 3, *["Zoom in"] * 3, "Previous run", "Zoom out"],
    "Iteration": ["Step", "Watch", *["Next element"] * 20],
    "Display file": [*["Step over"] * 4, "Step back", "Start again", "Watch", "Stop"],
}
_FRAMES_BETWEEN_PRESSES = 6
_PATIENCE = 60


def _press(window: Window, label: str) -> Iterator[None]:
    """A key appears when its view is ready."""
    deadline = time.monotonic() + _PATIENCE
    while label not in window.targets():
        if time.monotonic() > deadline:
            raise LookupError(f"no key {label!r} appeared")
        yield
    window.press(label)
    yield from [None] * _FRAMES_BETWEEN_PRESSES


def _visit(window: Window) -> Iterator[str]:
    """Yields once for every frame, saying what it is spent on."""
    selma = window.installation.selma
    yield from ("opening" for _ in _press(window, "Machine room"))
    selma.solve()
    for view in ("Compiler", "Matrix", "Display file", "Free core"):
        yield from ("while QAS solves" for _ in _press(window, view))
    while not selma.answers:
        yield "while QAS solves"
    for place in ("Hide tube", "Show tube"):
        for view, keys in VISIT.items():
            yield from (view for label in (view, *keys) for _ in _press(window, label))
        yield from ("moving the tube" for _ in _press(window, place))


def measure(network: Path) -> dict[str, list[tuple[float, float]]]:
    """Each frame's seconds, and those for which the window's thread had a processor."""
    frames: dict[str, list[tuple[float, float]]] = {}
    with console_with(network.read_text(encoding="utf-8")) as window:
        visit, doing = _visit(window), [""]

        def act(_: int) -> None:
            doing[0] = next(visit, "")
            window.closed = not doing[0]

        def note(seconds: float) -> None:
            used.append(time.thread_time())
            frames.setdefault(doing[0], []).append((seconds, used[-1] - used[-2]))

        window.draw()
        used = [time.thread_time()]
        window.each_frame.append(act)
        loop.run(window, on_frame_done=note)
    del frames[""]
    return frames


def main() -> None:
    frames = measure(Path(sys.argv[1]) if sys.argv[1:] else NETWORK)
    print(f"{'':18}frames  95% within  longest  most work")
    longest = 0.0
    for doing, times in frames.items():
        waits, work = np.array(times).T / BUDGET
        print(f"{doing:18}{len(waits):6}{np.percentile(waits, 95):12.2f}{waits.max():9.2f}{work.max():11.2f}")
        longest = max(longest, waits.max())
    print(f"The longest frame took {longest:.2f} of 100 ms: target {'met' if longest < 1 else 'NOT met'}.")


if __name__ == "__main__":
    main()
