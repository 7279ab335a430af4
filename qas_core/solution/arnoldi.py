"""Long strides in time for a large chain, by Arnoldi's method on (I - γQ)⁻¹.

The inverse squeezes every fast rate towards zero, so the work does not grow with stiffness. What is followed is the
difference between the probabilities and their limit, which only shrinks.
"""

import math

import numpy as np

from qas_core.solution.estimate import UNKNOWN, Estimate, Vector, Work, rounding_error, share
from qas_core.solution.graph import balance
from qas_core.solution.sparse import Equations, suited_method
from qas_core.structures.chain import Chain

REACH = 12  # a stride, in units of γ
MOST_VECTORS = 60
MOST_STRIDES = 64
LONGEST_STRIDE = 1e14  # ticks: past this, 1/γ is lost in rounding beside the rates
SUBSTEPS = 4096
# The Padé approximation to exp(z) of degree 2 over 3, which is zero at infinity.
NUMERATOR = (1 / 20, 2 / 5, 1.0)
DENOMINATOR = (-1 / 60, 3 / 20, -3 / 5, 1.0)


def stride(chain: Chain, ticks: float, limit: Estimate, tolerance: float) -> Work[Estimate]:
    """The probabilities after `ticks`, for a chain whose rates are at most 1."""
    method = suited_method(chain)
    gap, error, solves = chain.start - limit.vector, 2 * limit.error + rounding_error(chain.size), 0
    left, span = ticks, min(ticks, LONGEST_STRIDE)
    shortest = span / MOST_STRIDES
    for _ in range(MOST_STRIDES):
        if not left or _norm(gap) < tolerance / 10:
            break
        span = min(span, left)
        equations = Equations(chain, method, REACH / span)
        equations.balance_basins(limit.vector)
        work = _decay(chain, equations, REACH / span, gap, tolerance / 10)
        later = yield from share(work, 1 - left / ticks, min(1, 1 - (left - span) / ticks))
        solves += later.iterations
        if later.error > tolerance / 10 and later.iterations == MOST_VECTORS and span > shortest:
            span /= 4
            continue
        gap, error, left = later.vector, error + later.error, left - span
        if error > 1:
            break
    if left:
        gap, error = np.zeros(chain.size), error + _norm(gap)
    vector = np.maximum(limit.vector + gap, 0)
    return Estimate(vector / vector.sum(), "arnoldi", min(error, UNKNOWN), solves)


def _decay(chain: Chain, equations: Equations, shift: float, gap: Vector, aim: float) -> Work[Estimate]:
    """`gap` one stride later. The error is judged by how far the last few approximations differ."""
    length = math.sqrt(np.square(gap).sum())
    basis = np.empty((MOST_VECTORS + 1, chain.size))
    basis[0] = gap / length
    projection = np.zeros((MOST_VECTORS + 1, MOST_VECTORS))
    recent = [gap] * 3
    slips = np.zeros(MOST_VECTORS)
    best = Estimate(np.zeros_like(gap), "arnoldi", _norm(gap))
    for size in range(1, MOST_VECTORS + 1):
        work = _resolve(chain, equations, shift, basis[size - 1], aim / (100 * REACH * length))
        image, slips[size - 1] = yield from share(work, (size - 1) / MOST_VECTORS, size / MOST_VECTORS)
        for _ in range(2):
            overlaps = basis[:size] @ image
            image -= overlaps @ basis[:size]
            projection[:size, size - 1] += overlaps
        rest = projection[size, size - 1] = math.sqrt(np.square(image).sum())
        weights = length * _exponential(projection[:size, :size])
        later = weights @ basis[:size]
        exhausted = REACH * length * _norm(image) < aim / 10
        change = aim / 10 if exhausted else max(_norm(later - earlier) for earlier in recent)
        error = change + REACH * length * float(slips.max())
        if error < best.error:
            best = Estimate(later, "arnoldi", error)
        if change <= aim / 2 or slips.max() > 1e-3:
            break
        recent = [*recent[1:], later]
        basis[size] = image / rest
    return best._replace(iterations=size)


def _resolve(
    chain: Chain, equations: Equations, shift: float, vector: Vector, aim: float
) -> Work[tuple[Vector, float]]:
    """`vector` (I - Q / shift)⁻¹, and a bound on its summed error."""
    image = np.zeros_like(vector)
    slip = math.inf
    for _ in range(5):
        residual = shift * (vector - image) + balance(chain, image)
        goal = max(aim * shift / 2, 1e-12 * _norm(residual))
        correction = yield from _correct(equations, residual, goal)
        image += correction
        noise = 2e-16 * _norm(correction * equations.diagonal)
        earlier, slip = slip, (_norm(residual - equations.matrix @ correction) + noise) / shift
        if slip <= aim or not slip < earlier / 2:
            break
    return image, slip


def _correct(equations: Equations, residual: Vector, goal: float) -> Work[Vector]:
    return equations.solve(residual, lambda left: _norm(left) / goal)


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


def _norm(vector: Vector) -> float:
    return float(np.abs(vector).sum())
