"""Names: what one may be, when two are the same, and which was meant by a misspelling."""

import unicodedata
from collections.abc import Iterable
from itertools import islice

from qas_core.errors import Refusal

# Python's \w leaves out the vowel signs that many scripts need, so patterns take any character past ASCII, and
# check_name looks closer.
NAME_CHARACTER = r"[^\x00-/:-@\[-^`{-\x7f]"
NAME = NAME_CHARACTER + "+"

_JOINERS = "_\u200c\u200d"
_QUOTED_LENGTH = 60
_CANDIDATES = 1000
_COMPARED = 25


def fold(name: str) -> str:
    """The key under which a name matches in any letter case, however its accents are encoded."""
    if name.isascii():
        return name.lower()
    # Turkish İ would fold to i with a second dot.
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).replace("İ", "i").casefold())


def check_name(text: str) -> str:
    if not text:
        raise Refusal("a name is missing. A name is letters, digits and _.")
    if not (text.isascii() and text.isalnum()):
        for character in text:
            if character not in _JOINERS and unicodedata.category(character)[0] not in "LMN":
                culprit = "a space" if character == " " else quote(character)
                raise Refusal(f"{quote(text)} cannot be a name, as it has {culprit}. Use letters, digits and _.")
    return text


def quote(text: str) -> str:
    """A user's text for a message: short, and harmless to a terminal."""
    clipped = text if len(text) <= _QUOTED_LENGTH else text[: _QUOTED_LENGTH - 3] + "..."
    return "'" + "".join(letter if letter.isprintable() else f"U+{ord(letter):04X}" for letter in clipped) + "'"


def nearest(word: str, names: Iterable[str]) -> str | None:
    import difflib
    import heapq

    key = fold(word[:_QUOTED_LENGTH])
    known = {fold(name[:_QUOTED_LENGTH]): name for name in islice(names, _CANDIDATES)}
    # difflib is slow, so it sees only the names that share most pairs of letters with the word.
    pairs = {key[at : at + 2] for at in range(len(key))}
    likely = heapq.nlargest(_COMPARED, known, lambda name: (sum(map(name.__contains__, pairs)), -len(name)))
    found = difflib.get_close_matches(key, likely, n=1, cutoff=0.6)
    return known[found[0]] if found else None


def suggestion(word: str, names: Iterable[str], otherwise: str = "") -> str:
    """A sentence to add to a message: the nearest name if one is near, or else the other advice."""
    name = nearest(word, names)
    if name is not None:
        return f" Did you mean {quote(name)}?"
    return f" {otherwise}" if otherwise else ""


def listed(words: Iterable[str], last: str = "and") -> str:
    """`a, b and c`."""
    *first, final = list(words) or ["none"]
    return f"{', '.join(first)} {last} {final}" if first else final
