"""Colours and sizes. Every text colour has a contrast of at least 4.5:1 on every ground."""

Colour = tuple[int, int, int]

WALL = (27, 26, 25)
CARD = (42, 41, 39)
WELL = (14, 17, 18)
KEY = (60, 58, 55)
GROUNDS = (WALL, CARD, WELL, KEY)

INK = (242, 237, 226)
QUIET = (184, 178, 166)
AMBER = (255, 196, 92)
GREEN = (140, 220, 140)
RED = (255, 150, 134)
BLUE = (146, 196, 255)
TEXT_COLOURS = (INK, QUIET, AMBER, GREEN, RED, BLUE)

EDGE = (88, 85, 80)
# Lettering on a lit button or an ivory key
DARK_INK = (32, 26, 16)
IVORY = (206, 199, 182)
BEZEL = (176, 170, 156)
CABINET_BLUE = (58, 104, 150)
STEEL = (74, 82, 88)

TITLE = 22
BODY = 16
SMALL = 13
SMALLEST = 11
TARGET = 44
GAP = 8
RADIUS = 6


def mix(first: Colour, second: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(first, second, strict=True))
    return red, green, blue
