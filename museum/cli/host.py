"""Run the 360 alone, for `qas console --dial` and `qas tty --dial` to call. Each caller gets a QAS of its own.

Calls have no password and no encryption: whoever can reach the port can read and write the folder's .qas files.
"""

import argparse
import logging
from contextlib import suppress
from pathlib import Path

from emulator.dataphone.tcp import DEFAULT_PORT, Address
from museum.hosts.switchboard import DEFAULT_CALLERS, Switchboard
from qas_core.errors import Refusal

EXAMPLE = "qas host --port 1969 --folder networks"
_MOST_CALLERS = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", type=int, default=DEFAULT_PORT, metavar="N", help="0 picks a free one (default: %(default)s)")
    add("--listen", default="127.0.0.1", metavar="ADDRESS", help="where to listen (default: this computer only)")
    add("--folder", type=Path, default=Path(), help="where callers' files are kept (default: the current folder)")
    add("--callers", type=int, default=DEFAULT_CALLERS, metavar="N", help="calls at once (default: %(default)s)")
    add("--read-only", action="store_true", help="refuse to SAVE")


def run(arguments: argparse.Namespace) -> int:
    if not 0 <= arguments.port < 65536:
        raise Refusal("qas host: --port must be from 0 to 65535")
    if not 1 <= arguments.callers <= _MOST_CALLERS:
        raise Refusal(f"qas host: --callers must be from 1 to {_MOST_CALLERS}")
    folder = arguments.folder.resolve()
    if not folder.is_dir():
        raise Refusal(f"qas host: {arguments.folder} is not a folder. Make it, or name another with --folder")
    address = Address(arguments.listen, arguments.port)
    try:
        switchboard = Switchboard(address, folder, arguments.callers, arguments.read_only)
    except (OSError, TypeError) as error:
        reason = getattr(error, "strerror", None) or "not an address"
        raise Refusal(f"qas host: cannot listen on {address}: {reason}. Try another --port or --listen") from None
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    with switchboard, suppress(KeyboardInterrupt):
        print(f"QAS is listening on {switchboard.address} with its files in {folder}. Ctrl-C stops it.", flush=True)
        switchboard.serve_forever()
    return 0
