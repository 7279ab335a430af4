"""How much room text takes. A size is the height of a capital, in raster units."""

import unicodedata

from console339.font.glyphs import advance

_ELLIPSIS = "…"


def width(text: str, size: int) -> int:
    return sum(advance(character, size) for character in unicodedata.normalize("NFC", text))


def descent(size: int) -> int:
    return round(size * 4 / 14)


def fit(text: str, size: int, room: int) -> str:
    """The text, cut short with an ellipsis if it is wider than the room."""
    if _fitting(text, size, room) == len(text):
        return text
    return text[: _fitting(text, size, room - width(_ELLIPSIS, size))].rstrip() + _ELLIPSIS


def wrap(text: str, size: int, room: int) -> list[str]:
    """Lines no wider than the room, broken at spaces where there are any."""
    lines = []
    for paragraph in text.split("\n"):
        rest = " ".join(paragraph.split())
        while (count := max(_fitting(rest, size, room), 1)) < len(rest):
            space = rest.rfind(" ", 0, count + 1)
            end = space if space > 0 else count
            lines.append(rest[:end])
            rest = rest[end:].lstrip()
        lines.append(rest)
    return lines


def _fitting(text: str, size: int, room: int) -> int:
    for count, character in enumerate(text):
        room -= advance(character, size)
        if room < 0:
            return count
    return len(text)
