"""A line of source, split into its fields: name, operation, operands and remark."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from emulator.s360.assembler.program import Mistake

LONGEST_LINE = 400
SYMBOL = r"[A-Za-z@#$_][A-Za-z0-9@#$_]*"
# The quote of a length attribute, as in L'NAME, opens no string.
_PIECE = re.compile(r"(?<![\w@#$])[Ll]'(?=[A-Za-z@#$_])|'[^']*'|.")
_WITHOUT_OPERANDS = frozenset({"CSECT", "DSECT", "LTORG", "EJECT"})


class Statement(NamedTuple):
    name: str
    operation: str
    operands: tuple[str, ...]


def read_statement(line: str) -> Statement | None:
    """None for a comment or a blank line."""
    if not line.strip() or line.startswith("*"):
        return None
    if len(line) > LONGEST_LINE:
        raise Mistake(f"a line may have {LONGEST_LINE} characters at most")
    name, operation, rest = re.split(r"\s+", line + " ", maxsplit=2) if len(line.split()) > 1 else _lone_word(line)
    if name and not re.fullmatch(SYMBOL, name):
        raise Mistake(f"{name} is not a name: use a letter, then letters and digits. A comment starts with *")
    if operation.startswith("*"):
        raise Mistake("a comment's * belongs in column 1")
    operation = operation.upper()
    operands = () if operation in _WITHOUT_OPERANDS else split_list(_operand_field(rest))
    if operands == ("", ""):  # a lone comma stands for no operands, so that a remark can follow
        operands = ()
    if "" in operands:
        raise Mistake("an operand is missing. A blank ends the operands, so put none after a comma")
    return Statement(name.upper(), operation, operands)


def _lone_word(line: str) -> list[str]:
    if not line[0].isspace():
        raise Mistake(f"{line.strip()} starts in column 1, so it is a name, and needs an operation after it")
    return ["", line.strip(), ""]


def _pieces(text: str) -> Iterator[str]:
    for found in _PIECE.finditer(text):
        if found[0] == "'":
            raise Mistake("a quote is not closed")
        yield found[0]


def _operand_field(text: str) -> str:
    field = ""
    for piece in _pieces(text):
        if piece.isspace():
            break
        field += piece
    return field


def split_list(text: str) -> tuple[str, ...]:
    """Split at the commas that are outside quotes and parentheses."""
    items, depth = [""], 0
    for piece in _pieces(text):
        depth += (piece == "(") - (piece == ")")
        if depth < 0:
            break
        if piece == "," and depth == 0:
            items.append("")
        else:
            items[-1] += piece
    if depth:
        raise Mistake(f"the parentheses in {text} do not match")
    return tuple(items) if text else ()


def characters(quoted: str) -> bytes:
    """The EBCDIC of the text between a constant's quotes, in which a quote or an ampersand is written twice."""
    try:
        return quoted.replace("''", "'").replace("&&", "&").encode("cp037")
    except UnicodeEncodeError as error:
        raise Mistake(f"EBCDIC has no character {error.object[error.start]}") from None
