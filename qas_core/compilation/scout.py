"""The scout: a modern aid for networks on which the algebra alone would drown.

The algebra forms every event that some state might allow. In a closed network, or behind a `while`, nearly all of
those need more tasks than there are, and they multiply far faster than the real ones. When that begins, the scout
follows the settling rule from the start, on arrays of states and with no rates, and notes where each port is really
used. The algebra then drops the rectangles that hold no such state. The scout adds nothing to the matrix.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from qas_core.compilation.limits import TooIntricate, TooManyStates
from qas_core.compilation.meaning import Conditions, choices
from qas_core.compilation.plan import Turn
from qas_core.compilation.types import varying_places
from qas_core.definition.flat import FlatNetwork, Rule
from qas_core.structures.arithmetic import ONE
from qas_core.structures.events import Event
from qas_core.structures.matching import Matcher
from qas_core.structures.pieces import LAPSE, PortName, Variable
from qas_core.structures.rectangles import Indices, fingerprints
from qas_core.structures.states import MAX_STATES, States

AT_REST = "at rest"
Place = str | int | PortName  # at rest, the turn of a connection that is open, or a port that passes a task

_MAX_BYTES = 400_000_000
_BYTES_BESIDE_A_STATE = 110
_BATCH = 8_192

# A transfer under way: its turn, the ports that are still to pass a task, and the transfer that it interrupted.
_Transfer = tuple[int, tuple[PortName, ...], int]
_NO_TRANSFER = 0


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
        opened = []
        for number, turn in enumerate(turns):
            for link in turn.links:
                sensed = conditions.sensed(link.sensor)
                for choice in choices(link):
                    opened.append(Event(conditions.ready(choice.needs) & sensed, conditions.tops, ONE))
                    moves = [tuple(end[:2] for end in ends for _ in range(end.tasks)) for _, ends in choice.moves]
                    self._moves.append((number, moves))
        self._open = Matcher(opened, conditions.tops)
        self._rules = [
            self._matcher([(index, rule) for index, part in enumerate(network.parts) for rule in part.autoevents])
        ]
        self._rules += [
            self._matcher([(part, rule) for rule in self._port_rules(part, port)]) for part, port in self._ports
        ]
        self._transfers: list[_Transfer] = [(len(turns), (), _NO_TRANSFER)]
        self._transfer_numbers: dict[_Transfer, int] = {}
        self._visits: dict[Place, list[States]] = {}

    def visits(self, place: Place) -> States:
        """The states in which the network really is at a place."""
        found = self._visits.setdefault(place, [])
        if len(found) != 1:
            found[:] = [np.concatenate([np.zeros((0, len(self.variables)), np.uint8), *found])]
        return found[0]

    def explore(self) -> Iterator[int]:
        """Yields how many states of rest have been found so far."""
        start = np.array([[self._network.parts[part].start[place] for part, place, _ in self.variables]], np.uint8)
        waiting = [(start, np.array([_NO_TRANSFER]), fingerprints(start))]
        seen: set[int] = set(waiting[0][2].tolist())
        at_rest = reported = 0
        while waiting:
            states, transfers, keys = waiting.pop(0)
            found, resting = self._successors(states, transfers, keys)
            at_rest += resting
            if at_rest > MAX_STATES:
                raise TooManyStates
            if len(seen) * (2 * len(self.variables) + _BYTES_BESIDE_A_STATE) > _MAX_BYTES:
                raise TooIntricate
            if found:
                states, transfers, keys = (np.concatenate(column) for column in zip(*found, strict=True))
                marks = keys + transfers.astype(np.uint64) * np.uint64(0xD6E8FEB86659FD93)
                ways = dict(zip(marks.tolist(), range(len(marks)), strict=True))
                new = np.array([way for mark, way in ways.items() if mark not in seen], np.int64)
                seen.update(ways)
                for first in range(0, len(new), _BATCH):
                    rows = new[first : first + _BATCH]
                    waiting.append((states[rows], transfers[rows], keys[rows]))
            if len(seen) > reported + 4 * _BATCH:
                reported = len(seen)
                yield at_rest

    def _successors(
        self, states: States, transfers: Indices, keys: NDArray[np.uint64]
    ) -> tuple[list[tuple[States, Indices, NDArray[np.uint64]]], int]:
        """One port or one autoevent further on from each state. Also gives how many were at rest."""
        earliest = np.full(len(states), len(self._moves))
        rows, which = self._open(states)
        earliest[rows[::-1]] = which[::-1]
        by_action: dict[int, list[tuple[Indices, int]]] = {}
        for case, rows in _groups(transfers * (len(self._moves) + 1) + earliest):
            transfer, choice = divmod(case, len(self._moves) + 1)
            turn, remaining, interrupted = self._transfers[transfer]
            if choice < len(self._moves) and self._moves[choice][0] < turn:
                (turn, moves), interrupted = self._moves[choice], transfer
                self._visits.setdefault(turn, []).append(states[rows])
            else:
                moves = [remaining]
            for ports in moves:
                after = self._transfer(turn, ports[1:], interrupted)
                by_action.setdefault(self._action[ports[0]] if ports else 0, []).append((rows, after))
        found, resting = [], 0
        for action, cases in by_action.items():
            rows = np.concatenate([rows for rows, _ in cases])
            afters = np.repeat([after for _, after in cases], [len(rows) for rows, _ in cases])
            acting = states[rows]
            self._visits.setdefault(self._ports[action - 1] if action else AT_REST, []).append(acting)
            resting += 0 if action else len(rows)
            match, increments, steps = self._rules[action]
            at, which = match(acting)
            found.append((acting[at] + increments[which], afters[at], keys[rows[at]] + steps[which]))
        return found, resting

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

    def _matcher(self, rules: list[tuple[int, Rule]]) -> tuple[Matcher, States, NDArray[np.uint64]]:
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
