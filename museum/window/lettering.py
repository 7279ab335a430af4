"""Text outside the tube, in pygame's own font, or our stroke font for a sign that it lacks. Sizes are in pixels."""

from functools import cache, lru_cache
from itertools import groupby, pairwise

import pygame
import pygame.freetype

from console339.font import glyphs
from museum.window.theme import Colour

_MONO_PITCH = 0.66
_CAPITAL_SHARE = 0.72
# Letters are drawn large and shrunk: at their own size the font's hinting spaces them unevenly.
_OVERSAMPLING = 3
_PARED_ACROSS = 0.045 * _OVERSAMPLING
_PARED_DOWN = 0.03 * _OVERSAMPLING
# Only the start of a longer line can be on screen.
_LONGEST_LINE = 600


def height(size: int) -> int:
    return _font(size).get_height()


@lru_cache(maxsize=8192)
def width(text: str, size: int, mono: bool = False) -> int:
    if mono:
        return len(text) * round(size * _MONO_PITCH)
    return sum(
        -(-_font(size * _OVERSAMPLING).size(run)[0] // _OVERSAMPLING) if native else _sign_width(run, size)
        for run, native in _runs(text)
    )


@lru_cache(maxsize=1024)
def render(text: str, size: int, colour: Colour, mono: bool = False, light: bool = False) -> pygame.Surface:
    """`light` letters are as wide as the others, with thinner strokes."""
    text = text[:_LONGEST_LINE]
    surface = pygame.Surface((width(text, size, mono), height(size) + size // 4), pygame.SRCALPHA)
    surface.fill((*colour, 0))
    if mono:
        pitch = width("0", size, mono=True)
        for index, character in enumerate(text):
            cell = _cell(character, size, colour)
            surface.blit(cell, (index * pitch + (pitch - cell.get_width()) // 2, 0))
        return surface
    x = 0
    for run, native in _runs(text):
        if run_width := width(run, size):
            surface.blit(_letters(run, size, colour, light) if native else _sign(run, size, colour), (x, 0))
        x += run_width
    return surface


def fit(text: str, size: int, room: float, mono: bool = False) -> str:
    text = text[:_LONGEST_LINE]
    if width(text, size, mono) <= room:
        return text
    return text[: _fitting(text, size, room - width("…", size, mono), mono)].rstrip() + "…"


@lru_cache(maxsize=512)
def wrap(text: str, size: int, room: float) -> tuple[str, ...]:
    lines = []
    for paragraph in text.split("\n"):
        rest = paragraph.strip(" ")
        while (count := max(_fitting(rest[:_LONGEST_LINE], size, room), 1)) < len(rest):
            space = rest.rfind(" ", 0, count + 1)
            end = space if space > 0 else count
            lines.append(rest[:end])
            rest = rest[end:].lstrip(" ")
        lines.append(rest)
    return tuple(lines)


def _fitting(text: str, size: int, room: float, mono: bool = False) -> int:
    """How many characters fit."""
    low, high = 0, len(text)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if width(text[:middle], size, mono) <= room else (low, middle - 1)
    return low


@cache
def _font(size: int) -> pygame.font.Font:
    pygame.font.init()
    return pygame.font.Font(pygame.font.get_default_font(), size)


@cache
def _coverage() -> pygame.freetype.Font:
    pygame.freetype.init()
    return pygame.freetype.Font(None, 12)


@lru_cache(maxsize=4096)
def _is_native(character: str) -> bool:
    return character.isprintable() and character <= "\uffff" and _coverage().get_metrics(character)[0] is not None


def _runs(text: str) -> list[tuple[str, bool]]:
    """Stretches that the font has, and single characters that it lacks."""
    if text.isascii() and text.isprintable():
        return [(text, True)]
    runs: list[tuple[str, bool]] = []
    for native, run in groupby(text, _is_native):
        stretch = "".join(run)
        runs += [(stretch, True)] if native else [(character, False) for character in stretch]
    return runs


@lru_cache(maxsize=2048)
def _cell(character: str, size: int, colour: Colour) -> pygame.Surface:
    letter = render(character, size, colour)
    pitch = width("0", size, mono=True)
    return letter if letter.get_width() <= pitch else pygame.transform.smoothscale(letter, (pitch, letter.get_height()))


def _letters(run: str, size: int, colour: Colour, light: bool) -> pygame.Surface:
    font = _font(size * _OVERSAMPLING)
    final = width(run, size), height(size) + size // 4
    large = pygame.Surface((final[0] * _OVERSAMPLING, final[1] * _OVERSAMPLING), pygame.SRCALPHA)
    large.fill((*colour, 0))
    # The baseline stays on a whole pixel.
    top = _baseline(size) * _OVERSAMPLING - font.get_ascent()
    large.blit(font.render(run, True, colour), (0, top), special_flags=pygame.BLEND_RGBA_MAX)
    if light:
        _pare(large, run, size)
    return pygame.transform.smoothscale(large, final)


def _pare(large: pygame.Surface, run: str, size: int) -> None:
    """pygame's one font is bold, which is tiring in a paragraph. Signs have hairlines, and are left alone."""
    font, bold = _font(size * _OVERSAMPLING), large.copy()
    for shift in ((-int(size * _PARED_ACROSS), 0), (0, int(size * _PARED_DOWN))):
        large.blit(large.copy(), shift, special_flags=pygame.BLEND_RGBA_MIN)
    for index, character in enumerate(run):
        if not character.isalnum() and character not in " ?!":
            right, wide = font.size(run[: index + 1])[0], font.size(character)[0]
            cell = pygame.Rect(right - wide, 0, wide, bold.get_height())
            large.blit(bold, cell, cell, pygame.BLEND_RGBA_MAX)


def _baseline(size: int) -> int:
    return _font(size).get_ascent()


def _sign_width(character: str, size: int) -> int:
    return glyphs.advance(character, round(size * _CAPITAL_SHARE))


def _sign(character: str, size: int, colour: Colour) -> pygame.Surface:
    final = (_sign_width(character, size), height(size) + size // 4)
    large = pygame.Surface((final[0] * _OVERSAMPLING, final[1] * _OVERSAMPLING), pygame.SRCALPHA)
    large.fill((*colour, 0))
    baseline = (_baseline(size) - 1) * _OVERSAMPLING
    for stroke in glyphs.polylines(character, round(size * _CAPITAL_SHARE) * _OVERSAMPLING):
        for (x0, y0), (x1, y1) in pairwise(stroke):
            pygame.draw.line(large, colour, (x0, baseline - y0), (x1, baseline - y1), size * _OVERSAMPLING // 7)
    return pygame.transform.smoothscale(large, final)
