"""Saving the files of an export, so that a failure leaves those that were there."""

from contextlib import suppress
from pathlib import Path

from emulator.atomic import write_atomically
from qas_core.errors import Refusal


def shown(path: Path) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in str(path))


def check_destination(path: Path, source: str) -> None:
    """Before any long work."""
    try:
        if not path.parent.is_dir():
            raise Refusal("there is no such folder to export into. Make it first.", file=shown(path))
        if path.exists() and not path.is_file():
            raise Refusal("it is not a plain file. Choose another name.", file=shown(path))
        if path.exists() and Path(source).exists() and path.samefile(source):
            raise Refusal("that is the network's own file. Choose another name.", file=shown(path))
    except OSError as error:
        raise _unwritable(path, error) from None


def save_together(files: dict[Path, bytes]) -> None:
    """A matrix must not stand beside another network's states, so if one file fails, those before it are put back."""
    replaced: dict[Path, bytes | None] = {}
    try:
        for path, data in files.items():
            old = path.read_bytes() if path.exists() and len(replaced) < len(files) - 1 else None
            write_atomically(path, data)
            replaced[path] = old
    except BaseException as error:
        for written, old in replaced.items():
            with suppress(OSError):
                written.unlink() if old is None else write_atomically(written, old)
        if isinstance(error, OSError):
            raise _unwritable(path, error) from None
        raise


def _unwritable(path: Path, error: OSError) -> Refusal:
    reason = (error.strerror or "it cannot be written").lower()
    return Refusal(f"it cannot be saved: {reason}. Choose another name.", file=shown(path))
