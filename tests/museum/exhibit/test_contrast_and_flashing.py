import numpy as np
import pygame
import pytest

from emulator.clock import SECOND
from museum.exhibit.kiosk import IDLE, Attendant
from museum.exhibit.rehearsal import stage
from museum.installation import FRAME
from tests.museum.exhibit.eyes import (
    contrast,
    faint_words_beside_the_tube,
    faint_words_on_the_tube,
    most_flashes,
    patches,
)
from tests.museum.exhibit.visiting import click, click_tube, wait

PATCH = 32
RATE = 30


@pytest.fixture
def guide():
    guide = stage(size=(1024, 768), kiosk=True)
    guide.tell(guide.content.stories[0])
    wait(guide.window, SECOND)
    return guide


def flashes(window, patch=PATCH):
    """The most that any patch of the window flashes in one second, over a second and a half."""
    film = []
    for _ in range(RATE * 3 // 2):
        window.step(2 * FRAME)
        film.append(patches(window.surface, patch))
    return most_flashes(film, RATE).max()


def test_the_measures_give_known_values():
    surface = pygame.Surface((8, 8))
    surface.fill("white")
    surface.set_at((3, 3), "#777777")
    assert contrast(surface, surface.get_rect()) == pytest.approx(4.48, abs=0.02)
    five_a_second = [np.array([frame // 3 % 2 * 0.5, frame // 3 % 2 * 0.05]) for frame in range(60)]
    assert most_flashes(five_a_second, RATE).tolist() == [5, 0]


def test_all_words_have_enough_contrast(guide):
    window = guide.window
    for label in ("Line noise", "Show more", "Show less", "Hang up", "Make a guess", "About half", "All stories"):
        click(window, label)
        assert faint_words_beside_the_tube(window) == []
    guide.installation.phone.noise = 0
    guide.installation.settle()
    assert faint_words_on_the_tube(window) == []
    for target in ("line", "SIZE", "9", "ENTER"):
        click_tube(window, target)
    assert guide.installation.selma.stale
    assert faint_words_on_the_tube(window) == []
    for label in ("Tours", "Machine room", *(view.name for view in guide.room.views)):
        click(window, label)
        assert faint_words_beside_the_tube(window) == []
    attendant = Attendant(guide)
    click(window, "Console")
    attendant.frame(IDLE)
    assert window.overlay is not None
    assert faint_words_beside_the_tube(window) == []


def test_the_quickest_run_on_a_noisy_line_does_not_flash(guide):
    click(guide.window, "Line noise")
    for _ in range(5):
        click_tube(guide.window, "FASTER")
    assert 0 < flashes(guide.window) <= 3


def test_a_deadlock_blinks_slowly(guide):
    guide.installation.open("deadlock")
    guide.installation.settle()
    guide.installation.selma.solve()
    guide.installation.settle()
    guide.window.step(SECOND)
    assert 0 < flashes(guide.window, patch=8) <= 3


def test_going_back_in_a_tour_does_not_flash(guide):
    tour = guide.content.tour("core")
    guide.window.draw()
    guide.start_tour(tour).go_to(len(tour.steps) - 1)
    assert flashes(guide.window) <= 1


@pytest.mark.parametrize("view", ["Iteration", "Display file"])
def test_the_machine_room_does_not_flash(guide, view):
    for label in ("Machine room", view, "Watch"):
        click(guide.window, label)
    assert flashes(guide.window) <= 3


def test_a_kiosk_has_no_flicker_switch(guide):
    assert "Flicker" in stage().window.targets()
    assert "Flicker" not in guide.window.targets()
