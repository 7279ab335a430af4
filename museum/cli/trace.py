"""Print a compilation step by step, in the notation of TR-14: state sets, events, and what each step changed."""

import argparse

from museum.cli.blame import blaming
from museum.cli.inputs import add_network_arguments, read_arguments, show
from museum.tracing.trace import Trace
from qas_core.definition.flatten import flatten

EXAMPLE = "qas trace single-server"
_MOST_SHOWN = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_arguments(parser)
    parser.add_argument(
        "--all", action="store_true", help=f"show every rectangle and event, not the first {_MOST_SHOWN} of each set"
    )


def run(arguments: argparse.Namespace) -> int:
    """A network that the compiler refuses is traced as far as it gets, since that shows why."""
    file, description = read_arguments(arguments)
    with blaming(file):
        trace = Trace(flatten(description), None if arguments.all else _MOST_SHOWN)
        if description.title:
            show(description.title)
        for line in trace.lines():
            show(line)
    return 0
