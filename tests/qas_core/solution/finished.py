"""The solvers, which work in pieces, run to their ends."""

from qas_core.solution.auto import long_run_steps
from qas_core.solution.options import TOLERANCE
from qas_core.solution.passage import ending_steps, first_passage_steps
from qas_core.solution.transient import at_time_steps


def finish(work):
    while True:
        try:
            next(work)
        except StopIteration as stop:
            return stop.value


def long_run(chain, guess=None):
    return finish(long_run_steps(chain, guess=guess))


def at_time(chain, time):
    return finish(at_time_steps(chain, time))


def ending_chances(chain, classes):
    return finish(ending_steps(chain, classes, TOLERANCE)).vector


def first_passage(chain, targets):
    return finish(first_passage_steps(chain, targets))
