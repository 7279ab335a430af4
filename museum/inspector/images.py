"""Opening a core image for a command: a file, or one of the study images, which is built on the spot."""

import os
from pathlib import Path

from emulator.image import ImageError, decode_image, load_image
from emulator.memory import Memory
from museum.inspector.studies import STUDIES
from qas_core.audit.faults import check_sound
from qas_core.errors import Refusal
from qas_core.names import listed


def open_image(source: str | os.PathLike[str] | bytes, file: str = "") -> Memory:
    """An image that is sound enough for QAS to run on. `file` names it in refusals where `source` is its bytes."""
    file = file if isinstance(source, bytes) else file or os.fspath(source)
    memory = read_image(source, file)
    try:
        check_sound(memory)
    except ImageError as error:
        raise Refusal(str(error), file=file) from None
    return memory


def read_image(source: str | os.PathLike[str] | bytes, file: str = "") -> Memory:
    """An image whose structures may be damaged, for the inspector to say how."""
    try:
        return decode_image(source) if isinstance(source, bytes) else _file_or_study(os.fspath(source))
    except ImageError as error:
        raise Refusal(str(error), file=file if isinstance(source, bytes) else file or os.fspath(source)) from None


def _file_or_study(name: str) -> Memory:
    """Only a bare name is a study's: `solved.core` may be someone's own work, in another folder."""
    if name.lower() in STUDIES and not os.path.isfile(name):  # noqa: PTH113 (unlike Path.is_file, it never raises)
        return STUDIES[name.lower()].build()
    if not os.path.lexists(name):
        stem = Path(name).stem.lower()
        if stem in STUDIES:
            raise ImageError(
                f"there is no such file. For a copy of the study image, use `qas core {stem} --save-image OUT.core`."
            )
        raise ImageError(f"there is no such file. Check its name, or try a study image: {listed(STUDIES, 'or')}.")
    return load_image(name)
