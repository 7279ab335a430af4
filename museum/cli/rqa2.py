"""Solve a Markov chain given directly as state rectangles, autoevents and results: RQA-2 of TR-14 section 7.

A file looks like this:

  variables n
  states 0..5
  event 0..4 -> +1 rate=0.8
  event 1..5 -> -1 rate=1
  result expectation n
  result sum full 5
"""

import argparse

from museum.cli.blame import blaming
from museum.cli.inputs import add_format_arguments, overrides
from museum.cli.progress import ProgressBar
from museum.cli.solving import add_solver_arguments, show_answers, solver_options
from qas_core.documentation.files import open_source
from qas_core.rqa2.reader import read_model
from qas_core.rqa2.solver import solve_model

EXAMPLE = "qas rqa2 chain.rqa --json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the chain's file, or - for standard input")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="override a param (may be repeated)"
    )
    parser.add_argument("--at", metavar="T", help="give the results at time T after the start, not in the long run")
    add_solver_arguments(parser)
    add_format_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    options, source = solver_options(arguments, arguments.at), open_source(arguments.file)
    with blaming(source.name), ProgressBar() as bar:
        answers = solve_model(read_model(source.data, overrides(arguments)), options, bar)
    return show_answers(answers, arguments)
