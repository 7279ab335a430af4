"""Measures the window's pixels by the definitions of WCAG 2: relative luminance, contrast ratio and flashes."""

import numpy as np
import pygame

from emulator.clock import SECOND

_SHARE = np.arange(256) / 255
_LINEAR = np.where(_SHARE <= 0.04045, _SHARE / 12.92, ((_SHARE + 0.055) / 1.055) ** 2.4).astype(np.float32)
_WEIGHTS = np.array([0.2126, 0.7152, 0.0722], np.float32)
FLASH = 0.1
LEGIBLE = 4.5


def luminance(surface):
    """By x, then y."""
    return _LINEAR[pygame.surfarray.array3d(surface)] @ _WEIGHTS


def contrast(surface, rect):
    """Between the ground of some words, which is the commonest shade, and the shade furthest from it."""
    shades = luminance(surface.subsurface(rect.clip(surface.get_rect()))).round(3) + 0.05
    values, counts = np.unique(shades, return_counts=True)
    ground = values[counts.argmax()]
    return max(values[-1] / ground, ground / values[0])


def patches(surface, side):
    """The mean luminance of each square of this side, from every other pixel."""
    light = luminance(pygame.transform.scale_by(surface, 0.5))
    step = side // 2
    across, down = light.shape[0] // step, light.shape[1] // step
    return light[: across * step, : down * step].reshape(across, step, down, step).mean(axis=(1, 3))


def most_flashes(film, frames_a_second):
    """For each patch, the most flashes in any second. A flash is a pair of opposing changes of a tenth or more."""
    low, high, heading = film[0].copy(), film[0].copy(), np.zeros(film[0].shape, int)
    turns = []
    for light in film:
        low, high = np.minimum(low, light), np.maximum(high, light)
        rose, fell = (heading <= 0) & (light - low >= FLASH), (heading >= 0) & (high - light >= FLASH)
        heading[rose], heading[fell] = 1, -1
        high[rose], low[fell] = light[rose], light[fell]
        turns.append(rose | fell)
    total = np.cumsum(turns, axis=0)
    return (total[frames_a_second:] - total[:-frames_a_second]).max(axis=0) / 2


def faint_words_beside_the_tube(window):
    window.texts()
    lettered = ((pane.canvas.surface, item) for pane in window.scene.panes.values() for item in pane.canvas.lettered)
    return [
        item.text for surface, item in lettered if has_letters(item.text) and contrast(surface, item.rect) < LEGIBLE
    ]


def faint_words_on_the_tube(window):
    """Once the afterglow of what was there before has gone."""
    for _ in range(3):
        window.step(SECOND)
    faint, tube = [], window.scene.tube
    for text in window.installation.selma.texts():
        left, bottom, right, top = text.box
        (x0, y0), (x1, y1) = tube.to_pixel(left, top), tube.to_pixel(right, bottom)
        if (
            has_letters(text.string)
            and contrast(window.surface, pygame.Rect(x0, y0, x1 - x0 + 1, y1 - y0 + 1)) < LEGIBLE
        ):
            faint.append(text.string)
    return faint


def has_letters(text):
    return any(character.isalnum() for character in text)
