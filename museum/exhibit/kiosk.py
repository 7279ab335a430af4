"""Looks after an unattended exhibit: draws people in, and clears up when they have gone."""

import gc
import math
from itertools import cycle
from typing import TextIO

from emulator.clock import SECOND
from museum.exhibit.gallery import Story
from museum.exhibit.guide import Guide
from museum.exhibit.panels.questions import StillThere
from museum.exhibit.tours import Tour
from museum.installation import Installation

IDLE = 180 * SECOND
GRACE = 20 * SECOND
STORY_TIME = 30 * SECOND
_AFTER_A_TOUR = 3 * SECOND


class Attendant:
    """With nobody there it shows each story in turn, and now and then a tour, each on a clean machine."""

    def __init__(self, guide: Guide, idle: int = IDLE) -> None:
        self.resets = 0
        self._guide = guide
        self._idle = idle
        self._quiet = 0
        self._own_tour = False
        self._programme = cycle(_programme(guide.content.stories, guide.content.tours))
        self._question = StillThere(guide, self._seconds_left, self._stay, self.reset)
        guide.window.each_frame.append(self.frame)
        guide.window.on_input.append(self._notice_visitor)
        guide.window.on_takeover.append(self._hand_over)
        self.reset()

    def reset(self) -> None:
        """Forget the visitor, and go on to the next attraction."""
        guide = self._guide
        self.resets += 1
        self._stay()
        guide.window.say("")
        guide.start_drawing()
        # A discarded machine is many megabytes in a few objects, which the collector is in no hurry to visit.
        gc.collect()
        guide.attracting = True
        attraction = next(self._programme)
        self._own_tour = isinstance(attraction, Tour)
        if isinstance(attraction, Tour):
            guide.start_tour(attraction)
        else:
            guide.tell(attraction)

    def frame(self, microseconds: int) -> None:
        player = self._guide.player
        watching_a_tour = player is not None and not (player.paused or player.finished)
        self._quiet = 0 if watching_a_tour else self._quiet + microseconds
        if self._guide.attracting:
            if self._quiet >= (STORY_TIME if player is None else _AFTER_A_TOUR):
                self.reset()
        elif self._quiet >= self._idle + GRACE:
            self.reset()
        elif self._quiet >= self._idle:
            self._guide.window.overlay = self._question

    def _notice_visitor(self) -> None:
        self._guide.attracting = False
        if self._guide.window.overlay is self._question:
            # The question stays until the finger lifts, so that the touch can be an answer to it.
            self._quiet = self._idle
        else:
            self._quiet = 0

    def _hand_over(self) -> None:
        """Someone who walks up in the middle of a tour must not be left with its slow, noisy or dead line."""
        if self._own_tour:
            installation, self._own_tour = self._guide.installation, False
            installation.phone.no_delay, installation.phone.noise = True, 0
            installation.dial()

    def _stay(self) -> None:
        self._quiet = 0
        self._guide.window.overlay = None

    def _seconds_left(self) -> int:
        return math.ceil((self._idle + GRACE - self._quiet) / SECOND)


def _programme(stories: tuple[Story, ...], tours: tuple[Tour, ...]) -> list[Story | Tour]:
    """Every story and every tour, with the tours spread among the stories."""
    programme: list[Story | Tour] = []
    for turn, tour in enumerate(tours):
        programme += stories[len(stories) * turn // len(tours) : len(stories) * (turn + 1) // len(tours)]
        programme.append(tour)
    return programme


class Heartbeat:
    """Tells the watchdog each second that the window is running, and that QAS is not stuck in one step."""

    def __init__(self, installation: Installation, watchdog: TextIO) -> None:
        self._installation = installation
        self._watchdog = watchdog
        self._since_beat = 0
        self._steps = 0

    def frame(self, microseconds: int) -> None:
        self._since_beat += microseconds
        host = self._installation.host
        if self._since_beat >= SECOND and (host.steps != self._steps or not host.busy):
            self._since_beat, self._steps = 0, host.steps
            print(file=self._watchdog, flush=True)
