"""A person at a window that is drawn off screen."""

import numpy as np
import pygame

from museum.installation import Installation
from museum.window.window import Window


def window_on(example="single-server", size=(1280, 800), kiosk=False):
    window = Window(Installation(kiosk=kiosk), size, kiosk)
    if example:
        window.open(example)
    return settled(window)


def settled(window):
    window.installation.settle()
    window.step(300_000)
    return window


def send(window, kind, **details):
    window.handle(pygame.event.Event(kind, **details))


def drag(window, start, *through):
    send(window, pygame.MOUSEBUTTONDOWN, pos=start, button=1)
    for pixel in through:
        send(window, pygame.MOUSEMOTION, pos=pixel)
        window.step()
    send(window, pygame.MOUSEBUTTONUP, pos=(start, *through)[-1], button=1)


def click(window, label):
    drag(window, window.find(label))


def key(window, code, mod=0):
    send(window, pygame.KEYDOWN, key=code, mod=mod)


def on_tube(window, label):
    return window.scene.tube.to_pixel(*window.installation.selma.locate(label))


def pixels(surface):
    return pygame.surfarray.array3d(surface)


def contrast(one, other):
    """As the Web Content Accessibility Guidelines define it."""
    shares = np.array([one, other]) / 255
    linear = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    darker, lighter = sorted(linear @ (0.2126, 0.7152, 0.0722))
    return (lighter + 0.05) / (darker + 0.05)
