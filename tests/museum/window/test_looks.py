"""What is drawn: its place, its contrast, and that painting only the changes leaves nothing behind."""

from itertools import combinations, product

import numpy as np
import pygame
import pytest

from console339.picture import photograph
from museum.display_file import find
from museum.window import theme
from museum.window.canvas import Box, Canvas
from museum.window.layout import SMALLEST_SIZE, arrange
from museum.window.panel import Place
from museum.window.viewer import Viewer
from tests.console339.rig import go_to, run
from tests.museum.window.hands import click, contrast, pixels, settled, window_on

SIZES = [(1024, 768), (1280, 800), (1920, 1080), (1080, 1920)]


class Words:
    def __init__(self, text):
        self.text = text

    def look(self):
        return self.text

    def draw(self, canvas):
        canvas.text(self.text, 0, 0)


def assert_legible(window):
    window.draw()
    for name, pane in window.scene.panes.items():
        picture, page = pixels(pane.canvas.surface), pane.canvas.surface.get_rect()
        for text, rect, colour in pane.canvas.lettered:
            assert page.contains(rect), (name, text)
            assert name == "monitor" or not text.endswith("…") or isinstance(window, Viewer), (name, text)
            # The row above a line of text is its ground.
            for ground in np.unique(picture[rect.left : rect.right, max(rect.top - 1, 0)], axis=0):
                assert name == "monitor" or contrast(colour, ground) >= 4.5, (name, text, ground)
        for one, other in combinations(pane.canvas.lettered, 2):
            assert not one.rect.inflate(-2, -4).colliderect(other.rect), (name, one.text, other.text)


def test_every_text_colour_stands_out_from_every_ground():
    assert min(contrast(*pair) for pair in product(theme.TEXT_COLOURS, theme.GROUNDS)) >= 4.5


@pytest.mark.parametrize("size", [513, 666, 768, 1041])
def test_lines_of_intensity_3_and_up_stand_out_from_the_glass(size):
    for y in range(500, 504):
        picture = np.array(photograph(run(f"0013 {go_to(200, y)} 1121 4000 5130").frame, size))[:, size // 2]
        assert contrast(picture.max(axis=0), picture[size // 2 - 30]) >= 4.5


@pytest.mark.parametrize("size", SIZES)
def test_the_hardwares_words_are_whole_apart_and_legible(size):
    window = window_on(size=size)
    assert_legible(window)
    for label in ("SOLVE", "1969 speed", "Line noise", "Flicker", "Hang up", "Show more"):
        click(window, label)
        window.advance(100_000)
    assert_legible(window)


@pytest.mark.parametrize("size", SIZES[:2])
def test_the_viewers_words_are_apart_and_legible(size):
    viewer = Viewer(find("modes"), size)
    click(viewer, "Step")
    assert_legible(viewer)


@pytest.mark.parametrize("size", SIZES[:2])
def test_every_control_is_at_least_44_pixels(size):
    window = window_on(None, size)
    assert len(window.scene.buttons) == 12 + 4 + 3
    assert min(min(tap.rect.size) for _, tap in window.scene.buttons) >= 44


def test_at_any_size_the_parts_are_inside_the_window_and_apart():
    widths, heights = range(SMALLEST_SIZE[0], 4000, 233), range(SMALLEST_SIZE[1], 2600, 191)
    for size, place, large, narrated in product(product(widths, heights), (None, *Place), (0, 1), (0, 1)):
        layout = arrange(size, place, large, narrated)
        boxes = [*layout.parts.values(), *[layout.tube] * (place is not Place.WHOLE)]
        rects = [box.in_pixels(layout.scale) for box in boxes]
        assert min(min(box.w, box.h) for box in boxes) >= 44, (size, place)
        assert pygame.Rect((0, 0), size).unionall(rects).size == size, (size, place)
        assert not any(one.colliderect(other) for one, other in combinations(rects, 2)), (size, place)
        assert "caption" in layout.parts or not narrated


def test_painting_only_the_changes_gives_the_whole_picture():
    window = window_on(size=(640, 480))
    shown = window.surface.copy()

    def check():
        for _ in range(3):
            if changed := window.step(100_000):
                shown.blit(window.surface, changed, changed)
        window.scene.invalidate()
        window.draw()
        assert np.array_equal(pixels(shown), pixels(window.surface))

    click(window, "SOLVE")
    check()
    window.say("A notice")
    window.shown_pen, window.spotlight = (500, 100, True), "dataphone"
    check()
    window.shown_pen, window.overlay = (600, 900, False), Words("A question")
    check()
    window.shown_pen = window.overlay = window.spotlight = None
    click(window, "Show more")
    check()


def test_an_idle_window_draws_nothing():
    window = window_on(size=(640, 480))
    window.step(3_000_000)
    window.step(3_000_000)
    assert [window.step() for _ in range(60)] == [None] * 60


def test_a_frozen_window_changes_only_its_caption():
    window = window_on(size=(640, 480))
    window.narration = Words("one")
    window.draw()
    before = pixels(window.surface)
    window.frozen, window.narration.text = True, "two"
    click(window, "SOLVE")
    columns, rows = np.nonzero((pixels(settled(window).surface) != before).any(axis=2))
    caption = window.scene.place_of("caption")
    assert len(rows)
    assert all(map(caption.collidepoint, columns.tolist(), rows.tolist()))


@pytest.mark.parametrize("text", ["\x00\x1b[2J", "λ → 待 \U0001f600 \udcff", "x" * 100_000, "", " \n "], ids=range(5))
def test_any_text_stays_in_its_box(text):
    canvas, box = Canvas(pygame.Surface((300, 200), 0, 32), 1), Box(20, 20, 200, 100)
    canvas.paragraph(text, box)
    canvas.label(text, box)
    assert all(canvas.pixels(box).contains(item.rect) for item in canvas.lettered)
    assert bool(canvas.lettered) == bool(text.strip())
