"""The --dial option, which the console and the teletype share."""

import argparse

from emulator.dataphone.tcp import Address, parse_address


def add_dial_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dial", type=_address, metavar="HOST:PORT", help="call a 360 that `qas host` is running")


def _address(text: str) -> Address:
    try:
        return parse_address(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
