"""The room that text takes in a picture. The viewer of an SVG chooses the font, so this is a generous estimate."""

import unicodedata

INK, FAINT = "#1c1c1c", "#5c5c5c"
_NARROW = frozenset(" .,:;'!|()[]fijlrtI")
_WIDE = frozenset("mwMW%@")


def text_width(text: str, size: float) -> float:
    return size * sum(map(_share, text))


def wrapped(text: str, size: float, room: float, most: int) -> list[str]:
    """At most so many lines that fit the room, broken at spaces where there are any."""
    lines: list[str] = []
    rest = " ".join(text.split())
    while rest and len(lines) < most:
        end = _fitting(rest, room / size)
        if end < len(rest) and len(lines) == most - 1:
            return [*lines, rest[: _fitting(rest, room / size - text_width("...", 1))] + "..."]
        if end < len(rest) and " " in rest[: end + 1]:
            end = rest.rindex(" ", 0, end + 1)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return lines


def _fitting(text: str, room: float) -> int:
    for count, letter in enumerate(text):
        if (room := room - _share(letter)) < 0:
            return max(count, 1)
    return len(text)


def _share(letter: str) -> float:
    """A letter's width, as a share of the type size."""
    if unicodedata.category(letter) in ("Mn", "Me", "Cf"):
        return 0
    if letter in _WIDE or unicodedata.east_asian_width(letter) in "WF":
        return 1
    return 0.36 if letter in _NARROW else 0.74 if letter.isupper() else 0.62
