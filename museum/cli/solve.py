"""Print the exact answers for a network.

The exit status is 0 for an answer, 1 if the solver stopped short of its tolerance, and 2 for a refusal.
"""

import argparse
import sys
from collections.abc import Callable

from museum.cli.inputs import add_format_arguments, add_network_arguments, overrides, show
from museum.cli.progress import ProgressBar
from museum.cli.solving import (
    add_solver_arguments,
    check_plot,
    several_times,
    show_answers,
    show_sweep,
    solver_options,
)
from qas_core.api.solver import Solver, solve_command
from qas_core.documentation.files import open_source
from qas_core.errors import Refusal
from qas_core.reporting.data import json_text
from qas_core.solution.options import SolveOptions
from qas_core.steps import Progress
from qas_core.supervisor.request import Notice
from qas_core.supervisor.session import Session

EXAMPLE = "qas solve single-server --set lambda=0.9"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_arguments(parser, also="a core image, ")
    add_format_arguments(parser)
    add_solver_arguments(parser)
    parser.add_argument(
        "--at", metavar="T", help="the results T after the start; FROM:TO:COUNT or a list 1,2,5 gives a table"
    )
    parser.add_argument("--plot", metavar="OUT", help="with --at FROM:TO:COUNT, draw the results as a .png or .svg")
    parser.add_argument("--save-image", metavar="OUT.core", help="save the whole 360, to look into or to resume")
    parser.add_argument(
        "--stop-after",
        metavar="STEP",
        help="save the image part way: after generate, copy, collect, absorb, consolidate, trim, reach, outline or "
        "solve. absorb:3 is the third absorption, and a number counts steps of any kind",
    )


def run(arguments: argparse.Namespace) -> int:
    many_times = several_times(arguments.at)
    options = solver_options(arguments, None if many_times else arguments.at)
    _check_flags(arguments, many_times)
    if many_times:
        return _run_times(arguments, options)
    stop = None
    if arguments.stop_after is not None:
        from museum.cli.images import Stop

        stop = Stop(arguments.stop_after)
    solver, resumed = _open(arguments)
    with ProgressBar() as bar:
        watch = _watch(bar, stop)
        # An image carries on with the options that it was saved with, unless new ones are given.
        if not resumed or any(getattr(arguments, flag) for flag in ("method", "tolerance", "max_iterations", "at")):
            solver.session.submit(*(["CANCEL"] if solver.session.supervisor.busy else []), solve_command(options))
        if not (stop and stop.reached):
            solver.session.run(watch)
        solution = None if stop and stop.reached else solver.solution(_watch(bar, None))
    _save_image(solver, arguments)
    if solution is None:
        show(_stopped_text(arguments))
        return 0
    if stop:
        print(f"qas: the work ended with no step {arguments.stop_after}, so the image is of its end", file=sys.stderr)
    return show_answers(solution, arguments)


def _check_flags(arguments: argparse.Namespace, many_times: bool) -> None:
    if arguments.plot is not None and not many_times:
        raise Refusal("--plot draws results against time. Add --at FROM:TO:COUNT, or use qas sweep.")
    if arguments.stop_after is not None and (many_times or arguments.save_image is None):
        raise Refusal(
            "--stop-after saves one solve part way. Give it with --save-image OUT.core, and one time at most."
        )
    check_plot(arguments)
    if arguments.save_image is not None:
        from museum.cli.images import check_image_path

        check_image_path(arguments.save_image)


def _open(arguments: argparse.Namespace) -> tuple[Solver, bool]:
    """A 360 with the network in it, and whether that came from an image."""
    source = None if arguments.file.lower().endswith(".core") else open_source(arguments.file)
    if source is None or _is_image(source.data):
        from museum.cli.images import resume

        return resume(arguments.file, overrides(arguments)), True
    description = source.read(overrides(arguments))
    solver = Solver(Session(file=source.name))
    solver.show(description)
    return solver, False


def _is_image(data: bytes | str) -> bool:
    if not isinstance(data, bytes) or b"\0" not in data[:64]:
        return False  # text, so the code for images need not be loaded
    from emulator.image import is_image

    return is_image(data)


def _watch(bar: ProgressBar, stop: Callable[[Progress], bool] | None) -> Callable[[Progress], bool]:
    notices: list[str] = []

    def watch(progress: Progress) -> bool:
        if isinstance(progress, Notice):
            notices.append(progress.text)
        # An estimate of the wait is worth printing, terminal or not, once there is a wait.
        if notices and bar.overdue:
            print(f"qas: {notices.pop()}. Ctrl-C stops it.", file=sys.stderr, flush=True)
        bar(progress)
        return stop is not None and stop(progress)

    return watch


def _run_times(arguments: argparse.Namespace, options: SolveOptions) -> int:
    from qas_core.api.axes import parse_values
    from qas_core.api.sweeping import sweep_times

    times = parse_values(arguments.at)
    solver, _ = _open(arguments)
    if solver.session.supervisor.busy:
        solver.session.send("CANCEL")
    with ProgressBar() as bar:
        sweep = sweep_times(solver, times, options, bar)
    _save_image(solver, arguments)
    return show_sweep(sweep, arguments)


def _save_image(solver: Solver, arguments: argparse.Namespace) -> None:
    if arguments.save_image is not None:
        from museum.cli.images import save

        save(solver, arguments.save_image)


def _stopped_text(arguments: argparse.Namespace) -> str:
    if arguments.json:
        return json_text({"stopped_after": arguments.stop_after, "image": arguments.save_image})
    image = arguments.save_image
    return f"Stopped after {arguments.stop_after}. `qas core {image}` looks inside, and `qas solve {image}` carries on."
