"""Estimate the answers by simulation, for networks with too many states to solve, and for waiting times.

Each result comes with a 95% interval. It runs until the intervals are within 2% or 10 s have passed, and says which.
"""

import argparse
import sys

from museum.cli.inputs import add_format_arguments, add_network_arguments, read_arguments, show
from museum.cli.progress import ProgressBar
from museum.cli.solving import flag_value
from qas_core.definition.flatten import flatten
from qas_core.errors import Refusal
from qas_core.reporting.data import json_text, results_csv
from qas_core.reporting.estimate import Estimate
from qas_core.simulation.experiment import check_plan, simulate

EXAMPLE = "qas simulate single-server --seed 7 --time 100000"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_arguments(parser)
    add_format_arguments(parser)
    parser.add_argument("--seed", metavar="N", type=int, default=1, help="the same seed gives the same runs (1)")
    parser.add_argument("--time", metavar="T", help="simulate this much of the network's time, shared among ten runs")


def run(arguments: argparse.Namespace) -> int:
    duration = None if arguments.time is None else flag_value("--time", arguments.time)
    network = read_arguments(arguments)
    check_plan(arguments.seed, duration)
    try:
        with ProgressBar() as bar:
            findings = simulate(flatten(network.description), arguments.seed, duration, bar)
    except Refusal as refusal:
        raise Refusal(*refusal.problems, file=network.name) from None
    estimate = Estimate(network.description, findings)
    if arguments.csv:
        show(results_csv(estimate.results))
        print(*estimate.summary(), *(f"Warning: {text}" for text in estimate.warnings), sep="\n", file=sys.stderr)
    else:
        show(json_text(estimate.as_dict()) if arguments.json else str(estimate))
    return 0
