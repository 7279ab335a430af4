"""Pages that quote real bytes. Any change of layout moves addresses, so their transcripts are run and copied afresh."""

import io
import re
import shlex
import tempfile
from collections.abc import Iterator
from contextlib import chdir, redirect_stderr, redirect_stdout

from museum.cli.main import main

_TRANSCRIPT = re.compile(r"(?<=```console\n).*?(?=```)", re.DOTALL)
_HEXADECIMAL = re.compile(r"(?<![\w.])(?:[0-9A-F]{16}|[0-9A-F]{8}|[0-9A-F]{6}|[0-9A-F]{3})(?!\w)")


class OutOfDate(Exception):
    """More than addresses has changed, so the words around the transcript need a person's eye."""


def refreshed(page: str) -> str:
    """The page, with the hexadecimal numbers in its `console` blocks as the commands now print them."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        return _TRANSCRIPT.sub(lambda block: "".join(f"{line}\n" for line in _replayed(block[0])), page)


def _replayed(transcript: str) -> Iterator[str]:
    command, output = "", iter([""])
    for line in transcript.splitlines():
        if line.startswith("$ "):
            command, output = line, iter(_run(line))
        if line.startswith("$ ") or line.strip() in ("", "..."):
            yield line
            continue
        pieces = (r"\s+".join(map(re.escape, re.split(r"\s+", piece))) for piece in _HEXADECIMAL.split(line.strip()))
        pattern = re.compile(r"(?:^\s*)?" + "[0-9A-F]+".join(pieces))
        found = next(filter(None, map(pattern.search, output)), None)
        if found is None:
            raise OutOfDate(f"`{command}` no longer prints `{line}`. Rewrite that part of the page.")
        yield found[0]


def _run(line: str) -> list[str]:
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(output):
        main(shlex.split(line)[2:])
    return output.getvalue().splitlines()
