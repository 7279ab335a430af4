"""A visitor in the machine room, and checks on what they see."""

from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pygame

from emulator import ebcdic
from emulator.clock import SECOND
from museum.installation import FRAME, Installation
from museum.machine_room.room import add_machine_room
from museum.window.window import Window

CASES = Path(__file__).parents[2] / "cases"
VIEWS = ("Records", "Free core", "Compiler", "Matrix", "Iteration", "Display file", "Front panel")


class Visitor:
    def __init__(self, network=None, size=(1024, 768), view="Records", **options):
        self.installation = Installation(**options)
        self.window = Window(self.installation, size)
        self.room = add_machine_room(self.window, "Room")
        if network:
            self.installation.open(network)
            self.installation.settle()
        self.window.show("Room")
        self.press(view)

    @property
    def view(self):
        return self.room.view

    @property
    def pane(self):
        self.window.texts()
        return self.window.scene.panes["tab"]

    @property
    def texts(self):
        return [each.text for each in self.pane.canvas.lettered]

    @property
    def words(self):
        return " ".join(self.texts)

    @property
    def keys(self):
        return [tap.name for tap in self.pane.taps]

    def wait(self, microseconds=FRAME, step=SECOND // 5):
        """Time passes, but the tube is not painted."""
        for start in range(0, microseconds, step):
            self.installation.advance(min(step, microseconds - start))
            self.room.look()
            self.room.frame(step)

    def press(self, *labels):
        for label in labels:
            self.window.press(label)
            self.wait(1)

    def click(self, pixel):
        for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            self.window.handle(pygame.event.Event(kind, pos=pixel, button=pygame.BUTTON_LEFT))
        self.wait(1)

    def touch_tube(self, *labels):
        for label in labels:
            self.window.texts()
            place = self.installation.selma.locate(label) if isinstance(label, str) else label
            self.click(self.window.scene.tube.to_pixel(*place))
            self.installation.settle()
            self.wait(1)

    def tell_qas(self, *commands):
        """Behind SELMA's back, as a teletype would."""
        host = self.installation.host
        for command in commands:
            host.submit(ebcdic.encode(command))
            replies = []
            while host.busy:
                replies += map(ebcdic.decode, host.run(SECOND))
            assert replies[-1] == "OK", replies
        self.wait(1)

    def core(self):
        with self.installation.host.look(5) as qas:
            return dict(qas.memory.frames())

    def faults(self):
        """Text that overlaps, leaves the room or is too faint, and targets that are too small."""
        pane, faults = self.pane, []
        canvas = pane.canvas
        whole = canvas.surface.get_rect()
        for one, other in combinations(canvas.lettered, 2):
            if one.rect.colliderect(other.rect) and min(one.rect.clip(other.rect).size) > 2:
                faults.append(f"{one.text!r} overlaps {other.text!r}")
        for text, rect, colour in canvas.lettered:
            if not whole.contains(rect):
                faults.append(f"{text!r} is clipped")
            elif _contrast(colour, _ground(canvas.surface.subsurface(rect), colour)) < 4.5:
                faults.append(f"{text!r} is faint")
        faults += [text for text in self.texts if "at fault" in text]
        return faults + [f"{tap.name!r} is small" for tap in pane.taps if min(tap.rect.size) < 44]


def _ground(surface, ink):
    """Letters cover well under three quarters of their rectangle, so the far quartile from the ink is the ground."""
    pixels = pygame.surfarray.array3d(surface).reshape(-1, 3).astype(int)
    return tuple(pixels[np.abs(pixels - ink).sum(1).argsort()[len(pixels) * 3 // 4]].tolist())


@cache
def _contrast(*colours):
    """WCAG's ratio."""
    levels = np.array(colours) / 255
    linear = np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4)
    dark, bright = sorted(linear @ (0.2126, 0.7152, 0.0722))
    return (bright + 0.05) / (dark + 0.05)
