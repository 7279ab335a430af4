"""The exhibit with no display: for a curator's check, for tests, and for the pictures in the docs."""

from collections.abc import Iterator

from museum.exhibit.content import Content
from museum.exhibit.furnish import furnish
from museum.exhibit.guide import Guide
from museum.exhibit.player import Player
from museum.exhibit.tours import Tour
from museum.installation import FRAME, Installation
from museum.window.layout import DEFAULT_SIZE
from museum.window.window import Window


def stage(content: Content | None = None, size: tuple[int, int] = DEFAULT_SIZE, kiosk: bool = False) -> Guide:
    """The whole exhibit, off screen. It touches no file, and every run is the same."""
    return furnish(Window(Installation(kiosk=kiosk), size, kiosk), content=content)


def pass_unpainted(window: Window, microseconds: int) -> None:
    """All of a window's step but the painting, which costs far more."""
    for hook in list(window.each_frame):
        hook(microseconds)
    window.advance(microseconds)


def perform(guide: Guide, tour: Tour, from_step: int = 0) -> Iterator[Player]:
    """Play a tour, stopping after each frame. Raises Refusal, with the line, at an action that cannot be done."""
    player = guide.start_tour(tour)
    player.go_to(from_step)
    while not player.finished:
        pass_unpainted(guide.window, FRAME)
        if guide.mishap is not None:
            raise guide.mishap
        yield player


def rehearse(guide: Guide, tour: Tour) -> Player:
    """Hurry through a tour."""
    *_, player = perform(guide, tour, len(tour.steps))
    return player
