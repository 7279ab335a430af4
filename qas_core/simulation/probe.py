"""A search for jams that come too late for any run to meet them.

Which states can be reached does not depend on the rates, so a jam that is met under other rates is one that the real
network can reach too. Finding none proves nothing.
"""

import math
from random import Random

from qas_core.definition.flat import FlatNetwork, Link, Part, Quantity
from qas_core.errors import Refusal
from qas_core.simulation.engine import Engine
from qas_core.simulation.jams import Jam, find_jam, may_jam

TRIALS = 16
WORK_PER_PLACE = 40
MOST_WORK = 10_000  # in one trial
MOST_PARTS = 2000  # over all trials, each of which sets every part up afresh


def probe_for_jams(flat: FlatNetwork) -> Jam:
    """The parts that were proved to jam in any of a few short runs, each with a bottleneck of its own."""
    if not may_jam(flat):
        return Jam()
    draw = Random(0)
    work = min(WORK_PER_PLACE * sum(1 + int(part.holds[part.states].max()) for part in flat.parts), MOST_WORK)
    # The last are tried first: behind a bottleneck near the exit, everything fills.
    workers = [number for number, part in enumerate(flat.parts) if part.autoevents][::-1]
    found = Jam()
    for trial in range(min(TRIALS, 1 + MOST_PARTS // len(flat.parts)) if workers else 0):
        paces = [10 ** draw.uniform(0, 1 if trial < len(workers) else 2) for _ in flat.parts]
        paces[workers[trial % len(workers)]] = 0.2
        engine = Engine(
            flat._replace(parts=tuple(map(_paced, flat.parts, paces)), links=tuple(map(_evened, flat.links)))
        )
        engine.random.seed(trial)
        engine.load(engine.start_places(), 0)
        try:
            engine.settle()
            engine.advance(math.inf, work)
        except Refusal:
            break  # under these odds it does not settle, which says nothing of the real ones
        engine.begin_stretch()
        jam = find_jam(engine)
        found = Jam(found.frozen | jam.frozen, found.stuck | jam.stuck)
    return found


def _paced(part: Part, pace: float) -> Part:
    return part._replace(autoevents=tuple(rule._replace(weight=Quantity(pace)) for rule in part.autoevents))


def _evened(link: Link) -> Link:
    """Every branch that can be drawn gets the same odds."""
    takers = (taker._replace(odds=Quantity(1.0)) if taker.odds and taker.odds.value else taker for taker in link.takers)
    return link._replace(takers=tuple(takers))
