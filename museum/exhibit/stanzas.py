"""The form of every file that a curator edits: `[headings]`, each followed by `key: text` lines.

An indented line continues the one above, and a line that starts with `#` is a comment.
"""

import difflib
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from qas_core.errors import Problem, Refusal

LARGEST_FILE = 200_000


class Line(NamedTuple):
    key: str
    text: str
    number: int


class Stanza(NamedTuple):
    heading: str
    number: int
    lines: list[Line]

    def all(self, key: str) -> list[Line]:
        return [line for line in self.lines if line.key == key]

    def text(self, key: str) -> str:
        return " ".join(line.text for line in self.all(key))


class StanzaFile:
    """Collects the mistakes that its reader finds, so that the curator hears of all of them at once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.stanzas: list[Stanza] = []
        self._problems: list[Problem] = []
        for number, text in enumerate(_read(path).splitlines(), 1):
            if text.strip() and not text.lstrip().startswith("#"):
                self._take(text.rstrip(), number)

    def complain(self, message: str, number: int = 0) -> None:
        self._problems.append(Problem(message, number))

    def check_keys(self, stanza: Stanza, required: Collection[str], optional: Collection[str] = ()) -> None:
        known = [*required, *optional]
        for line in stanza.lines:
            if line.key not in known:
                self.complain(f"'{line.key}' means nothing here. {choose_from(line.key, known)}", line.number)
        for key in required:
            if not stanza.text(key):
                self.complain(f"[{stanza.heading}] needs a line '{key}: ...'", stanza.number)

    def refuse_if_faulty(self) -> None:
        if self._problems:
            raise Refusal(*sorted(self._problems, key=lambda problem: problem.line), file=str(self.path))

    def _take(self, text: str, number: int) -> None:
        key, colon, rest = text.partition(":")
        lines = self.stanzas[-1].lines if self.stanzas else None
        if text[0].isspace() and lines:
            lines[-1] = lines[-1]._replace(text=" ".join(f"{lines[-1].text} {text}".split()))
        elif text.startswith("[") and text.endswith("]"):
            self.stanzas.append(Stanza(text[1:-1].strip(), number, []))
        elif lines is None:
            self.complain("this line needs a [heading] above it", number)
        elif not colon:
            self.complain("write 'key: text', or indent the line to continue the one above", number)
        else:
            lines.append(Line(key.strip().lower(), " ".join(rest.split()), number))


def choose_from(word: str, known: Collection[str]) -> str:
    nearest = difflib.get_close_matches(word, known, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(known)}."


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise Refusal(f"cannot be read: {error.strerror}", file=str(path)) from None
    if len(data) > LARGEST_FILE:
        raise Refusal(f"is too long: the limit is {LARGEST_FILE:,} bytes", file=str(path))
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig").replace("\0", "")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise Refusal(Problem("this is not UTF-8 text. Save the file as UTF-8", line), file=str(path)) from None
