"""Tours with no display: for a curator's check, for tests, and for the pictures in the docs."""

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


def rehearse(guide: Guide, tour: Tour) -> Player:
    """Hurry through a tour. Raises Refusal, with the line, at the first action that cannot be done."""
    player = guide.start_tour(tour)
    player.go_to(len(tour.steps))
    while not player.finished:
        player.run(FRAME)
        guide.installation.advance(FRAME)
    return player


def perform(guide: Guide, tour: Tour) -> Iterator[Player]:
    """Play a tour at its own pace, stopping after each frame of the machines. Nothing is drawn unless asked for."""
    player = guide.start_tour(tour)
    while not player.finished:
        player.run(FRAME)
        guide.installation.advance(FRAME)
        yield player
