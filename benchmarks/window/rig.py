"""What the window's benchmarks share: the console as `qas console` builds it, with a network open."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from museum.exhibit.furnish import furnish
from museum.installation import Installation
from museum.window import loop
from museum.window.layout import DEFAULT_SIZE
from museum.window.window import Window

STATIONS = 14


def thirty_elements() -> str:
    """Fourteen stations in a line, between arrivals and an exit."""
    lines = ["title Thirty elements", "arrival start rate=0.6", "exit done"]
    path = ["connect start"]
    for number in range(1, STATIONS + 1):
        lines += [f"queue waiting_room{number} size=3", f"server machine{number} rate=1.{number:02}"]
        path += [f"waiting_room{number}", f"machine{number}"]
    return "\n".join([*lines, " -> ".join([*path, "done"]), ""])


def verdict(target: str, met: bool) -> None:
    print(f"Target, {target}: {'met' if met else 'NOT met'}")


@contextmanager
def console_with(network: str) -> Iterator[Window]:
    """With no display, SDL's dummy one is used, which leaves out only the copy to the screen."""
    if not loop.display_available():
        os.environ["SDL_VIDEODRIVER"] = "dummy"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "network.qas")
        path.write_text(network, encoding="utf-8")
        installation = Installation(Path(folder), threaded=True)
        try:
            window = Window(installation)
            furnish(window)
            installation.open(path)
            installation.settle()
            yield window
            if window.surface.get_size() != DEFAULT_SIZE:
                raise SystemExit(f"These figures need a screen with room for a window of {DEFAULT_SIZE}.")
        finally:
            installation.close()
