"""What the commands that solve share: the solver's flags, and printing one answer or many."""

import argparse
import re
import sys
from typing import TYPE_CHECKING

from museum.cli.inputs import show
from qas_core.errors import Refusal
from qas_core.expressions import evaluate
from qas_core.reporting.data import json_text, results_csv
from qas_core.solution.options import METHODS, SolveOptions

if TYPE_CHECKING:
    from qas_core.reporting.answers import Answers
    from qas_core.reporting.series import Sweep

INCOMPLETE = 1
_DEFAULTS = SolveOptions()


def add_solver_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=METHODS,
        help="auto: whatever is right and fastest (the default); 1969: the iteration of TR-14 section 7; "
        "360: that iteration as machine code on the emulated processor",
    )
    parser.add_argument(
        "--tolerance", metavar="E", help=f"the summed error to allow in the probabilities ({_DEFAULTS.tolerance:g})"
    )
    parser.add_argument(
        "--max-iterations", metavar="N", help=f"where methods 1969 and 360 give up ({_DEFAULTS.max_iterations})"
    )


def solver_options(arguments: argparse.Namespace, at: str | None) -> SolveOptions:
    options = _DEFAULTS._replace(method=arguments.method or _DEFAULTS.method)
    if arguments.tolerance is not None:
        options = options._replace(tolerance=flag_value("--tolerance", arguments.tolerance))
    if arguments.max_iterations is not None:
        count = flag_value("--max-iterations", arguments.max_iterations)
        options = options._replace(max_iterations=int(count) if count.is_integer() else 0)
    if at is not None:
        options = options._replace(at=flag_value("--at", at))
    options.check()
    return options


def several_times(at: str | None) -> bool:
    """Whether --at has a range or a list. `2,5` is neither: its comma may be a decimal one."""
    return at is not None and bool(re.search(r":|\.\.|,", at)) and not re.fullmatch("[0-9]+,[0-9]+", at)


def flag_value(flag: str, text: str) -> float:
    try:
        return evaluate(text, {})
    except Refusal as refusal:
        reason = refusal.problems[0].message
        raise Refusal(f"{flag} needs a number" + ("." if "no param" in reason else f": {reason}")) from None


def check_plot(arguments: argparse.Namespace) -> None:
    if arguments.plot is not None:
        from museum.charts.saving import check_chart_path

        check_chart_path(arguments.plot)


def show_sweep(sweep: "Sweep", arguments: argparse.Namespace) -> int:
    """Draws and prints the points as the flags ask, and gives the exit status."""
    if arguments.plot is not None:
        from museum.charts.saving import save_chart
        from museum.charts.sweeps import sweep_chart

        save_chart(sweep_chart(sweep), arguments.plot)
    show(json_text(sweep.as_dict()) if arguments.json else sweep.csv() if arguments.csv else str(sweep))
    if arguments.csv:
        for note in sweep.notes():
            print(note, file=sys.stderr)
    return 0 if all(point.solution and point.solution.converged for point in sweep.points) else INCOMPLETE


def show_answers(answers: "Answers", arguments: argparse.Namespace) -> int:
    if arguments.csv:
        show(results_csv(answers.results))
        for warning in answers.warnings:
            print(f"Warning: {warning}", file=sys.stderr)
    else:
        show(json_text(answers.as_dict()) if arguments.json else str(answers))
    return 0 if answers.converged else INCOMPLETE
