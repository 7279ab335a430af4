"""From a file's bytes, however an editor saved them, to numbered statements."""

import codecs
import re
from typing import NamedTuple

from qas_core.errors import Problem, Refusal
from qas_core.names import NAME, fold

MAX_BYTES = 1 << 20
LEGACY_CODE_PAGE = "cp1252"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f]")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
# Western words have scattered accents. Four in a row, or a byte that Windows-1252 lacks, tell of another code page.
_OTHER_CODE_PAGE = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|([^\x00-\x7f\x85\x91-\x97\xa0])(?!\1{3})[^\x00-\x7f\xa0]{3}")
# The five bytes that it lacks stand for themselves, so that no two comments read alike.
_WESTERN = {byte: bytes([byte]).decode(LEGACY_CODE_PAGE, "ignore") or chr(byte) for byte in range(0x80, 0xA0)}
_UNDECODED = re.compile("[\udc80-\udcff]")
_KEYWORD = re.compile(rf"({NAME}(?=:)|\S*):?\s*")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_ALL_INVISIBLE = dict.fromkeys(map(ord, _INVISIBLE))


class Statement(NamedTuple):
    line: int
    text: str  # without its comment
    keyword: str  # the first word, folded
    rest: str


def decode(data: bytes | str) -> str:
    """The text, with \\n at the end of each line."""
    if len(data) > MAX_BYTES:
        raise Refusal("the file is larger than the limit of 1 MB. Shorten it, or check that it is the right file.")
    text = data if isinstance(data, str) else _characters(data)
    if len(_CONTROL.findall(text)) > 2 + len(text) // 100:
        raise _not_text()
    if "\0" in text:
        line = len(_LINE_END.findall(text[: text.index("\0")])) + 1
        raise Refusal(Problem("this line has a zero byte, so the file is binary or damaged. Remove the byte.", line))
    if text.startswith("{\\rtf"):
        raise Refusal("this file is rich text. Save the network as plain text.")
    return tidied(text)


def tidied(text: str) -> str:
    # DOS ended a text with control-Z. A lone surrogate can come only in a str, and could not be written again.
    text = _COLOUR_CODE.sub("", text).lstrip("\ufeff").rstrip("\x1a").encode(errors="replace").decode()
    return _LINE_END.sub("\n", re.sub("\r{3,}", lambda run: "\n" * len(run[0]), text))


def is_legacy(data: bytes) -> bool:
    """Whether some of the bytes are in a code page, and not in any form of Unicode."""
    return not _wide_encoding(data) and bool(_UNDECODED.search(data.decode(errors="surrogateescape")))


def _characters(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise _not_text() from None
    try:
        return data.decode()
    except UnicodeDecodeError:
        if b"\0" in data:
            raise _not_text() from None
    # Line by line, because a file that has been through two editors can be in two encodings.
    lines = data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
    return "".join(legacy_line(line, number) for number, line in enumerate(lines, 1))


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero high bytes of its ASCII characters.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) * 8 > len(data):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def legacy_line(line: bytes, number: int = 0) -> str:
    """A statement and its comment are read apart: saving may have changed one and kept the other's bytes."""
    code, mark, comment = line.partition(b"#")
    text = _mostly_unicode(code)
    if text is None and _OTHER_CODE_PAGE.search(code):
        message = "this line is in neither UTF-8 nor Windows-1252, so its letters are unknown. Save the file as UTF-8."
        raise Refusal(Problem(message, number))
    return (text or _western(code)) + (_mostly_unicode(mark + comment) or _western(mark + comment))


def _mostly_unicode(data: bytes) -> str | None:
    text = data.decode(errors="surrogateescape")
    undecoded = len(_UNDECODED.findall(text))
    if 2 * undecoded <= sum(not letter.isascii() for letter in text) - undecoded:
        return _UNDECODED.sub(lambda found: _western(found[0].encode(errors="surrogateescape")), text)
    return None


def _western(data: bytes) -> str:
    return data.decode("latin-1").translate(_WESTERN)


def _not_text() -> Refusal:
    return Refusal("this is a binary file, not text. Give a network saved as plain text, such as a .qas file.")


def statements(text: str) -> list[Statement]:
    found = []
    for line, whole in enumerate(text.split("\n"), 1):
        code = whole.partition("#")[0].strip()
        if not code.isascii():
            code = code.strip(_INVISIBLE).strip()
        if statement := _statement(line, code):
            found.append(statement)
    return found


def _statement(line: int, code: str) -> Statement | None:
    """A colon after the keyword and a semicolon at the end are harmless, so they are dropped."""
    found = code and _KEYWORD.match(code)
    if not found:
        return None
    word, rest = found[1].translate(_ALL_INVISIBLE), code[found.end() :]
    if fold(word) != "title":
        word, rest = (word, rest.rstrip("; \t")) if rest else (word.rstrip(";") or word, "")
    return Statement(line, f"{word} {rest}".strip() or code, fold(word), rest)
