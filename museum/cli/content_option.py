"""The --content option, which the gallery's list, the tours and the kiosk share."""

import argparse
from pathlib import Path


def add_content_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--content", type=Path, metavar="FOLDER", help="your own captions, gallery and tours")
