"""Run the exhibit unattended: full screen, touch only, and started again after any crash or hang.

Nothing on the screen or the keyboard ends it. Stop it with Ctrl-C where it was started, or with `kill`.
"""

import argparse
import signal
import sys
from pathlib import Path

import platformdirs

from emulator.clock import SECOND
from museum.cli.content_option import add_content_argument
from museum.exhibit.content import read_content
from museum.exhibit.furnish import furnish
from museum.exhibit.kiosk import IDLE, Attendant, Heartbeat
from museum.exhibit.watchdog import Watchdog
from museum.installation import Installation
from museum.window import loop
from museum.window.window import Window
from qas_core.errors import Refusal

EXAMPLE = "qas kiosk --content my-words"
_WATCHED = "--watched"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_content_argument(parser)
    add("--idle", type=int, default=IDLE // SECOND, metavar="SECONDS", help="until it asks (default: %(default)s)")
    add("--log", type=Path, metavar="FILE", help="where crashes are recorded (default: in the user's log folder)")
    add(_WATCHED, action="store_true", help=argparse.SUPPRESS)


def run(arguments: argparse.Namespace) -> int:
    if arguments.idle < 1:
        raise Refusal("qas kiosk: --idle must be at least 1 second")
    content = read_content(arguments.content)
    if not loop.display_available():
        raise Refusal("qas kiosk: there is no display. `qas tour --check` tries the tours without one")
    if arguments.watched:
        window = Window(Installation(threaded=True, kiosk=True), kiosk=True)
        Attendant(furnish(window, content=content), arguments.idle * SECOND)
        window.each_frame.append(Heartbeat(window.installation, sys.stdout).frame)
        loop.run(window, full_screen=True)
    else:
        _watch(arguments)
    return 0


def _watch(arguments: argparse.Namespace) -> None:
    log = arguments.log or platformdirs.user_log_path("selma-qas", appauthor=False) / "kiosk.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        log.open("a").close()
    except OSError as error:
        raise Refusal(f"cannot be written: {error.strerror}. Name another with --log", file=str(log)) from None
    command = [
        sys.executable,
        "-P",
        "-X",
        "faulthandler",
        "-m",
        "museum",
        "kiosk",
        _WATCHED,
        f"--idle={arguments.idle}",
    ]
    if arguments.content:
        command.append(f"--content={arguments.content}")
    watchdog = Watchdog(command, log)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: watchdog.stop())
    print(f"The kiosk is running, with its log in {log}. Ctrl-C here stops it.", flush=True)
    watchdog.run()
