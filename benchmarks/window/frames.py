"""Frame times at 1280x800 with a 30-element network, as a share of 16 ms: `python -m benchmarks.window.frames`."""

import math
import time
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from benchmarks.window.rig import console_with, thirty_elements, verdict
from console339 import keys
from museum.window import loop
from museum.window.window import Window

BUDGET = 0.016
FRAMES = 300

# Each acts once a frame.
Script = Callable[[Window], Iterator[None]]


def _wait(frames: int) -> Iterator[None]:
    for _ in range(frames):
        yield


def _place(window: Window, label: str) -> tuple[float, float]:
    place = window.installation.selma.locate(label)
    if place is None:
        raise LookupError(f"{label} is not on the tube")
    return place


def _tap(window: Window, label: str) -> Iterator[None]:
    window.console.pen_down(*_place(window, label))
    window.console.pen_up()
    yield from _wait(10)


def _circle(window: Window, x: float, y: float) -> Iterator[None]:
    window.console.pen_down(x, y)
    for frame in range(FRAMES):
        yield
        window.console.pen_move(x + 90 * math.sin(frame / 20), y + 90 * (math.cos(frame / 20) - 1))


def resting(window: Window) -> Iterator[None]:
    yield from _wait(FRAMES)


def dragging(window: Window) -> Iterator[None]:
    yield from _circle(window, *_place(window, "machine7"))


def panning(window: Window) -> Iterator[None]:
    yield from _tap(window, "PAN")
    yield from _circle(window, 512, 600)


def zooming(window: Window) -> Iterator[None]:
    """Three clicks of the wheel a second."""
    for click in range(FRAMES // 20):
        window.console.type_key(keys.ZOOM_IN if click % 4 < 2 else keys.ZOOM_OUT)
        yield from _wait(20)


def running(window: Window) -> Iterator[None]:
    yield from _tap(window, "RUN")
    yield from _wait(FRAMES // 2)
    for _ in range(2):
        yield from _tap(window, "FASTER")
    yield from _wait(FRAMES)


def measure(script: Script) -> NDArray[np.float64]:
    """For each frame of the real main loop, the seconds that it took, and the processor time in them."""
    with console_with(thirty_elements()) as window:
        actions = script(window)
        readings: list[tuple[float, float]] = []

        def act(_: int) -> None:
            window.closed = next(actions, "ended") == "ended"

        window.draw()
        window.each_frame.append(act)
        loop.run(window, on_frame_done=lambda seconds: readings.append((seconds, time.thread_time())))
    taken, used = np.transpose(readings)
    return np.array([taken[1:], np.diff(used)])


def main() -> None:
    print(f"{'of 16 ms':10}{'median':>8}{'95%':>8}{'worst':>8}{'95% in processor time':>24}{'frames':>8}")
    met = True
    for script in (resting, dragging, panning, zooming, running):
        taken, used = measure(script) / BUDGET
        median, most, worst = np.percentile(taken, [50, 95, 100])
        print(f"{script.__name__:10}{median:8.2f}{most:8.2f}{worst:8.2f}{np.percentile(used, 95):24.2f}{len(taken):8}")
        met &= most < 1
    verdict("95% of frames under 16 ms", met)


if __name__ == "__main__":
    main()
