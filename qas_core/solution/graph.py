"""Small operations on a chain. Those on a small chain do without scipy, which takes longer to load than they to run."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from qas_core.solution.estimate import Indices, Mask, Result, Vector
from qas_core.structures.chain import Chain

SMALL = 2500  # states


def by_pattern(function: Callable[[Chain], Result]) -> Callable[[Chain], Result]:
    """Remember the last answers of a function that ignores the rates, since a sweep or a slider changes only those."""

    @functools.lru_cache(maxsize=2)
    def remembered(size: int, rows: bytes, columns: bytes) -> Result:
        sources, targets = (np.frombuffer(each, np.int32).astype(np.int64) for each in (rows, columns))
        return function(Chain(size, sources, targets, np.ones(len(sources)), np.zeros(size)))

    @functools.wraps(function)
    def answer(chain: Chain) -> Result:
        return remembered(chain.size, chain.rows.astype(np.int32).tobytes(), chain.columns.astype(np.int32).tobytes())

    return answer


def tidy(chain: Chain) -> Chain:
    """Drop the entries that change nothing."""
    moves = (chain.rows != chain.columns) & (chain.rates > 0)
    if moves.all():
        return chain
    return chain._replace(rows=chain.rows[moves], columns=chain.columns[moves], rates=chain.rates[moves])


def total_by(indices: Indices, amounts: Vector, size: int) -> Vector:
    return np.bincount(indices, amounts, size).astype(np.float64, copy=False)


def leaving_rates(chain: Chain) -> Vector:
    """The vector d of TR-14 eq. 7.4."""
    return total_by(chain.rows, chain.rates, chain.size)


def jump_chain(chain: Chain) -> Chain:
    """The same moves, with every state left at rate 1."""
    return chain._replace(rates=chain.rates / leaving_rates(chain)[chain.rows])


def as_matrix(chain: Chain) -> Any:
    from scipy.sparse import csr_array

    places = (chain.rows.astype(np.int32), chain.columns.astype(np.int32))
    return csr_array((chain.rates, places), shape=(chain.size, chain.size))


def reverse(chain: Chain) -> Chain:
    return chain._replace(rows=chain.columns, columns=chain.rows)


def uniform_step(chain: Chain, delta: float) -> Callable[[Vector], Vector]:
    """The product with A = Δ(Q - D) + I (TR-14 eq. 7.7)."""
    states = np.arange(chain.size)
    rows, columns = np.concatenate([chain.rows, states]), np.concatenate([chain.columns, states])
    odds = np.concatenate([delta * chain.rates, 1 - delta * leaving_rates(chain)])
    if chain.size <= SMALL:
        return lambda vector: total_by(columns, vector[rows] * odds, chain.size)
    product: Callable[[Vector], Vector] = as_matrix(Chain(chain.size, columns, rows, odds, chain.start)).dot
    return product


def successors(chain: Chain) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(chain.size)]
    for row, column in zip(chain.rows.tolist(), chain.columns.tolist(), strict=True):
        lists[row].append(column)
    return lists


def breadth_first(chain: Chain, roots: Indices) -> Indices:
    """The states that can be reached from `roots`, nearest first."""
    if chain.size > SMALL:
        from scipy.sparse.csgraph import breadth_first_order

        hub = chain.size
        rows, columns = np.append(chain.rows, np.full(len(roots), hub)), np.append(chain.columns, roots)
        matrix = as_matrix(Chain(hub + 1, rows, columns, np.ones(len(rows)), chain.start))
        return np.asarray(breadth_first_order(matrix, hub, return_predecessors=False)[1:], dtype=np.int64)
    onward = successors(chain)
    order: list[int] = roots.tolist()
    seen = set(order)
    for state in order:
        for target in onward[state]:
            if target not in seen:
                seen.add(target)
                order.append(target)
    return np.array(order, dtype=np.int64)


def reached_from(chain: Chain, roots: Mask) -> Mask:
    reached = np.zeros(chain.size, dtype=np.bool_)
    reached[breadth_first(chain, np.flatnonzero(roots))] = True
    return reached


def grouped(labels: Indices, total: int) -> list[Indices]:
    """For each label from 0 to total - 1, the places that bear it, in order."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.searchsorted(labels[order], np.arange(total + 1)))[1:-1]


def balance(chain: Chain, vector: Vector) -> Vector:
    """Flow in less flow out at each state, with nothing lost in the adding.

    In a stiff chain the answer hangs on flows smaller than the rounding error of the others. Each flow is cut into a
    coarse part, whose sums are exact, and a remainder.
    """
    flows = vector[chain.rows] * chain.rates
    lever = 4 * np.abs(flows).sum()
    coarse = (flows + lever) - lever
    net = [
        total_by(chain.columns, part, chain.size) - total_by(chain.rows, part, chain.size)
        for part in (coarse, flows - coarse)
    ]
    return net[0] + net[1]
