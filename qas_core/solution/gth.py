"""Grassmann, Taksar and Heyman's elimination, a block of states at a time.

It never subtracts, so every probability keeps its digits, however small it is and however stiff the chain. Each block
is eliminated in a dense front that holds only its own states and their neighbours.
"""

from typing import NamedTuple

import numpy as np

from qas_core.solution.estimate import UNKNOWN, Estimate, Indices, Mask, Vector, Work, rounding_error, share
from qas_core.solution.graph import SMALL, breadth_first, grouped, jump_chain, leaving_rates
from qas_core.structures.chain import Chain

# A block that is harder to leave than a double can express would overflow. A slight leak from every state prevents
# that, and the answer is trusted only if no stay in a block is long enough to feel the leak.
LEAK = 1e-250
LONGEST_STAY = 1e200
FAINTEST = 1e-290
BLOCK = 48
FINE_BLOCK = 3
MOST_NUMBERS = 200_000_000  # held at once: 1.6 GB
ROWS_AT_ONCE = 512


class Front(NamedTuple):
    inner: Indices  # the states to eliminate
    outer: Indices  # the later states that they touch
    entries: Indices  # of the chain, those that are first needed here
    heir: int  # the front that takes over the moves between the outer states


def eliminate(chain: Chain, focus: Mask) -> Work[Estimate | None]:
    """The equilibrium of an irreducible chain, scaled to sum to 1 over `focus`. None if it needs too much memory."""
    jumps, leaving = jump_chain(chain), leaving_rates(chain)
    root = int(chain.start.argmax())
    for block in (BLOCK, BLOCK, FINE_BLOCK) if chain.size <= SMALL else (BLOCK, BLOCK):
        fronts = _plan(chain, (yield from share(_blocks(chain, root, block), 0, 0.1)))
        if _numbers_needed(fronts) > MOST_NUMBERS:
            return None
        visits, longest_stay = yield from share(_reduce(jumps, fronts), 0.1, 1)
        fractions, exponents, faint = _substitute(chain.size, fronts, visits)
        fractions, shifts = np.frexp(fractions / leaving)
        exponents = np.where(fractions > 0, exponents + shifts, np.iinfo(np.int32).min // 2)
        vector = np.ldexp(fractions, exponents - exponents[focus].max())
        # A state lost to underflow matters only if it is in focus, or if the likely states lie beyond it.
        trusted = longest_stay < LONGEST_STAY and not faint[focus].all() and fractions[focus].any()
        if trusted and (not faint.any() or chain.size > SMALL or block == FINE_BLOCK):
            return Estimate(vector / vector[focus].sum(), "gth", rounding_error(chain.size))
        root = int(exponents.argmax())  # eliminated last, the likeliest state gives every block a way out
    return Estimate(vector / vector[focus].sum() if vector[focus].any() else focus / focus.sum(), "gth", UNKNOWN)


def _blocks(chain: Chain, root: int, block: int) -> Work[list[Indices]]:
    """The states in the order of their elimination, with `root` alone at the end."""
    if chain.size > SMALL:
        from qas_core.solution.dissection import dissect

        return (yield from dissect(chain, root))
    order = breadth_first(chain, np.array([root]))[::-1]
    return [*np.split(order[:-1], range(block, chain.size - 1, block)), order[-1:]]


def _plan(chain: Chain, blocks: list[Indices]) -> list[Front]:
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


def _numbers_needed(fronts: list[Front]) -> int:
    kept = sum(len(front.inner) * len(front.outer) for front in fronts)
    return kept + 2 * max(len(front.inner) + len(front.outer) for front in fronts) ** 2


def _reduce(jumps: Chain, fronts: list[Front]) -> Work[tuple[list[Vector], float]]:
    """For each front, the visits to its inner states that follow one visit to each outer state."""
    costs = np.cumsum([len(f.inner) * (5e5 + (len(f.inner) + len(f.outer)) ** 2) for f in fronts])
    place = np.empty(jumps.size, dtype=np.int64)
    inherited: dict[int, list[tuple[Indices, Vector]]] = {}
    visits, longest_stay = [], 0.0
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
        longest_stay = max(longest_stay, float(stays.max()))
        visits.append((yield from share(_product(moves[cut:, :cut], stays), done, done)))
        bypasses = yield from share(_product(visits[-1], moves[:cut, cut:]), done, done)
        bypasses += moves[cut:, cut:]
        inherited.setdefault(heir, []).append((outer, bypasses))
        yield done
    return visits, longest_stay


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
    size = len(exits)
    table = np.hstack([moves, exits[:, None], np.eye(size)])
    for state, row in enumerate(table):
        onward = row[state + 1 :]
        onward /= onward[: size - state].sum()
        row[state] = 0
        table[:, state + 1 :] += table[:, state, None] * onward
    return table[:, size + 1 :]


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


def _substitute(size: int, fronts: list[Front], visits: list[Vector]) -> tuple[Vector, Indices, Mask]:
    """Work back from the root. Each state has its own power of two, since they can span more than a double does."""
    fractions, exponents = np.ones(size), np.zeros(size, dtype=np.int64)
    faint = np.zeros(size, dtype=np.bool_)
    for (inner, outer, _, _), table in zip(reversed(fronts), reversed(visits), strict=True):
        feeders = np.flatnonzero(table.any(axis=1) & (fractions[outer] > 0))
        scale = exponents[outer[feeders]].max() if len(feeders) else 0
        weights = np.ldexp(fractions[outer], np.minimum(exponents[outer] - scale, 0)) @ table
        faint[inner] = weights < FAINTEST
        fractions[inner], shifts = np.frexp(weights)
        exponents[inner] = shifts + scale
    return fractions, exponents, faint
