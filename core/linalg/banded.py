"""Symmetric matrices in band form. For a building frame, LAPACK's band routines beat SuperLU severalfold."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError, get_lapack_funcs
from scipy.sparse.csgraph import reverse_cuthill_mckee

_WIDEST = 100  # a wider band holds far more entries than sparse factors do
_EMPTIEST = 14  # places in the band for each entry of the matrix
_MOST_NEGATIVE = 40  # each negative pivot restarts the factorisation

# SciPy's wrappers cost as much as a small solve.
_routines: Any = get_lapack_funcs(("pbtrf", "pbtrs", "trtrs"), dtype=float)
_cholesky, _solve, _solve_triangular = _routines


@dataclass(frozen=True, eq=False)
class Band:
    """Row `order[i]` of the matrix is row i here, and entry (i + d, i) is `lower[d, i]`."""

    order: np.ndarray
    place: np.ndarray  # the inverse of `order`
    lower: np.ndarray


def as_band(matrix: Any, order: np.ndarray | None = None) -> Band | None:
    """None unless the sparse matrix has a narrow band. `order` is one that served a matrix like it."""
    if not (size := matrix.shape[0]):
        return None
    if order is None:
        order = np.asarray(reverse_cuthill_mckee(matrix, symmetric_mode=True), np.intp)
    place = np.empty_like(order)
    place[order] = np.arange(size)
    columns = place.take(matrix.indices)
    below = np.repeat(place, np.diff(matrix.indptr)) - columns
    width = below.max(initial=0) + 1
    if width > _WIDEST or width * size > _EMPTIEST * matrix.nnz:
        return None
    entries = np.zeros(size * width + 1)  # the last takes the upper triangle
    entries[np.where(below < 0, -1, columns * width + below)] = matrix.data
    return Band(order, place, entries[:-1].reshape(size, width).T)


class BandedFactors:
    """Cholesky factors, which take the place of the band's entries."""

    def __init__(self, band: Band) -> None:
        self.order, self._place = band.order, band.place
        self._lower, failed = _cholesky(band.lower, lower=True, overwrite_ab=True)
        if failed:
            raise LinAlgError

    def solve(self, right: np.ndarray) -> np.ndarray:
        return _solve(self._lower, right.take(self.order, 0), lower=1, overwrite_b=1)[0].take(self._place, 0)


def banded_pivots(band: Band) -> np.ndarray | None:
    """D of L D Lᵀ, in the order of the matrix's rows. None if one is zero or many are negative.

    Cholesky runs up to each pivot that is not positive, which is then eliminated by hand.
    """
    width, size = band.lower.shape
    lower = np.zeros((width, size + 2 * width), order="F")  # with room for a corner at the last row
    lower[:, :size] = band.lower
    inside = np.tri(width, dtype=bool)
    pivots, start = np.empty(size), 0
    for _ in range(_MOST_NEGATIVE + 1):
        factors, failed = _cholesky(lower[:, start:size], lower=True) if start < size else (lower[:, :0], 0)
        if not failed:
            pivots[start:] = factors[0] ** 2
            return pivots[band.place]
        at = start + failed - 1
        corner = _dense(lower, at, width) * inside
        if last := min(width, at - start):
            triangle = _last_triangle(factors, lower[:, start:at], last)
            if triangle is None:
                return None
            pivots[start:at] = factors[0, : at - start] ** 2
            beside = np.triu(_dense(lower, at - last, last + width)[last:, :last], last + 1 - width)
            reach = _solve_triangular(triangle, beside.T, lower=True)[0]
            corner -= reach.T @ reach
        if not (pivot := corner[0, 0]):
            return None
        corner -= corner[:, :1] * (corner[:, 0] / pivot)
        np.copyto(_dense(lower, at, width), corner, where=inside)
        pivots[at], start = pivot, at + 1
    return None


def _last_triangle(factors: np.ndarray, definite: np.ndarray, size: int) -> np.ndarray | None:
    """The last corner of the factor of the band `definite`, from what a longer, failed factorisation left.

    LAPACK leaves that factor in place, but does not promise to, so its last row is checked.
    """
    width, end = definite.shape
    back = np.arange(min(width, end))
    row = factors[back, end - 1 - back]
    if not abs(row @ row - definite[0, -1]) <= 1e-12 * definite[0, -1]:
        return None
    return _dense(factors, end - size, size)


def _dense(lower: np.ndarray, first: int, size: int) -> np.ndarray:
    """A square view from the diagonal entry `first` on. Only its entries within the band mean anything."""
    step, width = lower.itemsize, len(lower)
    return np.ndarray((size, size), float, lower.T, first * width * step, (step, (width - 1) * step))
