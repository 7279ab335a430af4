"""From text to a file's bytes, for a network that may have been opened from a file in some old code page.

The bytes do not say which code page that was, so the one safe way to save its letters is as the same bytes.
"""

import codecs

from qas_core.documentation.decoding import LEGACY_CODE_PAGE, decode, is_legacy, legacy_line, tidied
from qas_core.errors import Refusal

_BYTES_FOLLOW = "\0"  # no decoded text has one


def original_as_text(data: bytes) -> str:
    """What core keeps of an opened file: its text or, if that would lose something, a character for each byte."""
    return _BYTES_FOLLOW + data.decode("latin-1") if is_legacy(data) else decode(data)


def original_from_text(text: str) -> bytes | str:
    return text[1:].encode("latin-1") if text.startswith(_BYTES_FOLLOW) else text


def encode(text: str, original: bytes | str = "") -> bytes:
    """UTF-8, but that a statement or comment which the `original` had in a code page keeps its bytes."""
    if isinstance(original, str) or not is_legacy(original):
        return text.encode()
    kept: dict[str, bytes] = {}
    western_statements = False
    for line in original.removeprefix(codecs.BOM_UTF8).splitlines():
        code, mark, comment = line.partition(b"#")
        western_statements |= is_legacy(code)
        read_code, _, read_comment = legacy_line(line).partition("#")
        for read, data in ((read_code, code), (f"#{read_comment}", mark + comment)):
            if not data.isascii():
                kept[tidied(read)] = data
    lines = []
    for written in text.split("\n"):
        statement, sign, remark = written.partition("#")
        lines.append(
            (kept.get(statement) or _new_statement(statement, western_statements))
            + (kept.get(sign + remark) or (sign + remark).encode())
        )
    return b"\n".join(lines)


def _new_statement(text: str, western: bool) -> bytes:
    """In the code page of the other statements, if it would be read back the same."""
    try:
        data = text.encode(LEGACY_CODE_PAGE)
        return data if western and legacy_line(data) == text else text.encode()
    except (UnicodeEncodeError, Refusal):
        return text.encode()
