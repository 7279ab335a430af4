"""The State Probability Solver of TR-14 table 7.1: from the matrix area to the state probability area."""

from collections.abc import Callable, Generator, Iterator

from emulator.areas import Areas
from qas_core.areas import SOLVED, STATE_PROBABILITY, WORKING_PROBABILITY
from qas_core.solution import vectors
from qas_core.solution.auto import long_run_steps
from qas_core.solution.estimate import Estimate, Result, Vector, Work
from qas_core.solution.graph import tidy
from qas_core.solution.options import SolveOptions
from qas_core.solution.vectors import ProbabilityHeader
from qas_core.steps import Progress
from qas_core.structures.chain import Chain
from qas_core.structures.matrix import read_chain

__all__ = ["SolveOptions", "reported", "solve_steps"]

Steps = Generator[Progress, None, Estimate]
DEFAULTS = SolveOptions()


def solve_steps(areas: Areas, options: SolveOptions = DEFAULTS) -> Iterator[Progress]:
    """Method `auto` saves work where core holds a guess (`vectors.offer_guess`) or the answer for an earlier time."""
    options.check()
    chain = tidy(read_chain(areas))
    guess, earlier = vectors.read_guess(areas), vectors.read_probabilities(areas)
    areas.release(*SOLVED)
    header = vectors.acquire_probabilities(areas, chain.start)
    area = areas[STATE_PROBABILITY]
    header.method, header.tolerance = vectors.METHOD_NAMES.index(options.method), options.tolerance
    header.horizon, header.time = options.at is not None, options.at or 0.0
    try:
        if options.method == "auto":
            estimate = yield from _modern(chain, options, guess, earlier)
        else:
            estimate = yield from _historical(areas, chain, header, options)
    except BaseException:
        # An abandoned solve may be closed late, when the areas already belong to another.
        if STATE_PROBABILITY in areas and areas[STATE_PROBABILITY] is area:
            areas.release(*SOLVED)
        raise
    areas.release(WORKING_PROBABILITY)
    vectors.store_vector(areas.memory, header.vector, estimate.vector)
    header.method = vectors.METHOD_NAMES.index(estimate.method)
    header.error, header.iterations = estimate.error, estimate.iterations
    header.condition = vectors.CONVERGED if estimate.error <= options.tolerance else vectors.STOPPED_SHORT
    yield Progress(100, f"solved {_states(chain)}", "solve")


def _modern(chain: Chain, options: SolveOptions, guess: Vector | None, earlier: vectors.Probabilities | None) -> Steps:
    if options.at is None:
        work = long_run_steps(chain, options.tolerance, guess)
        return (yield from reported(work, lambda: f"solving {_states(chain)}"))
    from qas_core.solution.transient import at_time_steps

    time, error = options.at, 0.0
    # An error in the starting vector never grows with time, so errors add.
    if earlier and earlier.at and earlier.at < time and earlier.error < options.tolerance / 4:
        chain, time, error = chain._replace(start=earlier.vector), time - earlier.at, earlier.error
    work = at_time_steps(chain, time, options.tolerance - error)
    estimate = yield from reported(work, lambda: f"following {_states(chain)} to time {options.at:g}")
    return estimate._replace(error=estimate.error + error)


def _historical(areas: Areas, chain: Chain, header: ProbabilityHeader, options: SolveOptions) -> Steps:
    from qas_core.solution.iteration import Iteration1969, iterate

    def describe() -> str:
        return f"iteration {header.iterations}, error about {header.error:.1e}"

    if not len(chain.rates):
        return Estimate(chain.start, options.method, 0.0)
    addresses = vectors.acquire_working(areas, chain.start)
    if options.method == "1969":
        return (yield from reported(iterate(Iteration1969(areas, chain, addresses), chain, header, options), describe))
    from qas_core.solution.on360 import Iteration360

    machine = Iteration360(areas, chain, addresses)
    yield Progress(0, machine.wait_text(options.max_iterations))

    def tally() -> str:
        header.instructions, header.seconds = machine.instructions, machine.seconds
        return describe()

    estimate = yield from reported(iterate(machine, chain, header, options), tally)
    tally()
    return estimate


def reported(work: Work[Result], describe: Callable[[], str]) -> Generator[Progress, None, Result]:
    percent = 0
    while True:
        try:
            percent = max(percent, min(int(100 * next(work)), 99))
        except StopIteration as stop:
            result: Result = stop.value
            return result
        yield Progress(percent, describe())


def _states(chain: Chain) -> str:
    return "1 state" if chain.size == 1 else f"{chain.size} states"
