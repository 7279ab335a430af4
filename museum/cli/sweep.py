"""Solve a network for many values of a param, compiling it only when its shape changes.

The exit status is 0 if every point has its answer, 1 if some failed or stopped short, and 2 for a refusal.
"""

import argparse
import re

from museum.cli.inputs import add_format_arguments, add_network_arguments, assignment, overrides
from museum.cli.progress import ProgressBar
from museum.cli.solving import add_solver_arguments, check_plot, several_times, show_sweep, solver_options
from qas_core.api.axes import parse_values
from qas_core.api.sweeping import sweep_values
from qas_core.documentation.files import open_source
from qas_core.errors import Refusal

EXAMPLE = "qas sweep single-server lambda=0.1:2:20 line.size=2,5,10 --plot sweep.svg"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_arguments(parser)
    parser.add_argument(
        "axes",
        nargs="+",
        metavar="NAME=VALUES",
        help="a param, or a setting such as cpu.rate, with FROM:TO:COUNT, a list 1,2,5 or whole numbers 1..8. "
        "A second one makes a grid",
    )
    add_format_arguments(parser)
    parser.add_argument("--plot", metavar="OUT", help="draw the results against the first NAME, as a .png or .svg")
    add_solver_arguments(parser)
    parser.add_argument("--at", metavar="T", help="the results T after the start, not in the long run")


def run(arguments: argparse.Namespace) -> int:
    if several_times(arguments.at):
        raise Refusal("in a sweep, --at is one time. For a table over time, use qas solve FILE --at FROM:TO:COUNT.")
    options = solver_options(arguments, arguments.at)
    check_plot(arguments)
    # The shell splits `mu = 1, 2` into words.
    texts = re.sub(r" ?([=,:]) ?", r"\1", " ".join(" ".join(arguments.axes).split()))
    pairs = [assignment(text, "mu=0.5:2:16 or mu=1,2,5") for text in re.split(r" (?=[^ =]+=)", texts)]
    axes = {name: parse_values(values) for name, values in pairs}
    if len(axes) < len(pairs):
        raise Refusal("a name is swept twice. Give each once.")
    with ProgressBar() as bar:
        sweep = sweep_values(open_source(arguments.file), axes, overrides(arguments), options, bar)
    return show_sweep(sweep, arguments)
