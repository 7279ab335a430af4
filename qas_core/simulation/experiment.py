"""How long to simulate, and how many runs to make."""

import time
from collections.abc import Callable, Iterator

from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Refusal
from qas_core.simulation.doubts import seldom_seen, trend
from qas_core.simulation.findings import PRECISION, Findings, measure, report
from qas_core.simulation.run import check_seed
from qas_core.simulation.runs import WARM_UP, Runs
from qas_core.steps import Progress

SECONDS = 10
RUNS = 20
LEAST_RUNS = 2
TIMED_RUNS = 10
TIMED_STRETCHES = 5
FIRST_EVENTS = 100  # in a run's first stretch, and two more for each part, since each adds to the cost of a stretch
LEAST_EVENTS = 50_000
CHEAP_WORK = 500_000
LEAST_JAMMED_RUNS = 320  # so that an ending with a chance of 1% is likely to be seen


def simulate(
    flat: FlatNetwork,
    seed: int = 1,
    duration: float | None = None,
    watch: Callable[[Progress], object] = lambda progress: None,
    clock: Callable[[], float] = time.monotonic,
) -> Findings:
    """Simulate for `duration` in all. With none, go on until the intervals are narrow or `clock` has run 10 s."""
    check_plan(seed, duration)
    began = clock()
    runs = Runs(flat, seed)
    for done in _until_precise(runs) if duration is None else _for_a_time(runs, duration):
        if done is None:
            done = (clock() - began) / SECONDS
            if done >= 1 and len(runs.runs) >= LEAST_RUNS:
                return report(runs, seed, "clock")
        watch(Progress(min(int(100 * done), 99), f"simulated {runs.engine.events:,} events"))
    return report(runs, seed, "precision" if duration is None else "time")


def check_plan(seed: int, duration: float | None) -> None:
    check_seed(seed)
    if duration is not None and not 1e-75 <= duration <= 1e75:
        raise Refusal(f"the time to simulate must lie between 1e-75 and 1e75, not {duration:g}.")


def _for_a_time(runs: Runs, duration: float) -> Iterator[float]:
    """The time may be too short for each run to warm up alone, so where it is safe each goes on from the last."""
    length = duration / TIMED_RUNS
    for finished in range(TIMED_RUNS):
        run = runs.sequel(runs.runs[-1]) if finished and runs.forgets(runs.runs[-1]) else runs.new_run()
        for stretch in range(1, TIMED_STRETCHES + 1):
            for _ in runs.extend(run, length * stretch / TIMED_STRETCHES):
                yield (finished + runs.engine.now / length) / TIMED_RUNS
        runs.runs.append(run)


def _until_precise(runs: Runs) -> Iterator[None]:
    """The clock only ends this work, and never steers it, so a seed repeats its answer unless time runs out."""
    ends = [_first_end(runs)]
    yield from _add_runs(runs, RUNS, ends)
    while want := _next_step(runs, ends):
        if want == "more":
            yield from _add_runs(runs, len(runs.runs), [end for end in ends if end >= WARM_UP / 2 * ends[-1]])
            continue
        # Once there is much work to a stretch, shorter ones overshoot less.
        ends.append(ends[-1] * (2 if runs.engine.work < 3 * LEAST_EVENTS else 1.3))
        for run in runs.runs:
            yield from runs.extend(run, ends[-1])


def _first_end(runs: Runs) -> float:
    """A time in which a run cannot have very many events, even with every part at its fastest."""
    parts = runs.engine.flat.parts
    pace = sum(max((rule.weight.value for rule in part.autoevents), default=0) for part in parts)
    return (FIRST_EVENTS + 2 * len(parts)) / pace if pace else 1.0


def _add_runs(runs: Runs, count: int, ends: list[float]) -> Iterator[None]:
    for _ in range(count):
        run = runs.new_run()
        for end in ends:
            yield from runs.extend(run, end)
        runs.runs.append(run)


def _next_step(runs: Runs, ends: list[float]) -> str:
    """`longer` runs, `more` of them, or nothing."""
    if len(ends) < 3 or any(run.stretches[0].begin < run.changed for run in runs.runs):
        return "longer"
    measures = measure(runs)
    precise = measures.precision <= PRECISION
    if all(run.dead for run in runs.runs):
        return "" if precise and len(runs.runs) >= LEAST_JAMMED_RUNS else "more"
    drifting, parted = trend(runs, measures.scales, PRECISION)
    ended = all(run.ended for run in runs.runs)
    still_jamming = not ended and any(run.changed > WARM_UP * ends[-1] for run in runs.runs)
    if drifting or still_jamming or seldom_seen(runs.engine, ends[-1], len(runs.runs)):
        return "longer"
    if parted or (ended and len(runs.runs) < LEAST_JAMMED_RUNS and runs.engine.work < CHEAP_WORK):
        return "more"
    if not precise or runs.engine.events < LEAST_EVENTS:
        return "longer"
    return ""
