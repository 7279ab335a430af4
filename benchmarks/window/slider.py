"""How soon the answers follow a dragged rate, as a share of 100 ms: `python -m benchmarks.window.slider`.

The window runs in real time. Each wait is from a move of the pen to the end of the frame that shows its answers.
"""

import statistics
import time
from collections.abc import Iterator

from benchmarks.window.rig import console_with
from museum.installation import Installation
from museum.window import loop

BUDGET = 0.1
MOVES = 60
WATCHED = "expectation first"
NETWORK = """
arrival orders rate=0.8
queue first size=30
server lathe rate=1
queue second size=29
server mill rate=1
exit done
connect orders -> first -> lathe -> second -> mill -> done
"""


def tap(installation: Installation, label: str) -> None:
    installation.console.pen_down(*place_of(installation, label))
    installation.console.pen_up()
    installation.settle()


def place_of(installation: Installation, label: str) -> tuple[int, int]:
    place = installation.selma.locate(label)
    if place is None:
        raise LookupError(f"{label} is not on the tube")
    return place


def dragging(installation: Installation, waits: list[float]) -> Iterator[bool]:
    """Yields once for each frame of the window."""
    console, selma = installation.console, installation.selma
    between_frames, drawn = console.on_frame, [selma.answers[WATCHED]]

    def note_what_was_drawn() -> None:
        mean = selma.answers[WATCHED]
        if mean != drawn[-1] and any(text.string == f"mean {mean:.5g}" for text in selma.texts()):
            drawn.append(mean)
        between_frames()

    console.on_frame = note_what_was_drawn
    x, y = place_of(installation, "SLIDER")
    console.pen_down(x, y)
    yield from [True] * 10
    for move in range(MOVES):
        began = time.perf_counter()
        console.pen_move(x - 30 - 10 * abs(move % 10 - 5), y)
        while len(drawn) < move + 2:
            yield True
        waits.append(time.perf_counter() - began)


def main() -> None:
    with console_with(NETWORK) as window:
        installation = window.installation
        tap(installation, "SOLVE")
        tap(installation, "lathe")
        states = next(text.string for text in installation.selma.texts() if text.string.endswith(" states"))
        waits: list[float] = []
        frames = dragging(installation, waits)

        def frame_done(_: float) -> None:
            window.closed = not next(frames, False)

        window.draw()
        began = time.process_time()
        loop.run(window, on_frame_done=frame_done)
        work = (time.process_time() - began) / MOVES / BUDGET
    median, slow = statistics.median(waits) / BUDGET, statistics.quantiles(waits, n=20)[-1] / BUDGET
    print(f"{states}, {MOVES} moves: median {median:.2f} of 100 ms, 95th percentile {slow:.2f}")
    print(f"processor time for each move, both machines and the window: {work:.2f} of 100 ms")
    print("target met" if slow < 1 else "target missed")


if __name__ == "__main__":
    main()
