"""The built-in elements written out by hand, and a reader for cleanly typed networks."""

import re
from fractions import Fraction
from typing import NamedTuple


class Element:
    """A source or an exit. The other kinds override what differs."""

    start = 0
    top = 0
    serves = False

    def shown(self, state):
        return 0

    def inside(self, state):
        return self.shown(state)

    def can_give(self, state, count):
        return True

    def can_take(self, state, count):
        return True

    def give(self, state):
        return state

    def take(self, state):
        return state

    def loses(self, state):
        return False

    def lapse(self, state):
        return state

    def events(self, state):
        """Each thing that can happen as time passes: (rate, next state, whether it is a completion)."""
        return []


class Queue(Element):
    def __init__(self, size, tasks=0, full="block"):
        self.top, self.start, self.lossy = int(size), int(tasks), full == "lose"

    def shown(self, state):
        return state

    def can_give(self, state, count):
        return state >= count

    def can_take(self, state, count):
        return self.lossy or state + count <= self.top

    def give(self, state):
        return state - 1

    def take(self, state):
        return min(state + 1, self.top)

    def loses(self, state):
        return state == self.top


class Server(Element):
    """0 is idle, 1..phases are the phases of service, and one more is holding."""

    top = 2
    serves = True

    def __init__(self, rate, phases=1, blocked="hold"):
        self.rate, self.phases, self.restarts = rate, int(phases), blocked == "restart"

    def shown(self, state):
        return 2 if state > self.phases else min(state, 1)

    def inside(self, state):
        return min(state, 1)

    def can_give(self, state, count):
        return state > self.phases

    def can_take(self, state, count):
        return state == 0

    def give(self, state):
        return 0

    def take(self, state):
        return 1

    def lapse(self, state):
        return 1 if self.restarts and state > self.phases else state

    def events(self, state):
        return [(self.rate * self.phases, state + 1, state == self.phases)] if 1 <= state <= self.phases else []


class Pool(Element):
    """The state is (busy, holding)."""

    start = (0, 0)
    serves = True

    def __init__(self, servers, rate):
        self.top, self.rate = int(servers), rate

    def shown(self, state):
        return sum(state)

    def can_give(self, state, count):
        return state[1] > 0

    def can_take(self, state, count):
        return sum(state) < self.top

    def give(self, state):
        return (state[0], state[1] - 1)

    def take(self, state):
        return (state[0] + 1, state[1])

    def events(self, state):
        return [(self.rate * state[0], (state[0] - 1, state[1] + 1), True)]


class Arrival(Element):
    """The state is 1 only while the network settles."""

    def __init__(self, rate):
        self.rate = rate

    def can_give(self, state, count):
        return state == 1

    def give(self, state):
        return 0

    def lapse(self, state):
        return 0

    def events(self, state):
        return [(self.rate, 1, True)]


KINDS = {"source": Element, "exit": Element, "queue": Queue, "server": Server, "pool": Pool, "arrival": Arrival}


class Connection(NamedTuple):
    kind: str
    givers: list  # of (element index, count)
    takers: list  # of (element index, count or odds)
    test: tuple | None  # (element indices, relation, bound)


class Network(NamedTuple):
    names: list
    elements: list
    connections: list
    results: list  # of (kind, target as written, further words)


def read(text):
    statements = [line.split("#")[0].split(None, 1) for line in text.splitlines() if line.split("#")[0].strip()]
    params = {}
    for keyword, rest in statements:
        if keyword == "param":
            name, written = rest.split("=")
            params[name.strip()] = _value(written, params)
    network = Network([], [], [], [])
    for keyword, rest in statements:
        if keyword in KINDS:
            name, *words = rest.split()
            settings = dict(word.split("=") for word in words if not word.startswith("at="))
            values = {key: v if key in ("full", "blocked") else _value(v, params) for key, v in settings.items()}
            network.names.append(name)
            network.elements.append(KINDS[keyword](**values))
    for keyword, rest in statements:
        if keyword == "result":
            kind, target, *span = rest.split()
            network.results.append((kind, target, span))
        elif keyword not in (*KINDS, "param", "title"):
            network.connections.extend(_connections(keyword, rest, network.names, params))
    return network


def _connections(kind, rest, names, params):
    def end(written):
        name, *amount = written.split()
        return names.index(name.split(".")[0]), _value(amount[0], params) if amount else 1

    arrows, _, written_test = rest.partition(" while ")
    test = None
    if written_test:
        sensed, relation, bound = re.split("(<=|>=|<|>)", written_test)
        test = ([names.index(name.strip()) for name in sensed.split("+")], relation, _value(bound, params))
    sides = [[end(written) for written in side.split(",")] for side in arrows.split("->")]
    return [Connection(kind, sides[arrow], sides[arrow + 1], test) for arrow in range(len(sides) - 1)]


def _value(written, params):
    """A number, a fraction, a param, or one minus any of them."""
    written = written.strip()
    if written.startswith("1-"):
        return 1 - _value(written[2:], params)
    return params[written] if written in params else float(Fraction(written))
