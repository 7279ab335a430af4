"""Near inverses of a large chain's matrix, each made by SuperLU."""

from collections.abc import Callable
from typing import Any

from scipy import sparse
from scipy.sparse.linalg import spilu, splu

from qas_core.solution.estimate import Vector

Inverse = Callable[[Vector, str], Vector]  # "N" for the matrix itself, "T" for its transpose

NOISE = 1e-14  # a smaller share of a state's rate, in a factor, is rounding
SYMMETRIC: dict[str, object] = {"SymmetricMode": True}
NO_PIVOTING = {"diag_pivot_thresh": 0, "relax": 1}  # the diagonal dominates


def whole_factors(matrix: Any) -> Inverse:
    # The default panel is wider, which is slower on factors as sparse as these.
    factors = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", panel_size=4, options=SYMMETRIC, **NO_PIVOTING)
    inverse: Inverse = factors.solve
    return inverse


def two_sweeps(matrix: Any) -> Inverse:
    """One Gauss-Seidel sweep each way."""
    diagonal = matrix.diagonal()
    # SuperLU is quickest with upper triangles, so the lower is kept transposed.
    lower, upper = (
        splu(triangle.tocsc(), permc_spec="NATURAL", panel_size=1, options=SYMMETRIC, **NO_PIVOTING)
        for triangle in (sparse.tril(matrix).T, sparse.triu(matrix))
    )

    def inverse(vector: Vector, form: str) -> Vector:
        first, second = (lower, upper) if form == "N" else (upper, lower)
        result: Vector = second.solve(first.solve(vector, "T") * diagonal)
        return result

    return inverse


def two_sweeps_in_one(matrix: Any) -> Inverse:
    """The same in half the time, since the factors of the triangles' product are the triangles again.

    Rounding in the product blurs a rare move, so this is not for a stiff chain.
    """
    scaling = sparse.diags_array(1 / matrix.diagonal())
    product = sparse.tril(matrix, format="csc") @ scaling @ sparse.triu(matrix, format="csc")
    options = SYMMETRIC | {"Equil": False, "RowPerm": "NOROWPERM", "ILU_DropRule": "basic"}
    factors = spilu(product.tocsc(), NOISE, permc_spec="NATURAL", panel_size=1, options=options, **NO_PIVOTING)
    inverse: Inverse = factors.solve
    return inverse
