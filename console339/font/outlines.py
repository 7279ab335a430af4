"""The shapes of the letters, read from `glyphs.txt`, with accents and stand-ins for characters that are not there."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

CAPITAL_HEIGHT = 14
_SMALL_HEIGHT = 10
_MISSING = "\ufffd"
_DOTLESS = {"i": "ı", "j": "ȷ", "і": "ı"}


class Knot(NamedTuple):
    """A point on a stroke, or the corner that a curve turns inside."""

    x: float
    y: float
    corner: bool = False


class Outline(NamedTuple):
    advance: float
    strokes: tuple[tuple[Knot, ...], ...]

    def changed(self, scale: float = 1, across: float = 0, up: float = 0) -> "Outline":
        strokes = tuple(
            tuple(Knot(x * scale + across, y * scale + up, corner) for x, y, corner in stroke)
            for stroke in self.strokes
        )
        return Outline(self.advance * scale, strokes)


@lru_cache(maxsize=2048)
def outline(character: str) -> Outline:
    table = _table()
    if unicodedata.category(character) in ("Mn", "Cf"):
        return Outline(0, ())
    if character in table:
        return table[character]
    if character.isspace():
        return table[" "]
    if (parts := unicodedata.normalize("NFKD", character)) != character:
        return _compose(parts)
    if character.upper() in table:
        small = table[character.upper()].changed(_SMALL_HEIGHT / CAPITAL_HEIGHT)
        return small._replace(advance=small.advance + 1)
    return table[_MISSING]


def _compose(parts: str) -> Outline:
    """A letter with its marks, or the several letters of a ligature."""
    whole = Outline(0, ())
    for index, part in enumerate(parts):
        if not unicodedata.combining(part):
            marked = parts[index + 1 : index + 2] and unicodedata.combining(parts[index + 1])
            letter = outline(_DOTLESS.get(part, part) if marked else part)
            whole = Outline(whole.advance + letter.advance, whole.strokes + letter.changed(1, whole.advance).strokes)
        elif part in _table() and whole.strokes:
            knots = [knot for stroke in whole.strokes for knot in stroke]
            middle = (min(knot.x for knot in knots) + max(knot.x for knot in knots)) / 2
            mark = _table()[part]
            up = max(knot.y for knot in knots) - _SMALL_HEIGHT if mark.strokes[0][0].y > 0 else 0
            whole = whole._replace(strokes=whole.strokes + mark.changed(1, middle, up).strokes)
    return whole


@cache
def _table() -> dict[str, Outline]:
    rows = {}
    for line in Path(__file__).with_name("glyphs.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("//"):
            name, advance, *rest = line.split(" ", 2)
            rows[chr(int(name[2:], 16)) if name.startswith("U+") else name] = (int(advance), "".join(rest))

    def strokes(text: str) -> tuple[tuple[Knot, ...], ...]:
        found: list[tuple[Knot, ...]] = []
        for part in filter(None, text.split(" | ")):
            found += strokes(rows[part[1]][1]) if part.startswith("=") else [tuple(map(_knot, part.split()))]
        return tuple(found)

    return {character: Outline(advance, strokes(text)) for character, (advance, text) in rows.items()}


def _knot(text: str) -> Knot:
    x, y = text.strip("()").split(",")
    return Knot(int(x), int(y), text.startswith("("))
