"""`qas console` in a process of its own, on an X server of its own, worked by mouse and keyboard."""

import os
import select
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab, features

from museum.exhibit.furnish import furnish
from tests.museum.window.hands import on_tube, window_on

SCREEN = (1440, 900)
# Only a hang takes this long, even on a busy machine.
PATIENCE = 90

pytestmark = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool") and features.check("xcb")),
    reason="needs Xvfb, xdotool, and a Pillow that can read an X screen",
)


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


@pytest.fixture
def display():
    """Xvfb picks a free number, and writes it when it is ready."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "{}x{}x24".format(*SCREEN), "-nolisten", "tcp"]
    with running(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert select.select([server.stdout], [], [], PATIENCE)[0], "Xvfb did not start"
        yield f":{int(server.stdout.readline())}"


class Desk:
    """`twin` is the same window drawn off screen, which knows where things are."""

    def __init__(self, environment, console):
        self.environment, self.console = environment, console
        self.twin = window_on()
        furnish(self.twin)
        self.twin.draw()
        self.corner = (np.array(SCREEN) - (1280, 800)) // 2

    def xdotool(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True, timeout=PATIENCE)

    def click(self, pixel):
        self.xdotool("mousemove", *(self.corner + pixel), "click", 1)

    def wait_for(self, what, rect, holds):
        deadline = time.monotonic() + PATIENCE
        while (picture := self.look_at(rect.move(*self.corner.tolist()))) is None or not holds(picture):
            assert self.console.poll() is None, self.console.stderr.read()
            assert time.monotonic() < deadline, f"never saw {what}"
            time.sleep(0.2)

    def look_at(self, box):
        """None while the server is resetting."""
        with suppress(OSError):
            return np.array(ImageGrab.grab((*box.topleft, *box.bottomright), xdisplay=self.environment["DISPLAY"]), int)

    def wait_for_lamp(self, label, lit):
        def as_wanted(picture):
            red, _, blue = picture.mean(axis=(0, 1))
            return red - blue > 50 if lit else red > 80 and red - blue < 30

        self.wait_for(f"{label} {'lit' if lit else 'unlit'}", self.twin.scene.place_of(label), as_wanted)


def test_the_real_window(display, tmp_path):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("SDL_", "WAYLAND"))}
    environment |= dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), str(tmp_path))
    environment |= {"DISPLAY": display, "PYTHONPATH": str(Path(__file__).parents[3])}
    command = [sys.executable, "-m", "museum", "console", "single-server"]
    with running(command, env=environment, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as console:
        desk = Desk(environment, console)
        twin = desk.twin
        server = twin.scene.tube.rect.inflate(-700, -700)
        server.center = on_tube(twin, "cpu")
        desk.wait_for("the server on the tube", server, lambda picture: (picture[..., 2] > 150).sum() > 50)
        desk.wait_for_lamp("RUN", lit=False)

        desk.click(on_tube(twin, "RUN"))
        desk.wait_for_lamp("RUN", lit=True)
        desk.click(twin.find("RUN"))
        desk.wait_for_lamp("RUN", lit=False)

        # The console is the server's only client, so the server resets as the window is replaced.
        desk.xdotool("key", "F11")
        twin.resize(SCREEN)
        desk.corner = np.zeros(2, int)
        desk.wait_for_lamp("AUTO", lit=True)
        desk.click(twin.find("1969"))
        desk.wait_for_lamp("1969", lit=True)

        desk.xdotool("key", "ctrl+q")
        assert console.wait(PATIENCE) == 0
        assert "Traceback" not in console.stderr.read()
