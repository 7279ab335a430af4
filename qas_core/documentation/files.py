"""Networks in files on this computer, and the built-in examples."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from qas_core.description import Description
from qas_core.documentation.blocks import FileFinder
from qas_core.documentation.decoding import MAX_BYTES
from qas_core.documentation.reader import read_network
from qas_core.errors import Refusal
from qas_core.names import nearest, quote, suggestion

EXAMPLES = Path(__file__).parent.parent / "examples"
STANDARD_INPUT = "-"


class Source(NamedTuple):
    """A network's text, what refusals call it, and how to find the files that it uses."""

    name: str
    data: bytes | str
    use: FileFinder | None = None

    def read(self, overrides: Mapping[str, str] | None = None, complete: bool = True) -> Description:
        return read_network(self.data, file=self.name, overrides=overrides, use=self.use, complete=complete)


class NetworkFile(NamedTuple):
    name: str
    description: Description


def example_names() -> list[str]:
    return _stems(EXAMPLES)


def load(name: str | os.PathLike[str], overrides: Mapping[str, str] | None = None) -> NetworkFile:
    """The complete network in a file or an example."""
    source = open_source(name)
    return NetworkFile(source.name, source.read(overrides))


def open_source(name: str | os.PathLike[str]) -> Source:
    """A file, `-` for standard input, or else the example of that name."""
    written = os.fspath(name)
    shown = "".join(letter if letter.isprintable() else "?" for letter in written)
    try:
        if written == STANDARD_INPUT:
            return Source("<stdin>", _standard_input(), folder_finder(Path()))
        path = _find(written)
        if path.is_dir():
            raise Refusal("this is a folder. Name a .qas file inside it.", file=shown)
        with path.open("rb") as stream:
            return Source(shown, stream.read(MAX_BYTES + 1), folder_finder(path.parent))
    except FileNotFoundError:
        beside = [str(path) for path in Path(written).parent.glob("*.qas")]
        advice = suggestion(written, beside + example_names(), "`qas examples` lists the built-in networks.")
        raise Refusal(f"there is no such file or example.{advice}", file=shown) from None
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).lower()
        raise Refusal(f"it cannot be read: {reason}. Check the name and the permissions.", file=shown) from None


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise Refusal("standard input is closed. Name a file instead.", file="<stdin>")
    return sys.stdin.buffer.read(MAX_BYTES + 1)


def _find(written: str) -> Path:
    if not written:
        raise Refusal("the file's name is empty. Name a .qas file, or an example such as single-server.")
    path = Path(written)
    if path.exists() and not path.is_dir():
        return path
    for candidate in (Path(f"{written}.qas"), _example(written)):
        if candidate and candidate.is_file():
            return candidate
    return path


def _example(written: str) -> Path | None:
    name = written.lower()
    return EXAMPLES / f"{name}.qas" if name in example_names() else None


def _stems(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.qas"))


def folder_finder(folder: Path) -> FileFinder:
    """Finds a used file beside the one that uses it, or else among the examples."""

    def find(relative: str) -> bytes:
        path = folder / relative
        if not path.exists():
            path = _example(relative.removesuffix(".qas")) or path
        if (
            not path.exists()
            and "," not in relative
            and (meant := nearest(path.stem, [*_stems(path.parent), *example_names()]))
        ):
            raise Refusal(f"there is no such file. Did you mean {quote(meant)}?")
        if path.exists() and not path.is_file():
            raise Refusal("it is not a plain file. Name a .qas file.")
        with path.open("rb") as stream:
            return stream.read(MAX_BYTES + 1)

    return find
