"""The arguments that every command with a network shares."""

import argparse
import io
import sys

from qas_core.documentation.files import NetworkFile, load
from qas_core.errors import Refusal
from qas_core.names import quote


def add_network_arguments(parser: argparse.ArgumentParser, also: str = "") -> None:
    parser.add_argument("file", metavar="FILE", help=f"a .qas file, {also}an example's name, or - for standard input")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="override a param, or an element's setting such as cpu.rate=2 (may be repeated)",
    )


def read_arguments(arguments: argparse.Namespace) -> NetworkFile:
    return load(arguments.file, overrides(arguments))


def overrides(arguments: argparse.Namespace) -> dict[str, str]:
    return dict(assignment(text, "--set mu=2") for text in arguments.set)


def assignment(text: str, example: str) -> tuple[str, str]:
    name, equals, value = (piece.strip() for piece in text.partition("="))
    if not (name and equals and value):
        raise Refusal(f"{quote(text)} needs a name, '=' and a value, as in {example}.")
    return name, value


def add_format_arguments(parser: argparse.ArgumentParser) -> None:
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--json", action="store_true", help="print one JSON object")
    formats.add_argument("--csv", action="store_true", help="print a table for a spreadsheet")


def show(text: str) -> None:
    """Prints text that has users' names in it, even on a terminal that lacks their letters."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors in ("strict", "surrogateescape"):
        sys.stdout.reconfigure(errors="backslashreplace")
    print(text)
