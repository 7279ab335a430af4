"""What an assembly gives: a program with its listing, or the mistakes that prevent one."""

import difflib
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

MOST_ADVISED = 20  # mistakes: looking for a near name is slow
_BYTES_LISTED = 8
_MOST_CANDIDATES = 1000


class Mistake(Exception):
    """What is wrong with the statement in hand."""


def nearest(word: str, names: Iterable[str]) -> str:
    """Words to end a message with, if one of the names may be what was meant."""
    found = difflib.get_close_matches(word.upper(), list(islice(names, _MOST_CANDIDATES)), n=1, cutoff=0.7)
    return f". Did you mean {found[0]}?" if found else ""


class AssemblyFailed(Exception):
    def __init__(self, mistakes: list[tuple[int, str]]) -> None:
        self.mistakes = sorted(set(mistakes))  # (line, message)
        super().__init__("\n".join(f"line {line}: {message}" for line, message in self.mistakes))


class Line(NamedTuple):
    number: int  # in the source; a generated line has the number of the line that caused it
    text: str
    address: int | None = None
    code: bytes = b""
    generated: bool = False  # by COPY, or as a literal
    instruction: bool = False


class Program(NamedTuple):
    origin: int
    code: bytes
    entry: int
    symbols: dict[str, int]
    lines: tuple[Line, ...]

    def line_at(self, address: int) -> Line | None:
        """The line whose bytes lie at this address."""
        for line in self.lines:
            if line.address is not None and 0 <= address - line.address < len(line.code):
                return line
        return None

    def listing(self) -> Iterator[str]:
        yield "   LOC OBJECT CODE       LINE SOURCE"
        for line in self.lines:
            address = "" if line.address is None else f"{line.address:06X}"
            code = line.code.hex(" ", -2) if line.instruction else line.code[:_BYTES_LISTED].hex()
            yield f"{address:6} {code.upper():16}{line.number:6}{'+' if line.generated else ' '}{line.text}".rstrip()
