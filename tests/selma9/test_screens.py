"""What the beam lights, and what the pen can reach.

After a change to the look, run `UPDATE_GOLDEN=1 pytest tests/selma9/test_screens.py` and look at golden/.
"""

import os
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageDraw

from museum.window.layout import DEFAULT_SIZE, arrange

GOLDEN = Path(__file__).parent / "golden"
SCREENS = {
    "bare-paper": (None, ()),
    "solved": ("single-server", ("SOLVE", "cpu")),
    "keypad": ("wallace", ("cpu", "RATE")),
    "results": ("assembly", ("SOLVE", "wheels", "RESULTS")),
    "sweep": ("central-server", ("ready", "RESULTS", "PLOT", "cpu rate")),
}
_LAYOUT = arrange(DEFAULT_SIZE, None)
# 44 pixels of the usual window, in the tube's units.
FINGER = 44 * 1024 / (_LAYOUT.tube.w * _LAYOUT.scale)


def beam_picture(frame):
    picture = Image.new("L", (1024, 1024))
    pen = ImageDraw.Draw(picture)
    for line in sorted(frame.lines(), key=lambda line: line.intensity):
        ends = [round(each) for each in (line.x0, 1023 - line.y0, line.x1, 1023 - line.y1)]
        pen.line(ends, fill=80 + 25 * line.intensity)
    return picture


@pytest.mark.parametrize("name", SCREENS)
def test_a_golden_screen(visitor, name, tmp_path):
    network, taps = SCREENS[name]
    if network:
        visitor.open(network)
    visitor.tap(*taps)
    assert not visitor.spoilt_text()
    picture = beam_picture(visitor.console.frame)
    if os.environ.get("UPDATE_GOLDEN"):
        picture.save(GOLDEN / f"{name}.png", optimize=True)
    with Image.open(GOLDEN / f"{name}.png") as golden:
        changed = ImageChops.difference(picture, golden).getbbox()
    if changed:
        picture.save(tmp_path / f"{name}.png")
    assert not changed, f"the screen is now {tmp_path / name}.png. If that is right, run again with UPDATE_GOLDEN=1"


@pytest.mark.parametrize(
    ("before", "target", "outcome", "back"),
    [
        ((), "queue1", "queue1 size", "DONE"),
        ((), "arrival1->queue1", "arrival1 → queue1", "DONE"),
        ((), "POOL", "where the pool should go", "BACK"),
        ((), "METHOD", "How should QAS solve", "BACK"),
        (("server1->exit1", "DELETE"), "server1.out", "takes tasks from server1", "BACK"),
        (("server1", "RENAME", "ERASE"), "x", "serverx", "ERASE"),
    ],
)
def test_a_finger_may_land_anywhere_within_44_pixels(visitor, before, target, outcome, back):
    visitor.draw_a_queue()
    visitor.tap(*before)
    x, y = visitor.find(target)
    # A ring is so near its symbol that the room for the finger lies mostly beyond it.
    x += 14 * target.endswith(".out")
    for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        visitor.tap((x + dx * FINGER / 2, y + dy * FINGER / 2))
        assert visitor.sees(outcome), (dx, dy)
        visitor.tap(back)


def test_odd_names_stay_inside_the_tube(visitor):
    long = "x" * 40
    visitor.open_text(
        f"title {'Очередь <&> ' * 20}\nparam while = 3\n"
        f"arrival {long} rate=1/3\nqueue 7 size=while\nserver é rate=1e-9\n"
        f"exit 1\nconnect {long} -> 7 -> é\nconnect é -> 1 while 7 < while + 1\n"
    )
    for taps in (("SOLVE",), (long,), ("CONNECT",), ("BACK", "RESULTS", "PLOT"), ("ZOOM -",) * 3, ("ZOOM +",) * 6):
        visitor.tap(*taps)
        assert not visitor.spoilt_text()
    assert visitor.selma.answers and visitor.both_ends_agree()
