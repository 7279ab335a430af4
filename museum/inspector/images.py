"""Opening a core image for a command: a file, or one of the study images, which is built on the spot."""

import os
from pathlib import Path

from emulator.image import ImageError, decode_image, load_image
from emulator.memory import Memory
from museum.inspector.atlas import Atlas
from museum.inspector.studies import STUDIES
from qas_core.areas import NETWORK, SUPERVISOR
from qas_core.errors import Refusal
from qas_core.names import listed


def open_image(source: str | os.PathLike[str] | bytes, file: str = "") -> Memory:
    """An image that is sound enough for QAS to run on. `file` names it in refusals where `source` is its bytes."""
    file = file if isinstance(source, bytes) else file or os.fspath(source)
    memory = read_image(source, file)
    atlas = Atlas(memory)
    if faults := atlas.faults():
        raise Refusal(f"core is damaged: {faults[0]}. `qas core IMAGE --check` lists every fault.", file=file)
    if SUPERVISOR not in atlas.areas or NETWORK not in atlas.areas:
        raise Refusal("QAS is not in this image. Make one with `qas solve FILE --save-image OUT.core`.", file=file)
    return memory


def read_image(source: str | os.PathLike[str] | bytes, file: str = "") -> Memory:
    """An image whose structures may be damaged, for the inspector to say how."""
    try:
        if isinstance(source, bytes):
            return decode_image(source)
        file = file or os.fspath(source)
        if os.path.isfile(source):  # noqa: PTH113 (unlike Path.is_file, it takes any name at all)
            return load_image(source)
        study = STUDIES.get(os.fspath(source).removeprefix("images/").removesuffix(".core").lower())
        if study:
            return study.build()
        if not os.path.lexists(source) and not Path(source).suffix:
            raise ImageError(f"there is no such file. The study images are {listed(STUDIES)}.")
        return load_image(source)
    except ImageError as error:
        raise Refusal(str(error), file=file) from None
