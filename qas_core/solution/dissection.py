"""Nested dissection: an order of elimination that keeps the fronts of a large chain narrow."""

from typing import Any

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components, dijkstra

from qas_core.solution.estimate import Indices, Work
from qas_core.solution.graph import as_matrix, by_pattern
from qas_core.structures.chain import Chain

LEAF = 128
CROWDED = 200  # a state with more neighbours than this would bring all the levels together


def dissect(chain: Chain, root: int) -> Work[list[Indices]]:
    """Blocks of states, each after the two halves that it separates, and `root` alone at the end."""
    graph = _neighbours(chain)
    degrees = np.diff(graph.indptr)
    others = np.arange(chain.size) != root
    crowded = others & (degrees > max(CROWDED, 10 * degrees.mean()))
    blocks = [np.array([root]), np.flatnonzero(crowded)]
    pieces = [np.flatnonzero(others & ~crowded)]
    placed = 0
    while pieces:
        states = pieces.pop()
        if len(states) > LEAF:
            sides = _sides(graph[states][:, states])
            pieces += [states[sides < 0], states[sides > 0]]
            states = states[sides == 0]
            yield placed / chain.size
        blocks.append(states)
        placed += len(states)
    return [block for block in reversed(blocks) if len(block)]


@by_pattern
def widest_level(chain: Chain) -> int:
    """The most states at one distance from the rim of the chain or, if it is in separate parts, of the largest."""
    graph = _neighbours(chain)
    total, components = connected_components(graph, connection="strong")
    if total > 1:
        largest = np.flatnonzero(components == np.bincount(components).argmax())
        graph = graph[largest][:, largest]
    return int(np.bincount(_levels(graph)).max())


def _neighbours(chain: Chain) -> Any:
    matrix = as_matrix(chain)
    return (matrix + matrix.T).tocsr()


def _levels(graph: Any) -> Indices:
    """Each state's distance from one at the rim of a connected graph."""
    rim = 0
    for _ in range(2):
        rim = breadth_first_order(graph, rim, return_predecessors=False)[-1]
    return np.asarray(dijkstra(graph, indices=rim, unweighted=True), dtype=np.int64)


def _sides(graph: Any) -> Indices:
    """Negative for one half, positive for the other, and zero for the states between them."""
    total, components = connected_components(graph, connection="strong")
    if total > 1:
        return np.where(components < total // 2, -1, 1)
    level = _levels(graph)
    widths = np.bincount(level)
    before = np.cumsum(widths) - widths
    smaller_half = np.minimum(before, len(level) - before - widths)
    if not smaller_half.any():
        return np.zeros_like(level)
    return np.asarray(level - np.argmax(smaller_half / widths))
