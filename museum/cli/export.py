"""Write a network for other programs, in the format that OUT's extension names.

.svg, .png  the drawing with its answers
.sm         a PRISM model, which Storm also reads
.mtx        the generator in Matrix Market form, with its states in a .states.csv beside it
"""

import argparse
import sys
from pathlib import Path

from museum.cli.blame import blaming
from museum.cli.inputs import add_network_arguments, overrides, show
from museum.cli.progress import ProgressBar
from museum.cli.solving import INCOMPLETE, flag_value
from museum.export.files import check_destination, save_together, shown
from qas_core.api.solver import Solver
from qas_core.documentation.files import open_source
from qas_core.errors import Refusal
from qas_core.reporting.solution import Solution
from qas_core.solution.options import SolveOptions
from qas_core.supervisor.session import Session

EXAMPLE = "qas export single-server shop.svg"
_PICTURES, _CHAINS = (".svg", ".png"), (".sm", ".mtx")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_arguments(parser)
    parser.add_argument("out", metavar="OUT", help="the file to write: .svg, .png, .sm or .mtx")
    answers = parser.add_mutually_exclusive_group()
    answers.add_argument("--at", metavar="T", help="in a picture, the answers T after the start, not in the long run")
    answers.add_argument(
        "--no-answers", action="store_true", help="the drawing alone, even if it is unfinished or too large to solve"
    )


def run(arguments: argparse.Namespace) -> int:
    out = Path(arguments.out)
    kind = _kind(out, arguments)
    options = SolveOptions(at=None if arguments.at is None else flag_value("--at", arguments.at))
    options.check()
    paths = [out.with_suffix(".states.csv"), out] if kind == ".mtx" else [out]
    for path in reversed(paths):
        check_destination(path, arguments.file)
    source = open_source(arguments.file)
    solver = Solver(Session(file=source.name))
    solver.show(source.read(overrides(arguments), complete=not arguments.no_answers))
    solution = None
    with blaming(source.name):
        if kind in _CHAINS:
            contents = _chain_files(solver, kind, paths[0].name)
        else:
            solution = None if arguments.no_answers else _solve(solver, options)
            contents = [_picture_file(solver, solution, kind)]
    save_together(dict(zip(paths, contents, strict=True)))
    show(f"Wrote {' and '.join(map(shown, reversed(paths)))}.")
    for warning in solution.warnings if solution else ():
        print(f"Warning: {warning}", file=sys.stderr)
    return INCOMPLETE if solution and not solution.converged else 0


def _kind(out: Path, arguments: argparse.Namespace) -> str:
    kind = out.suffix.lower()
    if kind not in _PICTURES + _CHAINS:
        raise Refusal("the extension says what to export. End the name with .svg, .png, .sm or .mtx.", file=shown(out))
    if kind in _CHAINS and (arguments.at is not None or arguments.no_answers):
        raise Refusal(f"a {kind} file has no answers in it. --at and --no-answers are for .svg and .png.")
    return kind


def _chain_files(solver: Solver, kind: str, table_name: str) -> list[bytes]:
    from museum.export.compiled import load_compiled
    from museum.export.matrix_market import generator_text, state_table_text
    from museum.export.prism import prism_text

    with ProgressBar() as bar:
        solver.session.send("COMPILE", watch=bar)
    compiled = load_compiled(solver.session.supervisor.areas, solver.description)
    if kind == ".sm":
        return [prism_text(compiled).encode()]
    return [state_table_text(compiled).encode(), generator_text(compiled, table_name).encode()]


def _solve(solver: Solver, options: SolveOptions) -> Solution:
    try:
        with ProgressBar() as bar:
            return solver.solve(options, bar)
    except Refusal as refusal:
        raise Refusal(*refusal.problems, "--no-answers exports the drawing alone.", file=refusal.file) from None


def _picture_file(solver: Solver, solution: Solution | None, kind: str) -> bytes:
    from museum.charts.saving import svg_text
    from museum.export.pictures import network_sheet, sheet_png

    picture = network_sheet(solver, solution)
    return svg_text(picture).encode() if kind == ".svg" else sheet_png(picture)
