"""The scout: a modern aid for networks on which the algebra alone would drown.

The algebra forms every event that some state might allow. In a closed network, or behind a `while`, nearly all of
those need more tasks than there are, and they multiply far faster than the real ones. When that begins, the scout
follows the settling rule from the start, on arrays of states and with no rates, and notes where each port is really
used. The algebra then drops the rectangles that hold no such state. The scout adds nothing to the matrix.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qas_core.compilation.limits import TooIntricate, TooManyStates
from qas_core.compilation.meaning import Conditions, choices
from qas_core.compilation.plan import Turn
from qas_core.compilation.seen import Keys, Seen
from qas_core.compilation.sensing import Inequality
from qas_core.compilation.types import varying_places
from qas_core.definition.flat import FlatNetwork, Rule, Sensor
from qas_core.structures.arithmetic import ONE
from qas_core.structures.events import Event
from qas_core.structures.matching import Matcher
from qas_core.structures.pieces import LAPSE, PortName, Variable
from qas_core.structures.rectangles import Indices, fingerprints
from qas_core.structures.states import MAX_STATES, States

AT_REST = "at rest"
# At rest, the turn of a connection that is open, a port that passes a task, or a test whose ports are ready.
Place = str | int | PortName | Sensor

_MAX_BYTES = 230_000_000
_MAX_PASSING = 40  # states passed through for each state of rest
_MAX_ROUNDS = 12_000
_BYTES_BESIDE_A_STATE = 40
_BATCH = 16_384

# A transfer under way: its turn, the ports that are still to pass a task, and the transfer that it interrupted.
_Transfer = tuple[int, tuple[PortName, ...], int]
_NO_TRANSFER = 0


class _Batch(NamedTuple):
    states: States
    transfers: Indices
    keys: Keys

    @staticmethod
    def stack(batches: "list[_Batch]") -> "_Batch":
        return batches[0] if len(batches) == 1 else _Batch(*map(np.concatenate, zip(*batches, strict=True)))

    def rows(self, rows: Indices | slice) -> "_Batch":
        return _Batch(self.states[rows], self.transfers[rows], self.keys[rows])


def _take(pile: list[_Batch], most: int) -> _Batch:
    """The top states of a pile."""
    taken = []
    while pile and most > 0:
        batch = pile.pop()
        if len(batch.keys) > most:
            pile.append(batch.rows(slice(-most)))
        taken.append(batch.rows(slice(-most, None)))
        most -= len(batch.keys)
    return _Batch.stack(taken)


class Scout:
    def __init__(self, network: FlatNetwork, turns: list[Turn]) -> None:
        self.variables = tuple(
            Variable(index, place, part.states.shape[place] - 1)
            for index, part in enumerate(network.parts)
            for place in varying_places(part)
            if part.states.shape[place] > 1 or not index
        )
        self._network = network
        self._conditions = conditions = Conditions(network, self.variables)
        self._ports = [port for turn in turns for port in turn.ports]
        self._action = {port: number for number, port in enumerate(self._ports, 1)}  # 0: time passes
        self._moves: list[tuple[int, list[tuple[PortName, ...]]]] = []  # for each choice, its turn and its moves
        self._sensing: dict[int, tuple[Sensor, Inequality]] = {}  # by choice
        opened: list[Event] = []
        for number, turn in enumerate(turns):
            for link in turn.links:
                for choice in choices(link):
                    if link.sensor:
                        self._sensing[len(opened)] = link.sensor, Inequality(link.sensor, network)
                    opened.append(Event(conditions.ready(choice.needs), conditions.tops, ONE))
                    moves = [tuple(end[:2] for end in ends for _ in range(end.tasks)) for _, ends in choice.moves]
                    self._moves.append((number, moves))
        self._ready = Matcher(opened, conditions.tops)
        self._rules = [
            self._matcher([(index, rule) for index, part in enumerate(network.parts) for rule in part.autoevents])
        ]
        self._rules += [
            self._matcher([(part, rule) for rule in self._port_rules(part, port)]) for part, port in self._ports
        ]
        self._transfers: list[_Transfer] = [(len(turns), (), _NO_TRANSFER)]
        self._transfer_numbers: dict[_Transfer, int] = {}
        self.finished = False
        self._visits: dict[Place, list[States]] = {}

    def visits(self, place: Place) -> States:
        """The states in which the network really is at a place."""
        found = self._visits.setdefault(place, [])
        if len(found) != 1:
            found[:] = [np.concatenate([np.zeros((0, len(self.variables)), np.uint8), *found])]
        return found[0]

    def explore(self) -> Iterator[int]:
        """Yields how many states of rest have been found so far. It gives up where they come too slowly."""
        start = np.array([[self._network.parts[part].start[place] for part, place, _ in self.variables]], np.uint8)
        seen = Seen()
        found = [_Batch(start, np.array([_NO_TRANSFER]), fingerprints(start))]
        moving: list[_Batch] = []
        resting: list[_Batch] = []
        at_rest, reported, fan_out = 0, 0, 1
        for _ in range(_MAX_ROUNDS):
            if found:
                batch = _Batch.stack(found)
                new = seen.add(batch.keys + batch.transfers.astype(np.uint64) * np.uint64(0xD6E8FEB86659FD93))
                if len(new):
                    moving.append(batch.rows(new))
            if len(seen) * (2 * len(self.variables) + _BYTES_BESIDE_A_STATE) > _MAX_BYTES:
                raise TooIntricate
            if len(seen) > _MAX_PASSING * max(at_rest, MAX_STATES // 2):
                return
            if len(seen) > reported + 2 * _BATCH:
                reported = len(seen)
                yield at_rest
            # Finishing each transfer first, and going on from the latest states, soon shows when there are too many.
            if moving:
                found, rested = self._pass_tasks(_take(moving, _BATCH))
                if len(rested.keys):
                    resting.append(rested)
                at_rest += len(rested.keys)
                if at_rest > MAX_STATES:
                    raise TooManyStates
            elif resting:
                batch = _take(resting, max(1, _BATCH // fan_out))
                found = [self._act(0, batch)]
                fan_out = 1 + len(found[0].keys) // len(batch.keys)
            else:
                self.finished = True
                return

    def _pass_tasks(self, batch: _Batch) -> tuple[list[_Batch], _Batch]:
        """One port further on from each state. Also gives those that are at rest."""
        earliest = np.full(len(batch.keys), len(self._moves))
        rows, which = self._open_choices(batch.states)
        earliest[rows[::-1]] = which[::-1]
        by_action: dict[int, list[tuple[Indices, int]]] = {0: [(rows[:0], _NO_TRANSFER)]}
        for case, rows in _groups(batch.transfers * (len(self._moves) + 1) + earliest):
            transfer, choice = divmod(case, len(self._moves) + 1)
            turn, remaining, interrupted = self._transfers[transfer]
            if choice < len(self._moves) and self._moves[choice][0] < turn:
                (turn, moves), interrupted = self._moves[choice], transfer
                self._visits.setdefault(turn, []).append(batch.states[rows])
            else:
                moves = [remaining]
            for ports in moves:
                after = self._transfer(turn, ports[1:], interrupted)
                by_action.setdefault(self._action[ports[0]] if ports else 0, []).append((rows, after))
        acting = {}
        for action, cases in by_action.items():
            rows = np.concatenate([rows for rows, _ in cases])
            afters = np.repeat([after for _, after in cases], [len(rows) for rows, _ in cases])
            acting[action] = _Batch(batch.states[rows], afters, batch.keys[rows])
        rested = acting.pop(0)
        return [self._act(action, each) for action, each in acting.items()], rested

    def _open_choices(self, states: States) -> tuple[Indices, Indices]:
        rows, which = self._ready(states)
        met = np.ones(len(rows), bool)
        for choice, (sensor, test) in self._sensing.items():
            if len(ready := np.flatnonzero(which == choice)):
                self._visits.setdefault(sensor, []).append(tested := states[rows[ready]])
                met[ready] = test.met_in(tested, self.variables)
        return rows[met], which[met]

    def _act(self, action: int, batch: _Batch) -> _Batch:
        """Where a port's exoevents lead or, for action 0, the autoevents."""
        self._visits.setdefault(self._ports[action - 1] if action else AT_REST, []).append(batch.states)
        match, increments, steps = self._rules[action]
        rows, which = match(batch.states)
        return _Batch(batch.states[rows] + increments[which], batch.transfers[rows], batch.keys[rows] + steps[which])

    def _transfer(self, turn: int, remaining: tuple[PortName, ...], interrupted: int) -> int:
        if not remaining:
            return interrupted
        transfer = (turn, remaining, interrupted)
        if transfer not in self._transfer_numbers:
            self._transfer_numbers[transfer] = len(self._transfers)
            self._transfers.append(transfer)
        return self._transfer_numbers[transfer]

    def _port_rules(self, part: int, port: int) -> tuple[Rule, ...]:
        return self._network.parts[part].lapses if port == LAPSE else self._network.parts[part].ports[port].rules

    def _matcher(self, rules: list[tuple[int, Rule]]) -> tuple[Matcher, States, Keys]:
        increments = np.zeros((len(rules), len(self.variables)), np.int16)
        for row, (part, rule) in enumerate(rules):
            for place, step in enumerate(rule.increment):
                if step:
                    increments[row, self._conditions.axes[part, place]] = step
        events = [Event(self._conditions.where(part, rule.where), increments[0], ONE) for part, rule in rules]
        return Matcher(events, self._conditions.tops), increments.astype(np.uint8), fingerprints(increments)


def _groups(cases: Indices) -> Iterator[tuple[int, Indices]]:
    order = np.argsort(cases, kind="stable")
    ordered = cases[order]
    firsts = np.flatnonzero(np.diff(ordered, prepend=-1)).tolist()
    for first, end in zip(firsts, [*firsts[1:], len(order)], strict=True):
        yield int(ordered[first]), order[first:end]
