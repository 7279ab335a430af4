"""Long strides in time for a large chain, by Arnoldi's method on (I - γQ)⁻¹.

The inverse squeezes every fast rate towards zero, so the work does not grow with stiffness. What is followed is the
difference between the probabilities and their limit, which only shrinks.
"""

import math

import numpy as np

from qas_core.solution.basins import WEAK
from qas_core.solution.dissection import widest_level
from qas_core.solution.estimate import UNKNOWN, Estimate, Vector, Work, norm, rounding_error, share
from qas_core.solution.resolvent import Resolvent, by_elimination, by_iteration
from qas_core.structures.chain import Chain

REACH = 12  # a stride, in units of γ
MOST_VECTORS = 60
MOST_STRIDES = 64
WIDEST, WIDEST_STIFF = 1000, 2500  # states in one level: past this, iteration is tried before elimination
LONGEST_STRIDE = 1e14  # ticks, for iteration: past this, 1/γ is lost in rounding beside the rates
SUBSTEPS = 4096
# The Padé approximation to exp(z) of degree 2 over 3, which is zero at infinity.
NUMERATOR = (1 / 20, 2 / 5, 1.0)
DENOMINATOR = (-1 / 60, 3 / 20, -3 / 5, 1.0)


def stride(chain: Chain, ticks: float, limit: Estimate, tolerance: float) -> Work[Estimate]:
    """The probabilities after `ticks`, for a chain whose rates are at most 1."""
    best = Estimate(limit.vector, "arnoldi", UNKNOWN)
    eliminate_first = widest_level(chain) <= (WIDEST_STIFF if chain.rates.min() < WEAK else WIDEST)
    for exact in (eliminate_first, not eliminate_first):
        estimate = yield from _follow(chain, ticks, limit, tolerance, exact)
        if estimate:
            best = min(best, estimate, key=lambda each: each.error)
            if exact or best.error <= tolerance:
                break
    return best


def _follow(chain: Chain, ticks: float, limit: Estimate, tolerance: float, exact: bool) -> Work[Estimate | None]:
    """`exact` asks for elimination in place of iteration. None if that needs too much memory."""
    gap, error, solves = chain.start - limit.vector, 2 * limit.error + rounding_error(chain.size), 0
    span = ticks if exact else min(ticks, LONGEST_STRIDE)
    strides, made, resolve = ticks / span, 0, None
    while made < min(strides, MOST_STRIDES) and norm(gap) > tolerance / 10 and error < 1:
        low, high = made / strides, min((made + 1) / strides, 1)
        if strides - made < 1:
            span, strides, resolve = span * (strides - made), made + 1, None
        if not resolve and exact:
            resolve = yield from share(by_elimination(chain, REACH / span), low, (low + high) / 2)
            if not resolve:
                return None
        resolve = resolve or by_iteration(chain, REACH / span, limit.vector)
        later = yield from share(_decay(resolve, gap, tolerance / 10), (low + high) / 2, high)
        solves += later.iterations
        if later.error > tolerance / 10 and later.iterations == MOST_VECTORS and 4 * strides <= MOST_STRIDES:
            span, strides, made, resolve = span / 4, 4 * strides, 4 * made, None
        else:
            gap, error, made = later.vector, error + later.error, made + 1
    if made < strides:
        gap, error = np.zeros(chain.size), error + norm(gap)
    vector = np.maximum(limit.vector + gap, 0)
    return Estimate(vector / vector.sum(), "arnoldi", min(error, UNKNOWN), solves)


def _decay(resolve: Resolvent, gap: Vector, aim: float) -> Work[Estimate]:
    """`gap` one stride later. The error is judged by how far the last few approximations differ."""
    length = math.sqrt(np.square(gap).sum())
    basis = np.empty((MOST_VECTORS + 1, len(gap)))
    basis[0] = gap / length
    projection = np.zeros((MOST_VECTORS + 1, MOST_VECTORS))
    recent = [gap] * 3
    slips = np.zeros(MOST_VECTORS)
    best = Estimate(np.zeros_like(gap), "arnoldi", norm(gap))
    for size in range(1, MOST_VECTORS + 1):
        work = resolve(basis[size - 1], aim / (100 * REACH * length))
        image, slips[size - 1] = yield from share(work, (size - 1) / MOST_VECTORS, size / MOST_VECTORS)
        for _ in range(2):
            overlaps = basis[:size] @ image
            image -= overlaps @ basis[:size]
            projection[:size, size - 1] += overlaps
        rest = projection[size, size - 1] = math.sqrt(np.square(image).sum())
        weights = length * _exponential(projection[:size, :size])
        later = weights @ basis[:size]
        exhausted = REACH * length * norm(image) < aim / 10
        change = aim / 10 if exhausted else max(norm(later - earlier) for earlier in recent)
        error = change + REACH * length * float(slips.max())
        if error < best.error:
            best = Estimate(later, "arnoldi", error)
        if change <= aim / 2 or slips.max() > 1e-3:
            break
        recent = [*recent[1:], later]
        basis[size] = image / rest
    return best._replace(iterations=size)


def _exponential(projection: Vector) -> Vector:
    """The first column of exp(REACH (I - H⁻¹)), found without inverting H, which is all but singular."""
    small_step = REACH / SUBSTEPS * (projection - np.eye(len(projection)))
    poles = np.roots(DENOMINATOR)
    residues = np.polyval(NUMERATOR, poles) / np.polyval(np.polyder(DENOMINATOR), poles)
    # Each term is written as its difference from its value at zero, so that slow decay is not lost in rounding.
    change = np.zeros_like(projection)
    for pole, residue in zip(poles, residues, strict=True):
        change += (residue / pole * np.linalg.solve(small_step - pole * projection, small_step)).real
    for _ in range(SUBSTEPS.bit_length() - 1):
        change = 2 * change + change @ change
    return np.asarray((np.eye(len(projection)) + change)[:, 0])
