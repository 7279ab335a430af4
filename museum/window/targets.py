"""What a drawn panel leaves behind, in its own pixels: the places that answer, and its words."""

from collections.abc import Callable
from typing import NamedTuple

import pygame

from museum.window.theme import Colour


class Tap(NamedTuple):
    rect: pygame.Rect
    action: Callable[[], object]
    name: str


class Touch(NamedTuple):
    rect: pygame.Rect
    action: Callable[[float, float], object]
    hover: bool


class Scroll(NamedTuple):
    rect: pygame.Rect
    action: Callable[[int], object]


class Lettered(NamedTuple):
    text: str
    rect: pygame.Rect
    colour: Colour


Target = Tap | Touch | Scroll
