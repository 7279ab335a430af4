"""Grassmann, Taksar and Heyman's elimination.

It never subtracts, so every probability keeps its digits, however small it is and however stiff the chain.
"""

import numpy as np

from qas_core.solution.estimate import UNKNOWN, Estimate, Indices, Mask, Vector, Work, rounding_error, share
from qas_core.solution.fronts import BLOCK, Factors, Front, fits, plan_fronts, reduce_fronts
from qas_core.solution.graph import SMALL, breadth_first, jump_chain, leaving_rates
from qas_core.structures.chain import Chain

LONGEST_STAY = 1e200  # in one block: a longer one might feel the leak that guards against overflow
FAINTEST = 1e-290
FINE_BLOCK = 3


def eliminate(chain: Chain, focus: Mask) -> Work[Estimate | None]:
    """The equilibrium of an irreducible chain, scaled to sum to 1 over `focus`. None if it needs too much memory."""
    jumps, leaving = jump_chain(chain), leaving_rates(chain)
    root = int(chain.start.argmax())
    for block in (BLOCK, BLOCK, FINE_BLOCK) if chain.size <= SMALL else (BLOCK, BLOCK):
        fronts = plan_fronts(chain, (yield from share(_blocks(chain, root, block), 0, 0.1)))
        if not fits(fronts):
            return None
        factors = yield from share(reduce_fronts(jumps, fronts), 0.1, 1)
        longest_stay = max(each.longest_stay for each in factors)
        fractions, exponents, faint = _substitute(chain.size, fronts, factors)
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


def _substitute(size: int, fronts: list[Front], factors: list[Factors]) -> tuple[Vector, Indices, Mask]:
    """Work back from the root. Each state has its own power of two, since they can span more than a double does."""
    fractions, exponents = np.ones(size), np.zeros(size, dtype=np.int64)
    faint = np.zeros(size, dtype=np.bool_)
    for (inner, outer, _, _), (table, *_) in zip(reversed(fronts), reversed(factors), strict=True):
        feeders = np.flatnonzero(table.any(axis=1) & (fractions[outer] > 0))
        scale = exponents[outer[feeders]].max() if len(feeders) else 0
        weights = np.ldexp(fractions[outer], np.minimum(exponents[outer] - scale, 0)) @ table
        faint[inner] = weights < FAINTEST
        fractions[inner], shifts = np.frexp(weights)
        exponents[inner] = shifts + scale
    return fractions, exponents, faint
