import pygame

from emulator.clock import SECOND
from museum.exhibit.rehearsal import pass_unpainted
from museum.installation import FRAME


def click(window, target, frames=3):
    """A person's finger, on a button by its label or at a pixel."""
    pixel = window.find(target) if isinstance(target, str) else target
    assert pixel is not None, f"no {target} among {window.targets()}"
    for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
        window.handle(pygame.event.Event(kind, pos=pixel, button=pygame.BUTTON_LEFT))
        wait(window, frames * FRAME, FRAME)


def click_tube(window, label):
    window.texts()
    x, y = window.scene.tube.to_pixel(*window.installation.selma.locate(label))
    click(window, (round(x), round(y)))


def wait(window, duration, step=SECOND // 4):
    """Let time pass without painting."""
    for _ in range(duration // step):
        pass_unpainted(window, step)


def words(window):
    return " ".join(window.texts())
