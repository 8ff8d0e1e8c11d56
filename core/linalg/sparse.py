"""The few sparse-matrix operations that the analyses share."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError
from scipy.sparse import coo_array, csr_array
from scipy.sparse.linalg import splu

from .banded import BandedFactors, as_band, banded_pivots

Matrix = Any  # SciPy's sparse arrays and SuperLU objects have no usable type hints
_FEW_ROWS = 400  # up to which SuperLU is done before a band is set up
EPSILON = float(np.finfo(float).eps)


class Singular(ArithmeticError):
    """A pivot is exactly zero."""


class Indefinite(ArithmeticError):
    """A stiffness matrix is not positive definite."""


def from_entries(entries: Iterable[tuple[Any, Any, Any]], shape: tuple[int, int]) -> Matrix:
    """The sum of (rows, columns, values) triples, whose three arrays broadcast together."""
    triples = [(triple, np.broadcast(*triple)) for triple in entries]
    size, start = sum(spread.size for _, spread in triples), 0
    rows, columns, values = arrays = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size)
    for triple, spread in triples:
        for array, part in zip(arrays, triple, strict=True):
            array[start : start + spread.size].reshape(spread.shape)[...] = part
        start += spread.size
    keep = np.flatnonzero(values)
    return coo_array((values[keep], (rows[keep], columns[keep])), shape).tocsr()


def diagonal(values: np.ndarray) -> Matrix:
    steps = np.arange(len(values) + 1, dtype=np.int32)
    return csr_array((values, steps[:-1], steps), (len(values), len(values)))


def extended(matrix: Matrix, corner: np.ndarray) -> Matrix:
    """The block-diagonal matrix of `matrix` and diag(`corner`)."""
    if not len(corner):
        return matrix
    steps = np.arange(len(corner), dtype=np.int32)
    rows, columns = matrix.shape
    parts = (
        np.concatenate([matrix.data, corner]),
        np.concatenate([matrix.indices, columns + steps]),
        np.concatenate([matrix.indptr, matrix.nnz + 1 + steps]),
    )
    return csr_array(parts, (rows + len(corner), columns + len(corner)))


def gram(rows: Matrix, weights: np.ndarray) -> Matrix:
    """rowsᵀ diag(weights) rows."""
    scaled = csr_array(
        (rows.data * np.repeat(weights, np.diff(rows.indptr)), rows.indices, rows.indptr), rows.shape
    )
    return rows.T.tocsr() @ scaled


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


class Factors:
    """The factors of a symmetric matrix. Without `pivoting` they are L D Lᵀ, and D gives the inertia.

    It holds only the matrix, which must not change, so a result or a traceback may take it to any thread.
    The factors last as long as `keeping_factors`, and are computed again if they are needed after that.
    """

    def __init__(self, matrix: Matrix, *, pivoting: bool = False) -> None:
        self._key, self._matrix, self._pivoting = object(), matrix, pivoting
        if matrix.shape[0]:
            self._superlu()

    def __del__(self, workspace: _Workspace = _workspace) -> None:  # globals may be gone when Python exits
        if workspace.factors:
            workspace.factors.pop(self._key, None)

    def _superlu(self) -> Matrix:
        kept = {} if _workspace.factors is None else _workspace.factors
        if self._key not in kept:
            try:
                kept[self._key] = splu(
                    self._matrix.T,  # by symmetry, the same matrix in the column format that SuperLU wants
                    permc_spec="MMD_AT_PLUS_A",
                    diag_pivot_thresh=0.01 if self._pivoting else 0.0,
                    relax=1,
                    panel_size=1,
                    options={"SymmetricMode": True, "Equil": False},
                )
            except RuntimeError as error:
                raise Singular from error
        return kept[self._key]

    def solve(self, right: np.ndarray) -> np.ndarray:
        if not self._matrix.shape[0]:
            return right.copy()
        # The same matrix either way; each is the quicker.
        return self._superlu().solve(right, "T" if right.ndim == 1 else "N")

    def pivots(self) -> np.ndarray:
        """D, in the order of the matrix's rows."""
        if not self._matrix.shape[0]:
            return np.zeros(0)
        lu = self._superlu()
        try:
            if not np.array_equal(lu.perm_r, lu.perm_c):
                raise Singular
            return lu.U.diagonal()[lu.perm_c]
        finally:
            del lu  # a traceback keeps local variables


def pivots_of(matrix: Matrix) -> np.ndarray:
    """D of a symmetric matrix's L D Lᵀ, in the order of its rows. Its signs are those of the eigenvalues."""
    band = as_band(matrix) if matrix.shape[0] > _FEW_ROWS else None
    pivots = banded_pivots(band) if band else None
    return Factors(matrix).pivots() if pivots is None else pivots


def definite_factors(matrix: Matrix) -> Factors | BandedFactors:
    """The factors of a symmetric matrix that should be positive definite."""
    if band := as_band(matrix):
        with suppress(LinAlgError):
            return BandedFactors(band)
    return Factors(matrix)


def stable_factors(matrix: Matrix) -> Factors | BandedFactors:
    """Raises Indefinite unless the matrix is positive definite."""
    with suppress(Singular):
        factors = definite_factors(matrix)
        if isinstance(factors, BandedFactors) or (factors.pivots() > 0).all():
            return factors
    raise Indefinite
