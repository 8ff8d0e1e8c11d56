"""Symmetric matrices in band form. For a building frame, LAPACK's band routines beat SuperLU severalfold."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError, get_lapack_funcs
from scipy.sparse.csgraph import reverse_cuthill_mckee

_WIDEST = 100  # a wider band holds far more entries than sparse factors do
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


def as_band(matrix: Any) -> Band | None:
    """None unless the sparse matrix has a narrow band."""
    if not (size := matrix.shape[0]):
        return None
    order = reverse_cuthill_mckee(matrix, symmetric_mode=True).astype(np.intp)
    place = np.empty_like(order)
    place[order] = np.arange(size)
    columns = place[matrix.indices]
    below = np.repeat(place, np.diff(matrix.indptr)) - columns
    width, kept = below.max(initial=0) + 1, np.flatnonzero(below >= 0)
    if width > _WIDEST or width * size > 10 * matrix.nnz:
        return None
    entries = np.zeros(size * width)
    entries[(columns * width + below)[kept]] = matrix.data[kept]
    return Band(order, place, entries.reshape(size, width).T)


class BandedFactors:
    """Cholesky factors, which take the place of the band's entries."""

    def __init__(self, band: Band) -> None:
        self._order, self._place = band.order, band.place
        self._lower, failed = _cholesky(band.lower, lower=True, overwrite_ab=True)
        if failed:
            raise LinAlgError

    def solve(self, right: np.ndarray) -> np.ndarray:
        return _solve(self._lower, right[self._order], lower=True, overwrite_b=True)[0][self._place]


def banded_pivots(band: Band) -> np.ndarray | None:
    """D of L D Lᵀ, in the order of the matrix's rows. None if one is zero or many are negative.

    Cholesky runs up to each pivot that is not positive, which is then eliminated by hand.
    """
    width, size = band.lower.shape
    lower = np.zeros((width, size + width), order="F")  # with room for a corner that starts at the last row
    lower[:, :size] = band.lower
    rows, columns = np.tril_indices(width)
    pivots, start = np.empty(size), 0
    for _ in range(_MOST_NEGATIVE + 1):
        factors, failed = _cholesky(lower[:, start:size], lower=True) if start < size else (lower[:, :0], 0)
        if not failed:
            pivots[start:] = factors[0] ** 2
            return pivots[band.place]
        at = start + failed - 1
        corner = _block(lower, at, at, width, width)
        if at > start:
            # Again, because LAPACK promises nothing of what a failure leaves.
            factors, failed = _cholesky(lower[:, start:at], lower=True)
            if failed:
                return None
            pivots[start:at], last = factors[0] ** 2, min(width, at - start)
            triangle = _block(factors, at - start - last, at - start - last, last, last)
            reach = _solve_triangular(triangle, _block(lower, at, at - last, width, last).T, lower=True)[0]
            corner -= reach.T @ reach
        if not (pivot := corner[0, 0]):
            return None
        corner -= np.outer(corner[:, 0], corner[:, 0] / pivot)
        lower[rows - columns, at + columns] = corner[rows, columns]
        pivots[at], start = pivot, at + 1
    return None


def _block(lower: np.ndarray, row: int, column: int, rows: int, columns: int) -> np.ndarray:
    """A dense block of the lower triangle."""
    across = column + np.arange(columns)
    below = row + np.arange(rows)[:, None] - across
    return np.where((below >= 0) & (below < len(lower)), lower[below % len(lower), across], 0.0)
