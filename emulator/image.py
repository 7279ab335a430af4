"""Core images: the whole 360 in a file, as every frame of core that is in use. docs/images.md has the format.

Nothing is compressed, so that the same core always makes the same file, and a hex editor shows it as it is.
"""

import os
import struct
import zlib
from pathlib import Path

from emulator.atomic import write_atomically
from emulator.memory import PAGE, PAGES_PER_SEGMENT, SEGMENTS, CoreError, Memory

MAGIC = b"\x89QASCORE"
VERSION = 1

_HEADER = struct.Struct(">8sII")  # magic, version, count of frames
_CHECKSUM = struct.Struct(">I")
_FRAME_NUMBER = struct.Struct(">H")
_FRAMES = SEGMENTS * PAGES_PER_SEGMENT
LONGEST = _HEADER.size + _FRAMES * (_FRAME_NUMBER.size + PAGE) + _CHECKSUM.size


class ImageError(Exception):
    """Why an image cannot be read or written, and what to do."""


def is_image(data: bytes) -> bool:
    """Whether a file that starts with these bytes means to be an image."""
    return data.startswith(MAGIC)


def encode_image(memory: Memory) -> bytes:
    numbers, frames = zip(*memory.frames(), strict=True)
    body = b"".join([_HEADER.pack(MAGIC, VERSION, len(frames)), *map(_FRAME_NUMBER.pack, numbers), *frames])
    return body + _CHECKSUM.pack(zlib.crc32(body))


def decode_image(data: bytes) -> Memory:
    count = _check(data)
    first_frame = _HEADER.size + count * _FRAME_NUMBER.size
    numbers = [number for (number,) in _FRAME_NUMBER.iter_unpack(data[_HEADER.size : first_frame])]
    try:
        if max(numbers, default=_FRAMES) >= _FRAMES:
            raise CoreError("it has frames that the machine does not have")
        starts = range(first_frame, len(data), PAGE)
        memory = Memory({number: data[start : start + PAGE] for number, start in zip(numbers, starts, strict=False)})
        if [number for number, _ in memory.frames()] != numbers or memory.translate(0).real:
            raise CoreError("its page tables do not match its frames")
    except CoreError as error:
        raise ImageError(f"the image is damaged: {error}. Save it again from its network.") from None
    return memory


def save_image(memory: Memory, path: str | os.PathLike[str]) -> None:
    try:
        write_atomically(Path(path), encode_image(memory))
    except OSError as error:
        raise ImageError(f"cannot save the image: {_reason(error)}.") from None


def load_image(path: str | os.PathLike[str]) -> Memory:
    try:
        with Path(path).open("rb") as stream:
            return decode_image(stream.read(LONGEST + 1))
    except OSError as error:
        raise ImageError(f"cannot read the image: {_reason(error)}.") from None


def _check(data: bytes) -> int:
    """The count of frames, if the file is all that its header says."""
    again = "Copy it again, or save it again from its network."
    if not data or not MAGIC.startswith(data[: len(MAGIC)]):
        raise ImageError("this is not a core image. Make one with `qas solve FILE --save-image OUT.core`.")
    if len(data) < _HEADER.size:
        raise ImageError(f"the image is cut short: it has only {len(data)} bytes. {again}")
    _, version, count = _HEADER.unpack_from(data)
    if version > VERSION:
        raise ImageError(f"the image is of version {version}, and this QAS reads up to {VERSION}. Use a newer release.")
    if len(data) < _length(count) <= LONGEST:
        raise ImageError(f"the image is cut short: it has {len(data):,} of its {_length(count):,} bytes. {again}")
    body, checksum = data[: -_CHECKSUM.size], data[-_CHECKSUM.size :]
    if not version or len(data) != _length(count) or _CHECKSUM.pack(zlib.crc32(body)) != checksum:
        raise ImageError(f"the image has been altered: it does not match its checksum. {again}")
    return int(count)


def _length(frames: int) -> int:
    return _HEADER.size + frames * (_FRAME_NUMBER.size + PAGE) + _CHECKSUM.size


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
