"""The `qas` command. Only the module of the chosen subcommand is imported, so that each starts quickly.

A subcommand's module has a docstring (its help), `EXAMPLE`, `add_arguments(parser)` and `run(arguments) -> status`.
"""

import argparse
import importlib
import os
import sys

from museum.cli import startup
from qas_core.errors import Refusal
from qas_core.names import quote, suggestion

COMMANDS = {
    "solve": "print the exact answers for a network",
    "sweep": "solve for many values of a param",
    "simulate": "estimate the answers by simulation",
    "export": "write a network as a picture, a matrix or a PRISM model",
    "examples": "list the built-in networks",
    "console": "draw and solve on the DEC 339",
    "tour": "watch a guided tour",
    "kiosk": "run the exhibit unattended",
    "tty": "type the line's commands at QAS",
    "host": "run the 360 alone, for consoles to call",
    "rqa2": "solve a chain given as rectangles and events",
    "trace": "print a compilation step by step",
    "core": "look inside a saved core image",
    "asm": "assemble and run a System/360 routine",
    "display": "assemble and show a DEC 339 display file",
}
REFUSED = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: list[str] | None = None) -> int:
    startup.before_imports()
    words = sys.argv[1:] if argv is None else argv
    if sys.stdout is None:
        return _fail("standard output is closed. Send it to a file instead", REFUSED)
    try:
        status = _dispatch(words or ["console"])
        sys.stdout.flush()
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return _fail("stopped", INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
        return _fail("the output was closed before all of it was written", PIPE_CLOSED)
    except OSError as error:
        _drop_output()
        return _fail(f"{error.filename or 'the output'}: {(error.strerror or str(error)).lower()}", REFUSED)
    return status


def _fail(message: str, status: int) -> int:
    print(f"qas: {message}", file=sys.stderr)
    return status


def _drop_output() -> None:
    """Python flushes standard output once more as it exits, and would fail again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _dispatch(words: list[str]) -> int:
    name = words[0]
    if name not in COMMANDS:
        if name.startswith("-"):
            _overview().parse_args([name])
        advice = suggestion(name, COMMANDS, "To solve a network, put `solve` first. `qas --help` lists the commands.")
        raise Refusal(f"qas: there is no command called {quote(name)}.{advice}")
    command = importlib.import_module(f"museum.cli.{name}")
    startup.after_imports()
    parser = argparse.ArgumentParser(
        prog=f"qas {name}",
        description=command.__doc__,
        epilog=f"example:\n  {command.EXAMPLE}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    command.add_arguments(parser)
    status: int = command.run(parser.parse_intermixed_args(words[1:]))
    return status


def _overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="qas",
        description="Draw queueing networks on a 1969 console, and solve them exactly. `qas` alone opens the exhibit.",
        epilog="example:\n  qas solve single-server",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    from importlib.metadata import version

    parser.add_argument("--version", action="version", version=f"qas {version('selma-qas')}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser
