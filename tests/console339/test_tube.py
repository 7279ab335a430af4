"""The picture on the tube's face."""

import random
from itertools import pairwise

import numpy as np
import pytest

from console339.console import TICK
from console339.frame import Frame, pack
from console339.tube import Tube
from tests.console339.rig import go_to, run

SECOND = 1_000_000


def line(intensity=7, before=""):
    """Across the middle of the screen."""
    return run(f"{before} 001{intensity} {go_to(200, 511)} 1121 4000 5130").frame


def light(tube):
    """Red, green and blue above those of the unlit glass."""
    return tube.rgb().astype(int) - Tube(tube.size).rgb()


def exposed(frame, size=256):
    tube = Tube(size)
    tube.show(frame, 0)
    return tube


def brightest(tube):
    pixels = light(tube).reshape(-1, 3)
    return pixels[pixels.sum(axis=1).argmax()]


def test_the_origin_is_at_the_lower_left():
    picture = light(exposed(run("0017 1101 4200 5400").frame)).sum(axis=2)
    row, column = np.unravel_index(picture.argmax(), picture.shape)
    assert (column, row) == pytest.approx((768 / 4, 256 - 128 / 4), abs=1)


def test_each_of_the_eight_intensities_is_brighter_than_the_last():
    levels = [0, *(brightest(exposed(line(intensity), 768)).sum() for intensity in range(8))]
    assert all(dimmer < brighter for dimmer, brighter in pairwise(levels))


def test_the_flash_is_blue_and_the_afterglow_yellow_and_it_fades_to_nothing():
    tube = exposed(line(5))
    red, green, blue = brightest(tube)
    assert blue > green > red
    tube.show(Frame(), TICK)
    red, green, blue = first = brightest(tube)
    assert min(red, green) > 3 * blue
    tube.show(Frame(), TICK + SECOND * 4 // 10)
    assert 0 < brightest(tube)[1] < first[1] / 6
    tube.show(Frame(), 3 * SECOND)
    assert tube.steady
    assert not light(tube).any()


@pytest.mark.parametrize("size", [275, 768, 1041, 2100])
def test_a_line_is_sharp_with_a_soft_edge_at_any_size(size):
    across = light(exposed(line(), size))[:, size // 2, 1]
    assert across.max() > 150
    core, glow = (across > across.max() / 2).sum(), (across > 2).sum()
    assert core <= max(2, 4 * size / 1024)
    assert glow >= core + 2


def test_blinking_is_twice_a_second():
    frame, tube = line(before="6302"), Tube(64)
    lit = []
    for count in range(121):
        tube.show(frame, count * (TICK + 1))
        lit.append(tube.rgb()[:, 32, 2].max() > 100)
    assert sum(now and not before for before, now in pairwise(lit)) == 4


def test_a_steady_picture_costs_no_drawing():
    frame = line()
    assert exposed(frame).show(frame, 7 * TICK) is None


def test_changing_a_picture_bit_by_bit_gives_the_same_pixels_as_drawing_it_afresh():
    rng = random.Random(1)

    def piece():
        dx, dy = rng.randrange(1, 200), rng.randrange(-90, 90)
        stroke = (0, 0, dx, dy, 1, max(dx, abs(dy)), rng.choice([0, 0, 1]), rng.randrange(16))
        return pack([stroke]), rng.randrange(1100), rng.randrange(200, 1100)

    pieces, tube, now = [piece() for _ in range(30)], Tube(300), 0
    for _ in range(25):
        pieces = rng.sample(pieces, 27) + [piece() for _ in range(3)]
        now += 3 * SECOND + rng.randrange(SECOND)
        before, changed = tube.pixels.copy(), tube.show(Frame(pieces), now)
        fresh = Tube(300)
        fresh.show(Frame(pieces), now)
        assert np.array_equal(tube.pixels, fresh.pixels)
        left, top, right, bottom = changed
        before[top:bottom, left:right] = tube.pixels[top:bottom, left:right]
        assert np.array_equal(tube.pixels, before)


@pytest.mark.parametrize("size", [300, 900])
def test_a_pan_looks_the_same_whether_it_is_done_by_tiles_or_by_blocks(size, monkeypatch):
    rng = random.Random(2)
    drawing = [
        (pack([(0, 0, 60, 25, 1, 60, 0, 5)]), rng.randrange(300, 600), rng.randrange(300, 600)) for _ in range(60)
    ]
    pictures = []
    for crowded in (0, 1):
        monkeypatch.setattr("console339.tube.screen._CROWDED", crowded)
        tube = Tube(size)
        for step in range(5):
            frame = Frame([(packed, x + 7 * step, y - 3 * step) for packed, x, y in drawing])
            tube.show(frame, step * TICK)
        pictures.append(tube.rgb().astype(int))
        tube.show(frame, 3 * SECOND)
        assert tube.steady
        assert np.abs(light(tube) - light(exposed(frame, size))).max() <= 2
    assert np.abs(pictures[0] - pictures[1]).max() <= 2
