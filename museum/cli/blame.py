"""Puts a file's name on the refusals that come from work on it."""

from collections.abc import Iterator
from contextlib import contextmanager

from emulator.areas import AreaFull
from qas_core.errors import Refusal


@contextmanager
def blaming(file: str) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise Refusal(*refusal.problems, file=refusal.file or file) from None
    except AreaFull as full:
        raise Refusal(f"{full}. Make the model smaller.", file=file) from None
