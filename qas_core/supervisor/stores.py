"""Where the 360 keeps `.qas` files (TR-14 9.2). A caller on the line reaches one store, and nothing outside it."""

import os
import posixpath
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from emulator.atomic import write_atomically
from qas_core.documentation.decoding import MAX_BYTES
from qas_core.documentation.files import EXAMPLES, example_names
from qas_core.errors import Refusal
from qas_core.names import quote, suggestion

SUFFIX = ".qas"
HIDDEN = " (example)"
LONGEST_NAME = 200
# A little past the language's limit, so that the reader refuses a long file in its own words.
MOST_READ = MAX_BYTES + 1
MEMORY_STORE_BYTES = 8 * 2**20
MEMORY_STORE_FILES = 200


class Store(ABC):
    """The caller's own files, then the built-in examples. Names go without `.qas`, and match in any letter case."""

    def __init__(self, read_only: bool = False) -> None:
        self.read_only = read_only
        self._attached: dict[str, Path] = {}

    def attach(self, path: str | os.PathLike[str]) -> str:
        """Let OPEN and SAVE reach one path that the local user gave, wherever it is. No command can do this."""
        place = Path(os.path.realpath(path))
        stem = _bare(" ".join("".join(c if c.isprintable() else " " for c in Path(path).name).split())) or "network"
        name, copies = stem, 1
        while self._place(name) not in (None, place):
            copies += 1
            name = f"{stem}-{copies}"
        self._attached[name] = place
        return name

    def names(self) -> list[str]:
        attached = {name for name, path in self._attached.items() if os.path.isfile(path)}  # noqa: PTH113
        return sorted(attached.union(self._own_names()), key=str.casefold)

    def examples(self) -> list[str]:
        own = self._own_keys()
        return [_unhidden(name, own) for name in example_names()]

    def example_name(self, name: str) -> str:
        """What opens this built-in example: `bank (example)` where the caller has a `bank` of their own."""
        return _unhidden(name, self._own_keys())

    def find(self, name: str) -> str:
        """The spelling under which a file or example is kept."""
        name = _bare(name.strip())
        if name in self._attached or self.stored(name) is not None:
            return name
        known = [*self.names(), *self.examples()]
        for candidate in known:
            if candidate.casefold() == name.casefold():
                return candidate
        raise Refusal(
            f"there is no file or example called {quote(name)}.{suggestion(name, known, 'FILES lists them.')}"
        )

    def read(self, name: str) -> bytes:
        name = self.find(name)
        data = self.stored(name)
        if data is not None:
            return data
        if name in self._attached:
            raise Refusal(f"cannot read {name}{SUFFIX}: there is no such file")
        return _read(EXAMPLES / f"{name.partition(HIDDEN)[0]}{SUFFIX}")

    def read_used(self, user: str, relative: str) -> bytes:
        """The file that a `use` line in the file `user` names."""
        with _refusing("read", relative):
            if user in self._attached:
                return _read(self._attached[user].parent / relative)
            name = _bare(posixpath.normpath(posixpath.join(posixpath.dirname(user), relative)))
            data = self._read_own(_confined(name))
            if data is None and name in example_names():
                return _read(EXAMPLES / f"{name}{SUFFIX}")
        if data is None:
            raise Refusal(f"cannot read {relative}: there is no such file")
        return data

    def stored(self, name: str) -> bytes | None:
        """What saving under this name would replace."""
        with _refusing("read", name + SUFFIX):
            if name in self._attached:
                return _read(self._attached[name]) if self._attached[name].exists() else None
            return self._read_own(_confined(name))

    def saving_name(self, name: str) -> str:
        """The spelling under which `name` would be saved."""
        if self.read_only:
            raise Refusal("this machine does not save files.")
        name = _bare(name.strip())
        known = [*self._attached, *self._own_names()]
        alike = [candidate for candidate in known if candidate.casefold() == name.casefold()]
        return name if name in alike else alike[0] if alike else _confined(name)

    def write(self, name: str, data: bytes) -> None:
        name = self.saving_name(name)
        with _refusing("save", name + SUFFIX):
            if name in self._attached:
                write_atomically(self._attached[name], data)
            else:
                self._write_own(name, data)

    def write_beside(self, name: str, data: bytes) -> str:
        """Keep a copy next to the file `name`, replacing nothing, and return the copy's name."""
        copies = 1
        while True:
            ending = f"-old{copies if copies > 1 else ''}"
            copies += 1
            if name in self._attached:
                path = self._attached[name].with_stem(self._attached[name].stem + ending)
                if not os.path.lexists(path):
                    with _refusing("save", path.name):
                        write_atomically(path, data)
                    return self.attach(path)
            elif self.stored(name + ending) is None:
                self.write(name + ending, data)
                return name + ending

    def _own_keys(self) -> set[str]:
        return {name.casefold() for name in (*self._attached, *self._own_names())}

    def _place(self, name: str) -> Path | None:
        """The path that a name already stands for."""
        return self._attached.get(name)

    @abstractmethod
    def _own_names(self) -> list[str]: ...

    @abstractmethod
    def _read_own(self, name: str) -> bytes | None: ...

    @abstractmethod
    def _write_own(self, name: str, data: bytes) -> None: ...


class FolderStore(Store):
    """The `.qas` files in and below one folder."""

    def __init__(self, folder: str | os.PathLike[str], read_only: bool = False) -> None:
        super().__init__(read_only)
        self.folder = Path(os.path.realpath(folder))

    def _place(self, name: str) -> Path | None:
        own = self.folder / f"{name}{SUFFIX}"
        return super()._place(name) or (Path(os.path.realpath(own)) if os.path.lexists(own) else None)

    def _inside(self, name: str) -> Path | None:
        path = Path(os.path.realpath(self.folder / f"{name}{SUFFIX}"))
        return path if path.is_relative_to(self.folder) and path.suffix == SUFFIX else None

    def _path(self, name: str) -> Path:
        path = self._inside(name)
        if path is None:
            raise Refusal(f"{name}{SUFFIX} is a link that leads out of the host's {SUFFIX} files. Use a copy instead.")
        return path

    def _own_names(self) -> list[str]:
        with _refusing("list", "the host's folder"):
            names = [path.stem for path in self.folder.glob(f"[!.]*{SUFFIX}") if path.stem.isprintable()]
            return [name for name in names if (path := self._inside(name)) and path.is_file()]

    def _read_own(self, name: str) -> bytes | None:
        path = self._path(name)
        return _read(path) if path.exists() else None

    def _write_own(self, name: str, data: bytes) -> None:
        write_atomically(self._path(name), data)


class MemoryStore(Store):
    """No folder at all: what is saved lasts as long as the machine runs."""

    def __init__(self, read_only: bool = False) -> None:
        super().__init__(read_only)
        self._files: dict[str, bytes] = {}

    def _own_names(self) -> list[str]:
        return list(self._files)

    def _read_own(self, name: str) -> bytes | None:
        return self._files.get(name)

    def _write_own(self, name: str, data: bytes) -> None:
        files = {**self._files, name: data}
        if len(files) > MEMORY_STORE_FILES or sum(map(len, files.values())) > MEMORY_STORE_BYTES:
            raise Refusal("there is no room for another file. Save under a name that is already in use.")
        self._files = files


def _bare(name: str) -> str:
    return name.removesuffix(SUFFIX).removesuffix(SUFFIX.upper())


def _unhidden(example: str, own: set[str]) -> str:
    while example.casefold() in own:
        example += HIDDEN
    return example


def _confined(name: str) -> str:
    if not name or len(name) > LONGEST_NAME or not name.isprintable():
        raise Refusal(f"give the file a name of 1 to {LONGEST_NAME} printable characters.")
    if "\\" in name or ":" in name or any(not part or part.startswith(".") for part in name.split("/")):
        raise Refusal(f"{name} is not a name inside the host's folder. Give a plain name, such as shop.")
    return name


def _read(path: Path) -> bytes:
    if path.exists() and not path.is_file():
        raise OSError(0, "it is not a plain file")
    with path.open("rb") as stream:
        return stream.read(MOST_READ)


@contextmanager
def _refusing(verb: str, what: str) -> Iterator[None]:
    """Say what went wrong without showing the host's paths to the caller."""
    try:
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "the name cannot be used here"
        raise Refusal(f"cannot {verb} {what}: {reason[0].lower()}{reason[1:]}") from error
