"""A statement as people type it, made plain."""

import re
import unicodedata

from qas_core.errors import Refusal

MAX_STATEMENT = 16_000  # so that any text in it fits one block of core
MAX_CONNECTION = 100_000  # core keeps none of its names
CONNECTION_KINDS = ("connect", "overflow", "merge", "random", "fork", "join", "sync")
NETWORK_KEYWORDS = ("title", "param", "result", "type", "end", "use", *CONNECTION_KINDS)

_PLAIN = {
    **dict.fromkeys("→⟶➔➜➝➞⇒⇨⭢\uf0e0", "->"),  # the last is the arrow that word processors take from Wingdings
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad", ""),
    **{chr(ord(sign) + 0xFEE0): sign for sign in "()*+,-./:<=>|"},  # the full-width forms
    "、": ",",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "…": "..",
    "‥": "..",
}
_TABLE = str.maketrans(_PLAIN)
_LOOSE_ARROW = re.compile(r"(?<!-)-+ ?>|=>")


def plain(text: str, limit: int = MAX_STATEMENT) -> str:
    """The text with typographic signs in ASCII, and single spaces."""
    spaced = in_ascii(text)
    if len(spaced) > limit:
        cure = "Write it with fewer nested parentheses" if "((((" in spaced else "Split it up"
        raise Refusal(f"a statement may have {limit:,} characters, and this has {len(spaced):,}. {cure}.")
    return _LOOSE_ARROW.sub("->", spaced) if ">" in spaced else spaced


def in_ascii(text: str) -> str:
    """As `plain`, for text of any length, with its arrows as they were."""
    return " ".join((text if text.isascii() else text.translate(_TABLE)).split())


def first_word(text: str) -> tuple[str, str]:
    """The first word and the rest."""
    words = text.split(None, 1)
    return (words[0] if words else "", words[1].strip() if len(words) > 1 else "")


def caption(text: str) -> str:
    """Free text, such as a title, with nothing in it that a terminal would obey."""
    harmless = "".join(" " if letter < " " or "\x7f" <= letter <= "\xa0" else letter for letter in text)
    return unicodedata.normalize("NFC", harmless).strip()
