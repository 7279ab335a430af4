"""The basins of a stiff chain: groups of states that mix quickly, and between which probability only seeps."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from qas_core.solution.classes import closed_classes
from qas_core.solution.estimate import Indices, Vector
from qas_core.solution.graph import as_matrix, leaving_rates, reverse, tidy, total_by
from qas_core.structures.chain import Chain

WEAK = 0.003  # a move with less than this share of its state's rate


class Basins(NamedTuple):
    labels: Indices  # each state's basin
    shares: Vector  # its share of that basin's probability
    masses: Vector  # each basin's probability
    chain: Chain  # the moves between basins


def find_basins(chain: Chain) -> Indices | None:
    """The closed classes that strong moves alone leave, each with the states nearest to it. None if there is one."""
    weak = chain.rates < WEAK * leaving_rates(chain)[chain.rows]
    if not weak.any():
        return None
    strong = tidy(chain._replace(rates=np.where(weak, 0.0, 1.0)))
    classes = closed_classes(strong)
    if not 1 < classes.total < chain.size:
        return None
    floors = np.flatnonzero(classes.labels >= 0)
    nearest = dijkstra(as_matrix(reverse(strong)), indices=floors, min_only=True, return_predecessors=True)[2]
    return np.asarray(classes.labels[nearest])


def lump(chain: Chain, labels: Indices, vector: Vector) -> Basins:
    """Treat each basin as one state, within which probability lies as it does in `vector`."""
    total = int(labels.max()) + 1
    vector = np.maximum(vector, 1e-100)
    masses = total_by(labels, vector, total)
    shares = vector / masses[labels]
    lumped = Chain(total, labels[chain.rows], labels[chain.columns], shares[chain.rows] * chain.rates, masses)
    merged = as_matrix(tidy(lumped)).tocoo()
    rows, columns = (np.asarray(places, dtype=np.int64) for places in merged.coords)
    return Basins(labels, shares, masses, Chain(total, rows, columns, merged.data, masses))
