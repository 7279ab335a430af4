"""From the text of a display file to words in core."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from console339.assembly.statements import decimal, encode, octal
from console339.core import SIZE, Core
from console339.encodings import FIELD, WORD, Conditions
from console339.font import Typecase, TypecaseFull

# Core below the usual origin is left to the push-down list, and the last two fields to the letters that TEXT uses.
ORIGIN = 0o1000
FONT = 0o60000
TEXT_SIZES = range(8, 201)
MOST_LINES = 30_000
LONGEST_LINE = 1000
_TABLE_ALIGNMENT = 0o1000
_MOST_MISTAKES = 20

_LABEL = re.compile(r"\s*([A-Za-z_]\w*),", re.ASCII)
_LONG_WORD = re.compile(r"(\S{40})\S+")
_TEXT = re.compile(r'\s*TEXT\s+(\S+)\s+"((?:[^"]|"")*)"\s*(/.*)?', re.IGNORECASE)


class Mistake(NamedTuple):
    line: int
    message: str


class AssemblyError(Exception):
    def __init__(self, mistakes: list[Mistake]) -> None:
        super().__init__("\n".join(f"line {line}: {message}" for line, message in mistakes))
        self.mistakes = mistakes


class Row(NamedTuple):
    """One line of the source, and what it became."""

    line: int
    source: str
    address: int
    words: list[int]


@dataclass
class Program:
    core: Core = field(default_factory=Core)
    rows: list[Row] = field(default_factory=list)
    labels: dict[str, int] = field(default_factory=dict)
    start: int | None = None
    table: int = 0
    conditions: int = Conditions.LARGEST_PAPER | Conditions.NO_EDGE_FLAGS

    @property
    def extents(self) -> list[tuple[int, int]]:
        """Where each unbroken run of words starts and ends."""
        starts = {row.address for row in self.rows if row.words}
        ends = {row.address + len(row.words) for row in self.rows if row.words}
        return list(zip(sorted(starts - ends), sorted(ends - starts), strict=True))


def assemble(text: str) -> Program:
    """Raises AssemblyError, with every mistake by line."""
    lines = re.split(r"\r\n|\r|\n", text.rstrip())
    if len(lines) > MOST_LINES:
        raise AssemblyError([Mistake(MOST_LINES + 1, f"a display file may have at most {MOST_LINES:,} lines")])
    final = _Pass(lines, _Pass(lines, None).program.labels)
    if not final.mistakes and not any(row.words for row in final.program.rows):
        final.mistakes.append(Mistake(1, "the file has no display words"))
    if final.mistakes:
        raise AssemblyError(final.mistakes[:_MOST_MISTAKES])
    return final.program


class _Pass:
    """The first pass is given no `labels`, and finds them."""

    def __init__(self, lines: list[str], labels: dict[str, int] | None) -> None:
        self.program = Program()
        self.mistakes: list[Mistake] = []
        self._labels = labels
        self._address = ORIGIN
        self._line_at: dict[int, int] = {}
        self._typecase = Typecase(self.program.core, FONT, SIZE)
        for number, source in enumerate(lines, 1):
            try:
                self._place(Row(number, source, 0, self._line(source)))
            except (ValueError, TypecaseFull) as error:
                self.mistakes.append(Mistake(number, _printable(_LONG_WORD.sub(r"\1…", str(error)))))

    def _line(self, source: str) -> list[int]:
        if len(source) > LONGEST_LINE:
            raise ValueError(f"a line may have at most {LONGEST_LINE:,} characters")
        if source.lstrip().startswith("#"):
            return []
        if label := _LABEL.match(source):
            name, source = label[1].upper(), source[label.end() :]
            if name in self.program.labels:
                raise ValueError(f"the label {name} is already in use")
            self.program.labels[name] = self._address
        tokens = source.partition("/")[0].replace("*", "* ").upper().split()
        # Past the mistakes that will be shown, only the labels still matter.
        if not tokens or len(self.mistakes) >= _MOST_MISTAKES:
            return []
        if tokens[0] == "TEXT":
            return self._text(source)
        if tokens[0] in ("*", "START", "TABLE", "CONDITIONS"):
            self._directive(tokens[0], " ".join(tokens[1:]))
            return []
        if any("," in token for token in tokens):
            raise ValueError("a comma ends a label at the start of a line. Divide everything else with spaces")
        return encode(tokens, self._resolve)

    def _text(self, source: str) -> list[int]:
        match = _TEXT.fullmatch(source)
        if match is None:
            raise ValueError('write TEXT, a size, and the words in quotes: TEXT 16 "Hello"')
        if decimal(match[1]) not in TEXT_SIZES:
            raise ValueError(f"the size of text must be from {TEXT_SIZES[0]} to {TEXT_SIZES[-1]}")
        return self._typecase.text(match[2].replace('""', '"'), int(match[1]))

    def _directive(self, name: str, operand: str) -> None:
        if name == "*":
            self._address = octal(operand, FONT - 1)
        elif name == "CONDITIONS":
            self.program.conditions = octal(operand, WORD)
        elif name == "START":
            self.program.start = self._resolve(operand)
        else:
            self.program.table, misfit = divmod(self._resolve(operand), _TABLE_ALIGNMENT)
            if misfit:
                raise ValueError("a character table must begin at a multiple of 1000 octal")

    def _resolve(self, name: str) -> int:
        if not name or name[0].isdigit():
            return octal(name, SIZE - 1)
        if self._labels is None:
            return 0
        if name not in self._labels:
            raise ValueError(f"no line has the label {name}")
        return self._labels[name]

    def _place(self, row: Row) -> None:
        start, end = self._address, self._address + len(row.words)
        if row.words:
            if end > FONT:
                raise ValueError(f"core from {FONT:o} up is kept for the font")
            self._address = end
            if (start ^ end) & FIELD:
                raise ValueError(
                    f"the display cannot run on into the next 4K field: JUMP there, and put *{end & FIELD:o}"
                )
            if taken := [self._line_at[address] for address in range(start, end) if address in self._line_at]:
                raise ValueError(f"these words would overwrite those of line {taken[0]}")
            self._line_at |= dict.fromkeys(range(start, end), row.line)
            self.program.core.write(start, row.words)
        self.program.rows.append(row._replace(address=start))


def listing(program: Program) -> list[str]:
    """Each line of the source beside its address and first words, in octal."""
    lines = []
    for row in program.rows:
        shown = " ".join(f"{word:04o}" for word in row.words[:2]) + " …" * (len(row.words) > 2)
        address = f"{row.address:05o}" if row.words else ""
        lines.append(f"{address:5}  {shown:11}  {_printable(row.source.expandtabs())}".rstrip())
    return lines


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)
