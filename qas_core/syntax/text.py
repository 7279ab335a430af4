"""A statement as people type it, made plain."""

import re

from qas_core.errors import Refusal

MAX_STATEMENT = 16_000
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


def plain(text: str) -> str:
    """The text with typographic signs in ASCII, and single spaces."""
    if len(text) > MAX_STATEMENT and len(" ".join(text.split())) > MAX_STATEMENT:
        raise Refusal(f"a statement may have {MAX_STATEMENT} characters, and this has more. Split it up.")
    spaced = " ".join((text if text.isascii() else text.translate(_TABLE)).split())
    return _LOOSE_ARROW.sub("->", spaced) if ">" in spaced else spaced


def first_word(text: str) -> tuple[str, str]:
    """The first word and the rest."""
    words = text.split(None, 1)
    return (words[0] if words else "", words[1].strip() if len(words) > 1 else "")


def caption(text: str) -> str:
    """Free text, such as a title, with nothing in it that a terminal would obey."""
    return "".join(" " if letter < " " or "\x7f" <= letter <= "\xa0" else letter for letter in text).strip()
