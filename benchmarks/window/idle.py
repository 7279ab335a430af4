"""The share of one core that an idle console uses, with a 30-element network: `python -m benchmarks.window.idle`."""

import time

from benchmarks.window.rig import console_with, thirty_elements, verdict
from museum.window import loop

BUDGET = 0.2
_SETTLING = 1.5
_MEASURED = 5


def main() -> None:
    with console_with(thirty_elements()) as window:
        began = time.perf_counter()
        readings: list[tuple[float, float]] = []

        def watch(_: int) -> None:
            now = time.perf_counter()
            if now - began > _SETTLING:
                readings.append((now, time.process_time()))
            window.closed = now - began > _SETTLING + _MEASURED

        window.each_frame.append(watch)
        loop.run(window)
    (first_wall, first_cpu), (last_wall, last_cpu) = readings[0], readings[-1]
    load = (last_cpu - first_cpu) / (last_wall - first_wall)
    print(f"idle: {load:.3f} of one core, which is {load / BUDGET:.2f} of the fifth allowed")
    verdict("under a fifth of one core", load < BUDGET)


if __name__ == "__main__":
    main()
