"""Type the line's commands at QAS, as on a teletype. HELP lists them, Ctrl-C cancels one, and QUIT or Ctrl-D leaves."""

import argparse
import io
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

from emulator import ebcdic
from emulator.dataphone.tcp import LONGEST_COMMAND
from museum.cli.dialling import add_dial_argument
from museum.hosts.host import Host
from museum.hosts.local import ThreadedHost
from museum.hosts.remote import RemoteHost
from qas_core.errors import Refusal
from qas_core.supervisor import Supervisor
from qas_core.supervisor.stores import FolderStore

EXAMPLE = "printf 'OPEN single-server\\nRESULTS\\n' | qas tty"
_WELCOME = "QAS is listening. Try HELP, or OPEN single-server and then RESULTS. QUIT leaves."
_FAREWELLS = ("QUIT", "EXIT", "BYE")
_ERASE_LINE = "\r\x1b[K"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_dial_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    if sys.stdin is None:
        raise Refusal("qas tty: standard input is closed, so there is nothing to send")
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    address = arguments.dial
    host = RemoteHost.calling(address) if address else ThreadedHost(Supervisor(files=FolderStore(Path.cwd())))
    with closing(host):
        for line in _typed_lines() if sys.stdin.isatty() else _piped_lines():
            command = line.strip().lstrip("\ufeff")
            if command.upper() in _FAREWELLS:
                break
            if command and not command.startswith("#"):
                _converse(host, command)
    return 0


def _typed_lines() -> Iterator[str]:
    with suppress(ImportError):
        import readline  # noqa: F401  (importing it gives input() editing and history)
    print(_WELCOME)
    while True:
        try:
            yield input("> ")
        except KeyboardInterrupt:
            print()
        except EOFError:
            print()
            return


def _piped_lines() -> Iterator[str]:
    """Of a line that is too long, only enough is kept to refuse it."""
    while line := sys.stdin.readline(LONGEST_COMMAND + 1):
        yield line if line.endswith("\n") or len(line) <= LONGEST_COMMAND else "?" * len(line)
        while line and not line.endswith("\n"):
            line = sys.stdin.readline(LONGEST_COMMAND)


def _converse(host: Host, command: str) -> None:
    record = ebcdic.encode(command)
    if len(record) > LONGEST_COMMAND:
        print(f"ERROR - a command may have at most {LONGEST_COMMAND:,} bytes. It was not sent.\nFAILED")
        return
    host.submit(record)
    try:
        _print_replies(host)
    except KeyboardInterrupt:
        if not sys.stdin.isatty():
            raise
        host.submit(ebcdic.encode("CANCEL"))
        _print_replies(host)
    if isinstance(host, RemoteHost) and host.lost:
        raise Refusal(f"qas tty: the call to {host.address} ended: {host.lost}")


def _print_replies(host: Host) -> None:
    """Progress is shown only on a terminal, where each report takes the place of the last."""
    on_terminal = sys.stdout.isatty()
    while host.busy:
        host.wait(0.1)
        for reply in host.run(0):
            text = "".join(letter if letter.isprintable() else "?" for letter in ebcdic.decode(reply))
            if not text.startswith("PROGRESS "):
                print(_ERASE_LINE * on_terminal + text)
            elif on_terminal:
                print(_ERASE_LINE + text[:78], end="")
        sys.stdout.flush()
