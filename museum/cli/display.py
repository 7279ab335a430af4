"""Assemble a DEC 339 display file and show it on the tube, beside its listing.

The samples are square, modes and buttons. With no display, or with --list, it prints the listing.
"""

import argparse
import sys
from pathlib import Path

from console339.assembly.assembler import Program, listing
from console339.assembly.disassembler import disassemble
from console339.assembly.loader import load
from console339.console import TICK
from console339.trace import trace
from emulator.clock import Clock
from museum.cli.inputs import show
from museum.display_file import find, read_program
from qas_core.errors import Refusal

EXAMPLE = "qas display modes --png modes.png"
_SIZES = range(64, 4097)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a display file, or the name of a sample")
    parser.add_argument("--list", action="store_true", help="print each line beside its words in octal")
    parser.add_argument("--disassemble", action="store_true", help="print the words as statements, in address order")
    parser.add_argument("--trace", action="store_true", help="print one frame word by word, disassembled")
    parser.add_argument("--png", type=Path, metavar="OUT", help="write a picture of the tube")
    parser.add_argument("--size", type=int, default=1024, metavar="PIXELS", help="the picture's side (default 1024)")


def run(arguments: argparse.Namespace) -> int:
    if arguments.size not in _SIZES:
        raise Refusal(f"--size must be from {_SIZES[0]} to {_SIZES[-1]}")
    path = find(arguments.file)
    program = read_program(path)
    if arguments.list:
        show("\n".join(listing(program)))
    if arguments.disassemble:
        _print_disassembly(program)
    if arguments.trace:
        _print_trace(program)
    if arguments.png:
        _write_png(program, path, arguments.png, arguments.size)
    if not (arguments.list or arguments.disassemble or arguments.trace or arguments.png):
        _show(program, path)
    return 0


def _print_disassembly(program: Program) -> None:
    for start, end in program.extents:
        print(f"*{start:o}")
        for address, words, text in disassemble(program.core, start, end):
            print(f"        {text:28}/ {address:05o}  {_octal(words)}")


def _octal(words: tuple[int, ...]) -> str:
    return " ".join(f"{word:04o}" for word in words)


def _print_trace(program: Program) -> None:
    for step in trace(load(program, Clock())):
        indented = "  " * min(step.depth, 6) + step.text
        print(f"{step.address:05o}  {_octal(step.words):9}  {indented:32}  {step.x},{step.y}")


def _write_png(program: Program, source: Path, path: Path, size: int) -> None:
    from console339.picture import save_png

    if path.suffix.lower() != ".png" or path.resolve() == source.resolve():
        raise Refusal("name the picture with .png at the end, and apart from the display file", file=str(path))
    console = load(program, Clock())
    console.clock.advance(TICK)
    try:
        save_png(console.frame, path, size)
    except OSError as error:
        raise Refusal(f"cannot be written: {error.strerror}", file=str(path)) from None


def _show(program: Program, path: Path) -> None:
    from museum.window import loop
    from museum.window.viewer import Viewer

    if loop.display_available():
        loop.run(Viewer(path))
    else:
        print("qas: there is no display, so here is the listing. --png OUT writes a picture.", file=sys.stderr)
        show("\n".join(listing(program)))
