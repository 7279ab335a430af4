"""Watch a guided tour work the real machines. With no display, it runs unseen and prints what it would say."""

import argparse
import sys
import textwrap
from contextlib import closing

from museum.cli.content_option import add_content_argument
from museum.exhibit.content import Content, read_content
from museum.exhibit.furnish import furnish
from museum.exhibit.rehearsal import rehearse, stage
from museum.exhibit.tours import Tour
from museum.installation import Installation
from museum.window import loop
from museum.window.window import Window

EXAMPLE = "qas tour drawing"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="which tour (default: the first)")
    parser.add_argument("--list", action="store_true", help="list the tours")
    parser.add_argument("--check", action="store_true", help="run the tour, or all of them, with no window")
    parser.add_argument("--full-screen", action="store_true", help="fill the screen")
    add_content_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    content = read_content(arguments.content)
    tours = (content.tour(arguments.name),) if arguments.name else content.tours
    if arguments.list:
        width = max(len(tour.name) for tour in tours) + 2
        for tour in tours:
            print(f"{tour.name:{width}}{tour.title}")
    elif arguments.check:
        for tour in tours:
            rehearse(stage(content), tour)
            print(f"{tour.name}: all {len(tour.steps)} steps work.")
    elif loop.display_available():
        with closing(Installation.for_user()) as installation:
            window = Window(installation)
            furnish(window, content=content).start_tour(tours[0])
            window.overlay = None
            loop.run(window, arguments.full_screen)
    else:
        print("qas: there is no display, so the tour runs unseen.", file=sys.stderr)
        _recite(content, tours[0])
    return 0


def _recite(content: Content, tour: Tour) -> None:
    rehearse(stage(content), tour)
    print(tour.title)
    for number, step in enumerate(tour.steps, 1):
        print(textwrap.fill(step.words, 100, initial_indent=f"{number:3}. ", subsequent_indent=" " * 5))
