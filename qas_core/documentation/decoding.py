"""From a file's bytes, however an editor saved them, to numbered statements."""

import codecs
import re
from typing import NamedTuple

from qas_core.errors import Refusal
from qas_core.names import fold
from qas_core.syntax.text import first_word

MAX_BYTES = 1 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f]")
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
    if "\0" in text or len(_CONTROL.findall(text)) > 2 + len(text) // 100:
        raise _not_text()
    if text.startswith("{\\rtf"):
        raise Refusal("this file is rich text. Save the network as plain text.")
    # DOS ended a text with control-Z. A lone surrogate can come only in a str, and could not be written again.
    text = text.lstrip("\ufeff").rstrip("\x1a").encode(errors="replace").decode()
    return _LINE_END.sub("\n", re.sub("\r{3,}", lambda run: "\n" * len(run[0]), text))


def _characters(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise _not_text() from None
    # Line by line, because a file that has been through two editors can be in two encodings.
    return "".join(map(_narrow_line, data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)))


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero high bytes of its ASCII characters.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) * 8 > len(data):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _narrow_line(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")


def _not_text() -> Refusal:
    return Refusal("this is a binary file, not text. Give a network saved as plain text, such as a .qas file.")


def statements(text: str) -> list[Statement]:
    found = []
    for line, whole in enumerate(text.split("\n"), 1):
        code = whole.partition("#")[0].strip()
        if not code.isascii():
            code = code.strip(_INVISIBLE).strip()
        if code:
            word, rest = first_word(code)
            found.append(Statement(line, code, fold(word.translate(_ALL_INVISIBLE)).removesuffix(":"), rest))
    return found
