"""Which states a chain can end among."""

from typing import NamedTuple

import numpy as np

from qas_core.solution.estimate import Indices, Mask
from qas_core.solution.graph import SMALL, as_matrix, by_pattern, reached_from, reverse, successors, tidy
from qas_core.structures.chain import Chain


class Classes(NamedTuple):
    labels: Indices  # each state's closed class, from 0, or -1 if it is transient
    total: int


def closed_classes(chain: Chain) -> Classes:
    chain = tidy(chain)
    components = _strong_components(chain)
    closed = np.ones(components.max() + 1, dtype=np.bool_)
    sources = components[chain.rows]
    closed[sources[sources != components[chain.columns]]] = False
    return Classes(np.where(closed, np.cumsum(closed) - 1, -1)[components], int(closed.sum()))


def can_reach(chain: Chain, targets: Mask) -> Mask:
    """The targets, and the states that lead to one."""
    return reached_from(reverse(tidy(chain)), targets)


@by_pattern
def _strong_components(chain: Chain) -> Indices:
    if chain.size > SMALL:
        from scipy.sparse.csgraph import connected_components

        return np.asarray(connected_components(as_matrix(chain), connection="strong")[1], dtype=np.int64)
    # Kosaraju's method: in reverse order of finishing, each state claims the unclaimed ones that lead to it.
    backward = successors(reverse(chain))
    components = [-1] * chain.size
    total = 0
    for root in reversed(_finishing_order(successors(chain))):
        if components[root] < 0:
            components[root] = total
            members = [root]
            for state in members:
                for source in backward[state]:
                    if components[source] < 0:
                        components[source] = total
                        members.append(source)
            total += 1
    return np.array(components, dtype=np.int64)


def _finishing_order(onward: list[list[int]]) -> list[int]:
    finished = []
    seen = [False] * len(onward)
    path = [(-1, iter(range(len(onward))))]
    while path:
        for target in path[-1][1]:
            if not seen[target]:
                seen[target] = True
                path.append((target, iter(onward[target])))
                break
        else:
            finished.append(path.pop()[0])
    return finished[:-1]
