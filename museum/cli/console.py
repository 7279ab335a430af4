"""Draw a network with the light pen, and have QAS solve it. The mouse or a finger is the pen.

F11 is full screen, F6 moves the keyboard to the controls beside the tube, and Ctrl-Q quits.
With no display, it prints the network's report instead.
"""

import argparse
import sys

from museum.cli.dialling import add_dial_argument
from museum.cli.inputs import show
from museum.cli.main import main
from museum.window import loop
from qas_core.errors import Refusal

EXAMPLE = "qas console single-server"
_FIRST_EXAMPLE = "single-server"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a .qas file, the name of an example, or a .core image")
    add_dial_argument(parser)
    parser.add_argument("--full-screen", action="store_true", help="fill the screen from the start")


def run(arguments: argparse.Namespace) -> int:
    if not loop.display_available():
        if arguments.dial:
            raise Refusal("qas console: there is no display. `qas tty --dial HOST:PORT` calls the 360 without one")
        return _report_instead(arguments.file or _FIRST_EXAMPLE)

    from museum.exhibit.furnish import furnish
    from museum.installation import Installation
    from museum.window.window import Window

    installation = Installation.for_user(dial=arguments.dial)
    try:
        window = Window(installation)
        furnish(window, opening=not arguments.file and not arguments.dial)
        if arguments.file:
            window.open(arguments.file)
        loop.run(window, arguments.full_screen)
    finally:
        installation.close()
    return 0


def _report_instead(network: str) -> int:
    show(f"There is no display for the console, so here is the report for {network}.\n")
    sys.stdout.flush()
    status = main(["solve", "--", network])
    if status == 0:
        print("\nNext: `qas examples` lists more networks, and `qas solve NAME` solves one.")
    return status
