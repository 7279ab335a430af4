"""The line's RUN command: a few autoevents at a time, told as STEP records. Between calls, a token holds the run."""

import math
import zlib
from typing import NamedTuple

import numpy as np

from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Refusal
from qas_core.simulation.engine import Engine
from qas_core.simulation.links import Route
from qas_core.simulation.stations import State

MOST_STEPS = 1000
MOST_MOVES = 32  # told in one record. The states that follow them are always whole
LARGEST_SEED = 2**32 - 1


class Position(NamedTuple):
    seed: int
    steps: int
    states: list[State]


def run_records(flat: FlatNetwork, count: int, seed: int | None = None, token: str | None = None) -> list[str]:
    """A STEP for the start of a fresh run, up to `count` more, and an AT. A run is the same however it is cut up."""
    if not 1 <= count <= MOST_STEPS:
        raise Refusal(f"RUN takes a count from 1 to {MOST_STEPS}. For more, hand its token back with FROM=.")
    if seed is not None:
        check_seed(seed)
    position = _decode(flat, token) if token is not None else Position(1, 0, [part.start for part in flat.parts])
    seed, steps = position.seed if seed is None else seed, position.steps
    engine = Engine(flat)
    engine.random.seed(f"{seed} start")
    engine.load([station.place_of(state) for station, state in zip(engine.stations, position.states, strict=True)], 0)
    engine.trace = []
    engine.settle()
    records = [] if token else [_step(engine, "-", {})]
    for _ in range(count):
        if engine.dead:
            break
        before = _shown(engine)
        engine.random.seed(f"{seed} {steps}")
        engine.load(engine.places, 0)
        first = min(engine.stations, key=lambda station: station.due)
        engine.trace = []
        engine.advance(math.inf, 1)
        steps += 1
        records.append(_step(engine, str(first.part.element), before))
    return [*records, f"AT {_encode(flat, Position(seed, steps, [place.state for place in engine.places]))}"]


def check_seed(seed: int) -> None:
    if not 0 <= seed <= LARGEST_SEED:
        raise Refusal(f"the seed must be a whole number from 0 to {LARGEST_SEED}.")


def _shown(engine: Engine) -> dict[int, int]:
    places = engine.places
    return {
        number: sum(places[part].holds for part in whole.parts) if whole.composite else places[whole.parts[0]].shows
        for number, whole in engine.flat.elements.items()
    }


def _step(engine: Engine, element: str, before: dict[int, int]) -> str:
    changes = [f"{number}={shown}" for number, shown in _shown(engine).items() if before.get(number) != shown]
    return " ".join(["STEP", f"{engine.now:.6g}", element, *_moves(engine)[:MOST_MOVES], ":", *changes])


def _moves(engine: Engine) -> list[str]:
    """In the order in which the transfers began. Those inside a sub-network are not told."""
    moves = []
    for entry in engine.trace or ():
        if not isinstance(entry, Route):
            station, move = entry
            moves += [f"{station.part.element}>-"] if move.rule.loses else []
        elif entry.takers and not entry.inner:
            for task in range(max(len(entry.givers), len(entry.takers))):
                giver, taker = entry.givers[task % len(entry.givers)][0], entry.takers[task % len(entry.takers)][0]
                moves.append(f"{giver.part.element}>{taker.part.element}")
    return moves


def _encode(flat: FlatNetwork, position: Position) -> str:
    """The states are the digits of one number, each in the base of its own grid."""
    number = 0
    for part, state in zip(flat.parts, position.states, strict=True):
        number = number * part.states.size + int(np.ravel_multi_index(state, part.states.shape))
    body = f"{position.seed:X}.{position.steps:X}.{number:X}"
    return f"{body}.{_check(flat, body)}"


def _decode(flat: FlatNetwork, token: str) -> Position:
    refusal = Refusal("that token is damaged, or the network has changed since its run. RUN again without FROM.")
    body, _, check = token.upper().rpartition(".")
    if not token.isascii() or check != _check(flat, body):
        raise refusal
    try:
        seed, steps, number = (int(word, 16) for word in body.split("."))
    except ValueError:
        raise refusal from None
    states = []
    for part in reversed(flat.parts):
        number, digit = divmod(number, part.states.size)
        states.append(tuple(int(value) for value in np.unravel_index(digit, part.states.shape)))
        if not part.states[states[-1]]:
            raise refusal
    return Position(seed, steps, states[::-1])


def _check(flat: FlatNetwork, body: str) -> str:
    """It covers the elements' states and the wiring, but no rate or odds, which may change during a run."""
    parts = [(part.element, part.type_name, part.states.shape, part.start) for part in flat.parts]
    links = [(link.kind, [end[:3] for end in link.givers + link.takers]) for link in flat.links]
    return f"{zlib.crc32(repr((parts, links, body)).encode()):08X}"
