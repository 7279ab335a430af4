"""Look inside a saved core image: its map, any record field by field, a dump, or a check of every byte.

With no IMAGE, list the study images, which need no file.
"""

import argparse
import json
import sys
from collections.abc import Callable, Iterator

from emulator.image import LONGEST, ImageError, decode_image, encode_image, save_image
from emulator.memory import CoreError, Memory
from museum.cli.images import check_image_path
from museum.inspector import printing, views
from museum.inspector.atlas import Atlas
from museum.inspector.images import read_image
from museum.inspector.selection import choose
from museum.inspector.studies import STUDIES
from qas_core.documentation.files import STANDARD_INPUT
from qas_core.errors import Refusal
from qas_core.names import quote

EXAMPLE = "qas core solved line"
DAMAGED = 1

Printer = Callable[[views.View], Iterator[str]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("image", metavar="IMAGE", nargs="?", help="a .core file, a study image's name, or -")
    parser.add_argument(
        "what",
        metavar="WHAT",
        nargs="?",
        help="a hexadecimal address, an area, a kind of record, or a name: line, line.in, cpu.rate, a param or a type",
    )
    forms = parser.add_mutually_exclusive_group()
    forms.add_argument("--brief", action="store_true", help="one line for each record, with its first bytes")
    forms.add_argument("--dump", action="store_true", help="print the bytes in hexadecimal and EBCDIC")
    forms.add_argument("--translate", action="store_true", help="translate WHAT's virtual address step by step")
    forms.add_argument("--check", action="store_true", help="account for every byte; exit 1 if core is damaged")
    parser.add_argument("--follow", metavar="N", type=_count, default=0, help="follow pointers and rings N steps more")
    parser.add_argument("--limit", metavar="N", type=_count, default=40, help="most blocks, and items in each (40)")
    parser.add_argument("--length", metavar="N", type=_count, help="how many bytes to dump")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--patch",
        metavar="WHAT=HEX",
        action="append",
        default=[],
        help="change bytes first, in a copy of the image, as in cpu.rate=4120",
    )
    parser.add_argument("--save-image", metavar="OUT.core", help="save the copy, with a new checksum")


def run(arguments: argparse.Namespace) -> int:
    if arguments.image is None:
        if arguments.check or arguments.dump or arguments.translate or arguments.patch or arguments.save_image:
            raise Refusal("say which image, as in `qas core solved --check`. `qas core` alone lists the study images.")
        view, printer = {"studies": {name: study.about for name, study in STUDIES.items()}}, _print_studies
        _show(view, printer, as_json=arguments.json)
        return 0
    if arguments.save_image is not None:
        check_image_path(arguments.save_image)
    try:
        memory = read_image(_standard_input() if arguments.image == STANDARD_INPUT else arguments.image)
        for patch in arguments.patch:
            memory = _patched(memory, patch)
        found, chosen_printer = _look(Atlas(memory), arguments)
        if arguments.save_image:
            save_image(memory, arguments.save_image)
            print(f"qas: saved {arguments.save_image}", file=sys.stderr)
    except Refusal as refusal:
        raise Refusal(*refusal.problems, file=arguments.image) from None
    except CoreError as error:
        raise Refusal(f"core is damaged: {error}. --check lists every fault.", file=arguments.image) from None
    except ImageError as error:
        raise Refusal(str(error), file=arguments.save_image) from None
    _show(found, chosen_printer, as_json=arguments.json)
    return 0 if found.get("sound", True) else DAMAGED


def _standard_input() -> bytes:
    return sys.stdin.buffer.read(LONGEST + 1) if sys.stdin else b""


def _look(atlas: Atlas, arguments: argparse.Namespace) -> tuple[views.View, Printer]:
    choice = None if arguments.what is None else choose(atlas, arguments.what)
    if arguments.check:
        if choice:
            raise Refusal(f"--check covers the whole image. Leave out {quote(arguments.what)}.")
        return views.check_view(atlas), printing.print_check
    if choice is None and (arguments.translate or arguments.length or arguments.brief):
        raise Refusal("say where, with an address or a name after the image.")
    if arguments.dump or arguments.length:
        return views.dump_view(atlas, choice, arguments.length), printing.print_dump
    if choice is None:
        return views.map_view(atlas), printing.print_map
    if arguments.translate:
        return views.translation_view(atlas, choice.address), printing.print_translation
    printer = printing.print_brief if arguments.brief else printing.print_records
    return views.records_view(atlas, choice, arguments.follow, arguments.limit), printer


def _patched(memory: Memory, patch: str) -> Memory:
    place, _, digits = patch.partition("=")
    try:
        data = bytes.fromhex(digits)
        if not data:
            raise ValueError
        memory.write(choose(Atlas(memory), place.strip()).address, data)
        return decode_image(encode_image(memory))  # the patch may be in the segment or page tables
    except ValueError:
        raise Refusal(
            f"cannot read the patch {quote(patch)}. Give it in hexadecimal, as in cpu.rate=4120 or 500A10=00."
        ) from None
    except CoreError as error:
        raise Refusal(f"cannot patch: {error}.") from None
    except ImageError:
        raise Refusal("cannot patch: the segment and page tables would no longer describe core.") from None


def _show(view: views.View, printer: Printer, *, as_json: bool) -> None:
    text = json.dumps(view) if as_json else "\n".join(printer(view)).rstrip()
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, errors="replace").decode(encoding))


def _print_studies(view: views.View) -> Iterator[str]:
    yield from (f"{name:12} {about}" for name, about in view["studies"].items())
    yield from ("", f"Try `{EXAMPLE}`. Make your own with `qas solve FILE --save-image OUT.core`.")


def _count(text: str) -> int:
    try:
        number = int(text, 16 if text.lower().startswith("0x") else 10)
    except ValueError:
        number = -1
    if number < 0:
        raise argparse.ArgumentTypeError(f"{quote(text)} is not a whole number")
    return number
