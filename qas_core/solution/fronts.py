"""Elimination without subtraction, a block of states at a time.

Each block is eliminated in a dense front that holds only its own states and their neighbours.
"""

from typing import NamedTuple

import numpy as np

from qas_core.solution.estimate import Indices, Vector, Work, share
from qas_core.solution.graph import grouped
from qas_core.structures.chain import Chain

LEAK = 1e-250  # from every state, so that a block that is harder to leave than a double can express does not overflow
BLOCK = 48
MOST_NUMBERS = 200_000_000  # held at once: 1.6 GB
ROWS_AT_ONCE = 512


class Front(NamedTuple):
    inner: Indices  # the states to eliminate
    outer: Indices  # the later states that they touch
    entries: Indices  # of the chain, those that are first needed here
    heir: int  # the front that takes over the moves between the outer states


class Factors(NamedTuple):
    """What eliminating one front leaves. The last two are kept only on request."""

    visits: Vector  # to each inner state, that follow one visit to each outer state
    longest_stay: float
    stays: Vector | None  # visits to each inner state, from each, until the block is left
    exits: Vector | None  # the odds of a move from each inner state to each outer one


def plan_fronts(chain: Chain, blocks: list[Indices]) -> list[Front]:
    owner = np.empty(chain.size, dtype=np.int64)
    for number, block in enumerate(blocks):
        owner[block] = number
    entries = grouped(np.minimum(owner[chain.rows], owner[chain.columns]), len(blocks))
    inherited: list[list[Indices]] = [[] for _ in blocks]
    fronts = []
    for number, block in enumerate(blocks[:-1]):
        touched = np.sort(
            np.concatenate([chain.rows[entries[number]], chain.columns[entries[number]], *inherited[number]])
        )
        outer = touched[(owner[touched] > number) & (np.diff(touched, prepend=-1) > 0)]
        heir = int(owner[outer].min())
        inherited[heir].append(outer)
        fronts.append(Front(block, outer, entries[number], heir))
    return fronts


def fits(fronts: list[Front], keep: bool = False) -> bool:
    shapes = [(len(front.inner), len(front.outer)) for front in fronts]
    kept = sum(inner * (inner + 2 * outer if keep else outer) for inner, outer in shapes)
    return kept + 2 * max(inner + outer for inner, outer in shapes) ** 2 <= MOST_NUMBERS


def reduce_fronts(jumps: Chain, fronts: list[Front], keep: bool = False) -> Work[list[Factors]]:
    costs = np.cumsum([len(f.inner) * (5e5 + (len(f.inner) + len(f.outer)) ** 2) for f in fronts])
    place = np.empty(jumps.size, dtype=np.int64)
    inherited: dict[int, list[tuple[Indices, Vector]]] = {}
    factors = []
    for number, (inner, outer, entries, heir) in enumerate(fronts):
        done = float(costs[number] / costs[-1])
        cut, width = len(inner), len(inner) + len(outer)
        place[inner], place[outer] = np.arange(cut), np.arange(cut, width)
        moves = np.zeros((width, width))
        np.add.at(moves, (place[jumps.rows[entries]], place[jumps.columns[entries]]), jumps.rates[entries])
        for states, bypasses in inherited.pop(number, ()):
            for rows in _slices(len(states)):
                moves[np.ix_(place[states[rows]], place[states])] += bypasses[rows]
        stays = yield from share(_stays(moves[:cut, :cut], moves[:cut, cut:].sum(axis=1) + LEAK), done, done)
        visits = yield from share(_product(moves[cut:, :cut], stays), done, done)
        kept = (stays, moves[:cut, cut:].copy()) if keep else (None, None)
        factors.append(Factors(visits, float(stays.max()), *kept))
        bypasses = yield from share(_product(visits, moves[:cut, cut:]), done, done)
        bypasses += moves[cut:, cut:]
        inherited.setdefault(heir, []).append((outer, bypasses))
        yield done
    return factors


def _stays(moves: Vector, exits: Vector) -> Work[Vector]:
    """Invert D - `moves`, where D is each row's sum plus its exit. The diagonal of `moves` is ignored."""
    size = len(exits)
    if size <= BLOCK:
        return _gauss_jordan(moves, exits)
    cut = size // 2
    first = yield from _stays(moves[:cut, :cut], exits[:cut] + moves[:cut, cut:].sum(axis=1))
    onward = yield from _product(first, moves[:cut, cut:])
    back = yield from _product(moves[cut:, :cut], first)
    bypasses = yield from _product(back, moves[:cut, cut:])
    second = yield from _stays(moves[cut:, cut:] + bypasses, exits[cut:] + back @ exits[:cut])
    across = yield from _product(onward, second)
    returns = yield from _product(across, back)
    return np.block([[first + returns, across], [(yield from _product(second, back)), second]])


def _gauss_jordan(moves: Vector, exits: Vector) -> Vector:
    """The table is held on its side, so that the columns that a step can change lie together in memory."""
    size = len(exits)
    columns = np.zeros((2 * size + 1, size))
    columns[:size], columns[size] = moves.T, exits
    np.fill_diagonal(columns[size + 1 :], 1)
    for state, inward in enumerate(columns[:size]):
        live = columns[state + 1 : state + size + 2]
        onward = live[:, state : state + 1]
        onward /= np.add.reduce(onward[: size - state, 0])
        inward[state] = 0
        live += np.dot(onward, inward[None])
    return columns[size + 1 :].T


def _product(left: Vector, right: Vector) -> Work[Vector]:
    if len(left) <= ROWS_AT_ONCE:
        return left @ right
    product = np.empty((len(left), right.shape[1]))
    for rows in _slices(len(left)):
        np.matmul(left[rows], right, out=product[rows])
        yield 0
    return product


def _slices(size: int) -> list[slice]:
    return [slice(first, first + ROWS_AT_ONCE) for first in range(0, size, ROWS_AT_ONCE)]
