"""Building a network from Python. Each method adds one statement of the network language."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Self

from emulator.atomic import write_atomically
from qas_core.documentation.decoding import decode
from qas_core.documentation.encoding import encode
from qas_core.documentation.files import Source, folder_finder, open_source
from qas_core.documentation.phrases import number_text, title_text
from qas_core.errors import Refusal
from qas_core.names import check_name, fold, quote
from qas_core.syntax.formulas import parse_value
from qas_core.syntax.text import NETWORK_KEYWORDS, plain

Value = float | str
Counted = str | Iterable[str] | Mapping[str, Value]


class Network:
    """A network's text. Every method that adds to it returns the network, so calls can be chained.

    A value is a number, or a VALUE of the language as a string, such as "1-p". `only_while` is a test such as
    "upper + lower < 4". Mistakes in the whole are refused when it is solved, with line numbers in `text`.
    """

    def __init__(self, title: str = "") -> None:
        self._lines = [title_text(title)] if title else []
        self._origin = Source("", "", folder_finder(Path()))

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Self:
        """The network in a file, or the built-in example of that name."""
        return cls._of(open_source(path))

    @classmethod
    def parse(cls, text: str) -> Self:
        return cls._of(Source("", text, folder_finder(Path())))

    @classmethod
    def _of(cls, source: Source) -> Self:
        source.read(complete=False)
        network = cls()
        network._origin = source
        network._lines = [decode(source.data).removesuffix("\n")]
        return network

    @property
    def text(self) -> str:
        return "".join(line + "\n" for line in self._lines)

    def as_source(self) -> Source:
        return self._origin._replace(data=self.text)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), encode(self.text, self._origin.data))

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Network.parse({self.text!r})"

    def _repr_svg_(self) -> str | None:
        from qas_core.reporting.notebook import drawing_svg

        try:
            return drawing_svg(self.as_source().read(complete=False))
        except Refusal:
            return None  # the notebook shows the text instead

    def include(self, text: str) -> Self:
        """Adds any lines of the language, such as a type definition."""
        self._lines.append(decode(text).strip("\n"))
        return self

    def param(self, name: str, value: Value) -> Self:
        return self._add("param", check_name(name), "=", value_text(value))

    def add(self, type_name: str, name: str, /, **settings: Value | tuple[float, float]) -> Self:
        """An element: `add("queue", "line", size=5, full="lose", at=(400, 512))`."""
        if fold(check_name(type_name)) in NETWORK_KEYWORDS:
            raise Refusal(f"{quote(type_name)} is not a type of element. Use its own method.")
        words = [
            f"{check_name(key)}={','.join(map(value_text, value if isinstance(value, tuple) else (value,)))}"
            for key, value in settings.items()
        ]
        return self._add(type_name, check_name(name), *words)

    def connect(self, *chain: str, only_while: str = "") -> Self:
        return self._link("connect", chain, only_while)

    def overflow(self, giver: str, takers: Iterable[str], *, only_while: str = "") -> Self:
        return self._link("overflow", (giver, takers), only_while)

    def merge(self, givers: Iterable[str], taker: str, *, only_while: str = "") -> Self:
        return self._link("merge", (givers, taker), only_while)

    def random(self, giver: str, odds: Mapping[str, Value], *, only_while: str = "") -> Self:
        return self._link("random", (giver, odds), only_while)

    def fork(self, giver: str, takers: Iterable[str], *, only_while: str = "") -> Self:
        return self._link("fork", (giver, takers), only_while)

    def join(self, givers: Iterable[str], taker: str, *, only_while: str = "") -> Self:
        return self._link("join", (givers, taker), only_while)

    def sync(self, givers: Counted, takers: Counted, *, only_while: str = "") -> Self:
        """Each side is a name, some names, or names with their counts: `sync({"wheels": 2, "frames": 1}, "fitter")`."""
        return self._link("sync", (givers, takers), only_while)

    def result(self, *words: str) -> Self:
        """Asks for a result: `result("wait line")` or `result("probability", "cpu", "1..2")`."""
        return self._add("result", *map(_one_line, words))

    def _link(self, kind: str, sides: Iterable[Counted], test: str) -> Self:
        return self._add(kind, " -> ".join(map(_side, sides)), *(("while", _one_line(test)) if test else ()))

    def _add(self, *words: str) -> Self:
        self._lines.append(" ".join(words))
        return self


def value_text(value: Value) -> str:
    text = plain(value) if isinstance(value, str) else number_text(value)
    if text in ("inf", "-inf", "nan") and not isinstance(value, str):
        raise Refusal(f"{text} cannot be a value. Give a finite number.")
    parse_value(text)
    return text


def _side(side: Counted) -> str:
    if isinstance(side, Mapping):
        return ", ".join(f"{_port(name)} {value_text(amount)}" for name, amount in side.items())
    return ", ".join(map(_port, [side] if isinstance(side, str) else side))


def _port(text: str) -> str:
    return ".".join(map(check_name, text.split(".", 1)))


def _one_line(text: str) -> str:
    if "#" in text:
        raise Refusal(f"{quote(text)} has a #, which would begin a comment. Leave it out.")
    return plain(text)
