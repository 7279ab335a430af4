"""EBCDIC text (code page 037).

Names may be in any script, which the code page cannot hold. Such a character travels as a backslash, its code point
in hexadecimal and a semicolon; a backslash itself is escaped in the same way.
"""

import re

_CODE_PAGE = "cp037"
_FOREIGN = re.compile(r"[^\x00-\x5b\x5d-\xff]")
_ESCAPE = re.compile(r"\\([0-9A-F]{2,6});")


def encode(text: str) -> bytes:
    return _FOREIGN.sub(lambda found: f"\\{ord(found[0]):X};", text).encode(_CODE_PAGE)


def decode(data: bytes) -> str:
    """The text of any bytes at all: an escape that names no character stays as it is."""
    return _ESCAPE.sub(_unescape, data.decode(_CODE_PAGE))


def _unescape(found: re.Match[str]) -> str:
    code = int(found[1], 16)
    return found[0] if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF else chr(code)
