"""Seeded random networks that are small, legal and as awkward as the language allows."""

import random
import re
from typing import NamedTuple

from tests.reference.model import read
from tests.reference.solver import Endless, TooLarge, closed_classes, explore

MOST_STATES = 150
ODDS = {2: ["0.5 0.5", "0.25 0.75", "0.9 0.1", "1/3 2/3", "0 1"], 3: ["0.2 0.3 0.5", "1/3 1/3 1/3", "0.5 0 0.5"]}
COUNTED = ("queue", "source", "exit")


class Item(NamedTuple):
    kind: str
    name: str
    settings: str


def random_network(seed, wide=True):
    """A network as .qas text that asks for every result. Without `wide` it keeps to TR-14's four types."""
    draw = random.Random(seed)
    # Most draws jam at once or never settle. Keep some of those, and for the rest draw again.
    least_recurrent = draw.choice([0, 0, 3, 3, 3, 8])
    while True:
        text = _draw_network(draw, seed, wide)
        try:
            rates = explore(read(text), MOST_STATES)[2]
        except TooLarge:
            continue
        except Endless:
            rates = None
        if not least_recurrent or (rates is not None and sum(map(len, closed_classes(rates))) >= least_recurrent):
            return text


def stiffened(text, seed):
    """The same network with rates from 1e-9 to 1e9."""
    draw = random.Random(seed)
    return re.sub(r"rate=\S+", lambda rate: f"{rate[0]}e{draw.choice([-9, -4, 0, 0, 4, 9])}", text)


def _draw_network(draw, seed, wide):
    items = _items(draw, wide)
    connections = _connections(draw, items, wide)
    draw.shuffle(connections)
    lines = [f"title Random network {seed}", *(" ".join(item).rstrip() for item in items), *connections]
    return "\n".join([*lines, *(f"result {result}" for item in items for result in _results(item))]) + "\n"


def _items(draw, wide):
    closed = draw.random() < 0.3
    kinds = ["server", *draw.choices(["queue", "server", "pool"], [5, 4, wide], k=draw.randint(1, 5))]
    if closed:
        kinds.append("queue")
    else:
        kinds += draw.choices(["source", "arrival"], [1, 2 * wide], k=draw.choice([1, 1, 1, 2]))
        kinds += ["exit"] * draw.choice([1, 1, 2])
    draw.shuffle(kinds)
    return [Item(kind, f"{kind}{n}", _settings(draw, kind, wide, closed)) for n, kind in enumerate(kinds, 1)]


def _settings(draw, kind, wide, closed):
    def sometimes(words):
        return f" {words}" if wide and draw.random() < 0.2 else ""

    rate = "rate=0" if draw.random() < 0.03 else f"rate={draw.choice([0.3, 0.5, 0.8, 1, 1, 1.7, 2, 5])}"
    if kind == "queue":
        size = 0 if draw.random() < 0.04 else draw.choice([1, 1, 2, 2, 3, 4])
        tasks = draw.randint(min(size, 1), size) if closed or draw.random() < 0.25 else 0
        return f"size={size} tasks={tasks}" + sometimes("full=lose")
    if kind == "server":
        return rate + sometimes(f"phases={draw.randint(2, 3)}") + sometimes("blocked=restart")
    return {"pool": f"servers={draw.randint(1, 3)} {rate}", "arrival": rate}.get(kind, "")


def _connections(draw, items, wide):
    """Use each out port once and each in port at least once."""
    givers = [item for item in items if item.kind != "exit"]
    takers = [item for item in items if item.kind not in ("source", "arrival")]
    draw.shuffle(givers)
    unfed = draw.sample(takers, len(takers))
    # Wiring at random mostly jams or never settles, so most networks lean towards timed paths that lead out.
    tame = draw.random() < 0.75
    lines = []
    while givers:
        kinds = ["connect", "overflow", "merge", "random", "fork", "join", "sync"]
        kind = draw.choices(kinds, [4, 3, 1.5, 3, wide, 1.5 * wide, 2.5 * wide])[0]
        fan_in = {"merge": draw.choice([2, 2, 3]), "join": 2, "sync": draw.randint(1, 2)}.get(kind, 1)
        fan_out = 1 if kind in ("connect", "merge", "join") else draw.choice([1 if kind == "sync" else 2, 2, 3])
        left, givers = givers[:fan_in], givers[fan_in:]
        right = [] if givers else list(unfed)
        untimed = any(item.kind in COUNTED for item in left)
        while len(right) < min(fan_out, len(takers)):
            choices = [item for item in takers if item not in right]
            weights = [_appeal(item, left, untimed, tame) * (6 if item in unfed else 1) for item in choices]
            right += draw.choices(choices, weights)
        unfed = [item for item in unfed if item not in right]
        if tame:
            right.sort(key=lambda item: item.kind == "exit")
        if not _fits(kind, left, right, wide):
            return _connections(draw, items, wide)
        lines.append(_statement(draw, kind, left, right) + (_guard(draw, items) if wide else ""))
    return lines


def _appeal(taker, givers, untimed, tame):
    if not tame:
        return 1
    if taker in givers:
        return 0.05
    return 0.1 if untimed and taker.kind in COUNTED else 1


def _fits(kind, left, right, wide):
    if kind in ("merge", "join"):
        return len(left) > 1 and len(right) == 1
    if kind == "connect":
        return len(right) == 1
    return len(right) in ODDS or (kind == "sync" and wide)


def _statement(draw, kind, left, right):
    def counted(item):
        return f"{item.name} 2" if kind == "sync" and item.kind in COUNTED and draw.random() < 0.7 else item.name

    ends = [counted(item) for item in right]
    if kind == "random":
        ends = [f"{end} {odds}" for end, odds in zip(ends, draw.choice(ODDS[len(ends)]).split(), strict=True)]
    return f"{kind} {', '.join(map(counted, left))} -> {', '.join(ends)}"


def _guard(draw, items):
    if draw.random() > 0.15:
        return ""
    holders = [item.name for item in items if item.kind in ("queue", "server", "pool")]
    sensed = " + ".join(draw.sample(holders, draw.randint(1, 2)))
    return f" while {sensed} {draw.choice(['< 1', '< 2', '< 3', '<= 1', '<= 2', '> 0', '>= 1', '>= 2'])}"


def _results(item):
    ports = {"source": ["out"], "arrival": ["out"], "exit": ["in"]}.get(item.kind, ["in", "out"])
    for port in ports:
        yield f"flow {item.name}.{port}"
        yield f"endocondition {item.name}.{port}"
    if item.kind in ("queue", "server", "pool"):
        yield f"distribution {item.name}"
        yield f"expectation {item.name}"
    if item.kind in ("server", "pool"):
        yield f"probability {item.name} 1..1"
    if item.kind in ("server", "pool", "arrival"):
        yield f"rate {item.name}"
    if item.kind == "queue":
        yield f"wait {item.name}"
    if item.kind in ("queue", "arrival"):
        yield f"loss {item.name}"
