"""The machine room's frames on line-3x36, as shares of 100 ms: `python -m benchmarks.room [NETWORK.qas]`.

A visitor opens each view and presses its keys, first while QAS solves the network and then after it has.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.window_rig import console_with
from museum.window import loop
from museum.window.window import Window

BUDGET = 0.1
NETWORK = Path(__file__).parent.parent / "tests" / "cases" / "large" / "line-3x36.qas"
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


def measure(network: Path) -> dict[str, list[float]]:
    frames: dict[str, list[float]] = {}
    with console_with(network.read_text(encoding="utf-8")) as window:
        visit, doing = _visit(window), [""]

        def act(_: int) -> None:
            doing[0] = next(visit, "")
            window.closed = not doing[0]

        window.draw()
        window.each_frame.append(act)
        loop.run(window, on_frame_done=lambda seconds: frames.setdefault(doing[0], []).append(seconds))
    del frames[""]
    return frames


def main() -> None:
    frames = measure(Path(sys.argv[1]) if sys.argv[1:] else NETWORK)
    print(f"{'':18}frames  95% within  longest")
    for doing, seconds in frames.items():
        print(f"{doing:18}{len(seconds):6}{np.percentile(seconds, 95) / BUDGET:12.2f}{max(seconds) / BUDGET:9.2f}")
    longest = max(map(max, frames.values())) / BUDGET
    print(f"The longest frame took {longest:.2f} of 100 ms: target {'met' if longest < 1 else 'NOT met'}.")


if __name__ == "__main__":
    main()
