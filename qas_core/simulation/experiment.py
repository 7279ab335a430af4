"""How long to simulate, and how many runs to make."""

import time
from collections.abc import Callable, Generator, Iterator

from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Refusal
from qas_core.simulation.doubts import seldom_seen, trend
from qas_core.simulation.findings import PRECISION, Findings, measure, report
from qas_core.simulation.run import check_seed
from qas_core.simulation.runs import Runs
from qas_core.steps import Progress

SECONDS = 10
RUNS = 20
TIMED_RUNS = 10
TIMED_STRETCHES = 5
FIRST_EVENTS = 100  # in a run's first stretch
LEAST_EVENTS = 50_000
LEAST_JAMMED_RUNS = 320  # so that an ending with a chance of 1% is likely to be seen


def simulate(flat: FlatNetwork, seed: int = 1, duration: float | None = None) -> Findings:
    steps = simulate_steps(flat, seed, duration)
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            findings: Findings = stop.value
            return findings


def simulate_steps(
    flat: FlatNetwork, seed: int = 1, duration: float | None = None, clock: Callable[[], float] = time.monotonic
) -> Generator[Progress, None, Findings]:
    """Simulate for `duration` in all. With none, go on until the intervals are narrow or `clock` has run 10 s."""
    check_seed(seed)
    if duration is not None and not 1e-75 <= duration <= 1e75:
        raise Refusal(f"the time to simulate must lie between 1e-75 and 1e75, not {duration:g}.")
    began = clock()
    runs = Runs(flat, seed)
    if duration is not None:
        yield from _for_a_time(runs, duration)
        return report(runs, seed, "time")
    for _ in _until_precise(runs):
        seconds = clock() - began
        if seconds >= SECONDS and runs.runs:
            return report(runs, seed, "clock")
        yield Progress(min(int(100 * seconds / SECONDS), 99), f"simulated {runs.engine.events:,} events")
    return report(runs, seed, "precision")


def _for_a_time(runs: Runs, duration: float) -> Iterator[Progress]:
    length = duration / TIMED_RUNS
    for finished in range(TIMED_RUNS):
        run = runs.new_run()
        for stretch in range(1, TIMED_STRETCHES + 1):
            for _ in runs.extend(run, length * stretch / TIMED_STRETCHES):
                done = (finished + runs.engine.now / length) / TIMED_RUNS
                yield Progress(int(100 * done), f"simulated {runs.engine.events:,} events")
        runs.runs.append(run)


def _until_precise(runs: Runs) -> Iterator[None]:
    """The clock only ends the work, and never steers it, so a seed repeats its answer unless time runs out."""
    first = [runs.new_run() for _ in range(RUNS)]
    pace = max(sum(place.rate for place in run.places) for run in first)
    ends = [FIRST_EVENTS / pace if pace else 1.0]
    for run in first:
        yield from runs.extend(run, ends[0])
    runs.runs = first
    while want := _next_step(runs, ends):
        if want == "more":
            needed = [end for end in ends if end >= 0.1 * ends[-1]]
            for _ in range(len(runs.runs)):
                run = runs.new_run()
                for end in needed:
                    yield from runs.extend(run, end)
                runs.runs.append(run)
        else:
            # Short stretches at the end waste little work when the answer is nearly in hand.
            ends.append(ends[-1] * (2 if runs.engine.work < 3 * LEAST_EVENTS else 1.3))
            for run in runs.runs:
                yield from runs.extend(run, ends[-1])
        yield


def _next_step(runs: Runs, ends: list[float]) -> str:
    """`longer` runs, `more` of them, or nothing."""
    if len(ends) < 3 or any(run.stretches[0].begin < run.changed for run in runs.runs):
        return "longer"
    measures = measure(runs)
    precise = measures.precision <= PRECISION
    if all(run.dead for run in runs.runs):
        return "" if precise and len(runs.runs) >= LEAST_JAMMED_RUNS else "more"
    drifting, parted = trend(runs, measures.scales, PRECISION)
    ended = all(run.jam.frozen or run.dead for run in runs.runs)
    still_jamming = not ended and any(run.changed > 0.2 * ends[-1] for run in runs.runs)
    if drifting or still_jamming or seldom_seen(runs.engine, ends[-1], len(runs.runs)):
        return "longer"
    if parted:
        return "more"
    if not precise or runs.engine.events < LEAST_EVENTS:
        return "longer"
    return ""
