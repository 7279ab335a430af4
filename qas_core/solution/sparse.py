"""Linear equations in a large chain's generator, by BiCGSTAB."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse

from qas_core.solution.basins import WEAK, Basins, find_basins, lump
from qas_core.solution.dissection import widest_level
from qas_core.solution.estimate import Vector, Work
from qas_core.solution.graph import SMALL, as_matrix, leaving_rates, reverse, total_by
from qas_core.solution.preconditioners import two_sweeps, two_sweeps_in_one, whole_factors
from qas_core.structures.chain import Chain

NUDGE = 1 + 1e-14  # on the diagonal, so that a singular generator can be factored
FLAT = 5  # the widest level squared, over the number of states: about 1 for two long queues, over 10 for three
PATIENCE = {"lu": 10, "bicgstab": 150}  # iterations without a new least residual
MOST_ITERATIONS = 1500


def suited_method(size: int, widest: int) -> str:
    """Factors stay sparse where the states form a strip or a sheet. In more dimensions, iteration wins."""
    return "lu" if widest**2 <= FLAT * size else "bicgstab"


class Equations:
    """x (D + shift - Q) = b, or its transpose. With no shift the matrix is singular, and any one solution is found."""

    def __init__(self, chain: Chain, method: str, shift: float = 0, anchor: int | None = None) -> None:
        """Factors are made as if state `anchor` leaked, which keeps their answers small."""
        self.chain, self._shift = chain, shift
        self._labels = None if method == "lu" else find_basins(chain)
        self._coarse: tuple[Basins, Equations] | None = None
        self.stiff = self._labels is not None
        self.method = method
        self.iterations = 0
        self.diagonal = leaving_rates(chain) + shift
        inflows = as_matrix(reverse(chain))
        self.matrix = sparse.diags_array(self.diagonal, format="csr") - inflows
        if method == "lu":
            leaky = self.diagonal * np.where((np.arange(chain.size) == anchor) & (not shift), 2, NUDGE)
            self._inverse = whole_factors(sparse.diags_array(leaky) - inflows)
        elif (chain.rates < WEAK * self.diagonal[chain.rows]).any():
            self._inverse = two_sweeps(self.matrix)
        else:
            self._inverse = two_sweeps_in_one(self.matrix)

    def balance_basins(self, vector: Vector) -> None:
        """Add a step to the preconditioner that moves probability between basins, which sweeps all but never do."""
        if self._labels is None:
            return
        basins = lump(self.chain, self._labels, vector)
        method = "lu" if basins.chain.size <= SMALL else suited_method(basins.chain.size, widest_level(basins.chain))
        coarse = Equations(basins.chain, method, self._shift, int(basins.masses.argmax()))
        coarse.balance_basins(basins.masses)
        self._coarse = basins, coarse

    def precondition(self, vector: Vector, transposed: bool = False) -> Vector:
        result = self.sweep(vector, transposed)
        if self._coarse:
            basins, coarse = self._coarse
            matrix = self.matrix.T if transposed else self.matrix
            gather, spread = (basins.shares, 1.0) if transposed else (1.0, basins.shares)
            left = total_by(basins.labels, gather * (vector - matrix @ result), basins.chain.size)
            result += spread * coarse.precondition(left, transposed)[basins.labels]
            result += self.sweep(vector - matrix @ result, transposed)
        return result

    def sweep(self, vector: Vector, transposed: bool = False) -> Vector:
        """Solve with the LU factors, or make one Gauss-Seidel sweep each way."""
        return self._inverse(vector, "T" if transposed else "N")

    def solve(
        self,
        right: Vector,
        size: Callable[[Vector], float],
        transposed: bool = False,
        most: int = MOST_ITERATIONS,
        weights: Vector | None = None,
    ) -> Work[Vector]:
        """Iterate until `size` of the residual is at most 1 or stops falling, and return the best iterate.

        `weights` say how much each state counts in the inner products.
        """
        matrix = self.matrix.T if transposed else self.matrix
        best = solution = np.zeros_like(right)
        least = first = size(right)
        residual, idle, rho = right, 0, 0.0
        for _ in range(min(most, 4 * PATIENCE["lu"]) if self.method == "lu" else most):
            if least <= 1 or idle > PATIENCE[self.method]:
                break
            if not rho:
                shadow, direction = residual if weights is None else residual * weights, residual
                rho = _dot(shadow, residual)
            along = self.precondition(direction, transposed)
            image = matrix @ along
            alpha = _ratio(rho, _dot(shadow, image))
            residual = residual - alpha * image
            if self.method == "lu" and size(residual) <= 1:  # half a step is often enough, and solves are dear
                self.iterations += 1
                return solution + alpha * along
            across = self.precondition(residual, transposed)
            smoothed = matrix @ across
            weighed = smoothed if weights is None else smoothed * weights
            omega = _ratio(_dot(weighed, residual), _dot(weighed, smoothed))
            solution = solution + alpha * along + omega * across
            residual -= omega * smoothed
            next_rho = _dot(shadow, residual)
            beta = _ratio(next_rho * alpha, rho * omega)
            direction = residual + beta * (direction - omega * image)
            rho = next_rho if beta else 0.0  # on a breakdown, begin again from here
            self.iterations += 1
            idle += 1
            if (now := size(residual)) < least:
                best, least, idle = solution, now, 0
            yield 1 - math.log(max(least, 1)) / math.log(first) if math.isfinite(first) else 0
        return best


def _dot(one: Vector, other: Vector) -> float:
    # Not `@`, whose threads cost more than they save on vectors of this length.
    return float(np.einsum("i,i", one, other))


def _ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom else 0.0
