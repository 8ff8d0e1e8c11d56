"""Sparse factorisations. Only those of a symmetric matrix give its inertia."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError
from scipy.sparse.linalg import splu

from .banded import Band, BandedFactors, as_band, banded_pivots
from .sparse import Matrix, scatter

_FEW_ROWS = 400  # up to which SuperLU is done before a band is set up
_SYMMETRIC_PATTERN = {"permc_spec": "MMD_AT_PLUS_A", "options": {"SymmetricMode": True, "Equil": False}}


class Singular(ArithmeticError):
    """A pivot is exactly zero."""


class Indefinite(ArithmeticError):
    """A stiffness matrix is not positive definite."""


class _Workspace(threading.local):
    """The only owner of SuperLU objects, as each must be freed by the thread that made it, before that ends.

    SciPy never frees one that is dropped on another thread (scipy#15921).
    """

    factors: dict[object, Matrix] | None = None  # None between analyses


_workspace = _Workspace()


@contextmanager
def keeping_factors() -> Iterator[None]:
    """Lets this thread reuse its sparse factors, and frees them all when the outermost such block ends."""
    if _workspace.factors is not None:
        yield
        return
    factors = _workspace.factors = {}
    try:
        yield
    finally:
        factors.clear()  # a traceback may still hold the dictionary
        _workspace.factors = None


class GeneralFactors:
    """The LU factors, with pivoting, of any square matrix. Raises Singular.

    It holds only the matrix, which must not change, so a traceback may take it to any thread.
    The factors last as long as `keeping_factors`, and are computed again if they are needed after that.
    """

    def __init__(self, matrix: Matrix, *, symmetric_pattern: bool = False, threshold: float = 0.01) -> None:
        """With `symmetric_pattern`, a diagonal pivot serves unless below `threshold` times its column."""
        self._key, self._transposed = object(), matrix.tocsr().T  # the column format that SuperLU wants
        self._options: dict[str, Any] = {}
        if symmetric_pattern:
            self._options = {
                **_SYMMETRIC_PATTERN,
                "diag_pivot_thresh": threshold,
                "relax": 1,
                "panel_size": 1,
            }
        if matrix.shape[0]:
            self._superlu()

    def __del__(self, workspace: _Workspace = _workspace) -> None:  # globals may be gone when Python exits
        if workspace.factors:
            workspace.factors.pop(self._key, None)

    def _superlu(self) -> Matrix:
        kept = {} if _workspace.factors is None else _workspace.factors
        if self._key not in kept:
            try:
                kept[self._key] = splu(self._transposed, **self._options)
            except RuntimeError as error:
                raise Singular from error
        return kept[self._key]

    def solve(self, right: np.ndarray) -> np.ndarray:
        return self._superlu().solve(right, "T") if len(right) else right.copy()


class SymmetricFactors(GeneralFactors):
    """L D Lᵀ without pivoting, so that D gives the inertia. Raises ValueError for an unsymmetric matrix."""

    def __init__(self, matrix: Matrix) -> None:
        super().__init__(matrix, symmetric_pattern=True, threshold=0.0)
        _require_symmetry(self._transposed)

    def solve(self, right: np.ndarray) -> np.ndarray:
        # Either way round is the same matrix, and this one is quicker for several columns.
        return self._superlu().solve(right) if right.ndim > 1 and len(right) else super().solve(right)

    def pivots(self) -> np.ndarray:
        """D, in the order of the matrix's rows."""
        if not self._transposed.shape[0]:
            return np.zeros(0)
        lu = self._superlu()
        try:
            if not np.array_equal(lu.perm_r, lu.perm_c):
                raise Singular
            return lu.U.diagonal()[lu.perm_c]
        finally:
            del lu  # a traceback keeps local variables


def _require_symmetry(matrix: Matrix) -> None:
    """An unsymmetric matrix would give a wrong count of modes without any sign of it."""
    one, other = scatter(2 * matrix.shape[0]).reshape(2, -1)
    if abs(one @ (matrix @ other) - other @ (matrix @ one)) > 1e-7 * abs(matrix.data).max(initial=0):
        raise ValueError("The matrix is not symmetric: use GeneralFactors.")


def _as_symmetric_band(matrix: Matrix, order: np.ndarray | None = None) -> Band | None:
    if band := (order is not None and as_band(matrix, order)) or as_band(matrix):
        _require_symmetry(matrix)
    return band


def pivots_of(matrix: Matrix, like: SymmetricFactors | BandedFactors | None = None) -> np.ndarray:
    """D of a symmetric matrix's L D Lᵀ, in the order of its rows. Its signs are those of the eigenvalues.

    The factors of a matrix `like` it, on the same unknowns, spare the search for a narrow band.
    """
    order = like.order if isinstance(like, BandedFactors) and len(like.order) == matrix.shape[0] else None
    band = _as_symmetric_band(matrix, order) if matrix.shape[0] > _FEW_ROWS else None
    pivots = banded_pivots(band) if band else None
    return SymmetricFactors(matrix).pivots() if pivots is None else pivots


def definite_factors(matrix: Matrix, order: np.ndarray | None = None) -> SymmetricFactors | BandedFactors:
    """The factors of a symmetric matrix that should be positive definite. `order` may give a narrow band."""
    if band := _as_symmetric_band(matrix, order):
        with suppress(LinAlgError):
            return BandedFactors(band)
    return SymmetricFactors(matrix)


def stable_factors(matrix: Matrix) -> SymmetricFactors | BandedFactors:
    """Raises Indefinite unless the matrix is positive definite."""
    with suppress(Singular):
        factors = definite_factors(matrix)
        if isinstance(factors, BandedFactors) or (factors.pivots() > 0).all():
            return factors
    raise Indefinite
