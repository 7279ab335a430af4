"""A student's display file, read from disk and assembled."""

import codecs
import os
from pathlib import Path

import console339
from console339.assembly.assembler import AssemblyError, Program, assemble
from qas_core.errors import Problem, Refusal

SAMPLES = Path(console339.__file__).with_name("samples")
SUFFIX = ".339"
LARGEST_FILE = 1 << 20


def sample_names() -> list[str]:
    return sorted(path.stem for path in SAMPLES.glob(f"*{SUFFIX}"))


def find(name: str) -> Path:
    """A file, or else the sample of that name."""
    if not os.path.isfile(name) and name in sample_names():  # noqa: PTH113 (Path.is_file raises on a very long name)
        return SAMPLES / f"{name}{SUFFIX}"
    return Path(name)


def read_program(path: Path) -> Program:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
        if len(data) > LARGEST_FILE:
            raise Refusal("a display file may be at most 1 MiB", file=str(path))
        if "\0" in (text := _decode(data)):
            raise Refusal("not a text file. A display file is typed in an editor", file=str(path))
        return assemble(text)
    except FileNotFoundError:
        raise Refusal(f"no such file. The samples are {', '.join(sample_names())}", file=str(path)) from None
    except OSError as error:
        raise Refusal(f"cannot be read: {error.strerror}", file=str(path)) from None
    except AssemblyError as error:
        raise Refusal(*(Problem(message, line) for line, message in error.mistakes), file=str(path)) from None


def _decode(data: bytes) -> str:
    try:
        return data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
