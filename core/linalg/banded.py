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
_routines: Any = get_lapack_funcs(("pbtrf", "pbtrs", "tbtrs", "trtrs"), dtype=float)
_cholesky, _solve, _solve_half, _solve_triangular = _routines


@dataclass(frozen=True, eq=False)
class Band:
    """Row `order[i]` of the matrix is row i here. Entry (i + d, i) has the slot i `width` + d."""

    order: np.ndarray
    place: np.ndarray  # the inverse of `order`
    width: int
    slots: np.ndarray  # of the entries on and below the diagonal
    values: np.ndarray


def as_band(matrix: Any, order: np.ndarray | None = None) -> Band | None:
    """None unless the sparse matrix has a narrow band. `order` is one that is likely to give it one."""
    if not (size := matrix.shape[0]):
        return None
    if order is None:
        order = np.asarray(reverse_cuthill_mckee(matrix, symmetric_mode=True), np.intp)
    place = np.empty_like(order)
    place[order] = np.arange(size)
    columns = place.take(matrix.indices)
    below = place.repeat(matrix.indptr[1:] - matrix.indptr[:-1]) - columns
    width = int(below.max(initial=0)) + 1
    if width > _WIDEST or width * size > _EMPTIEST * matrix.nnz:
        return None
    lower = (below >= 0).nonzero()[0]
    return Band(order, place, width, (columns * width + below)[lower], matrix.data[lower])


class BandedFactors:
    """Cholesky factors Uᵀ U. OpenBLAS solves with an upper band a third sooner than with a lower one."""

    def __init__(self, band: Band) -> None:
        # Read backwards, a lower band is the upper band of the rows in reverse order.
        self.order, self._place = band.order[::-1].copy(), len(band.order) - 1 - band.place
        entries = np.zeros(len(band.order) * band.width)
        entries[::-1][band.slots] = band.values
        self._upper, failed = _cholesky(entries.reshape(-1, band.width).T, overwrite_ab=True)
        if failed:
            raise LinAlgError

    def solve(self, right: np.ndarray) -> np.ndarray:
        return _solve(self._upper, right.take(self.order, 0), overwrite_b=1)[0].take(self._place, 0)

    def work(self, loads: np.ndarray) -> np.ndarray:
        """loadᵀ K⁻¹ load for each column, which takes half a solve."""
        half = _solve_half(self._upper, loads.take(self.order, 0), trans="T", overwrite_b=1)[0]
        return np.vecdot(half.T, half.T)


def banded_pivots(band: Band) -> np.ndarray | None:
    """D of L D Lᵀ, in the order of the matrix's rows. None if one is zero or many are negative.

    Cholesky runs in place up to each pivot that is not positive, which is then eliminated by hand.
    """
    width, size = band.width, len(band.order)
    entries = np.zeros((size + 2 * width) * width)  # with room for a corner at the last row
    entries[band.slots] = band.values
    lower, inside = entries.reshape(-1, width).T, np.tri(width, dtype=bool)
    pivots, start, corner = np.empty(size), 0, None
    for _ in range(_MOST_NEGATIVE + 1):
        if start == size:
            return pivots[band.place]
        factors, failed = _cholesky(lower[:, start:size], lower=True, overwrite_ab=True)
        at = start + failed - 1 if failed else size
        pivots[start:at] = factors[0, : at - start] ** 2
        if not failed:
            return pivots[band.place]
        last = min(width, at - start)
        triangle = _dense(factors, at - start - last, last) * inside[:last, :last]
        # Put back what the failed run has spoilt.
        lower[:, at - last :] = 0
        entries[band.slots] = band.values
        if corner is not None:
            np.copyto(_dense(lower, start - 1, width), corner, where=inside)
        corner = _dense(lower, at, width) * inside
        if last:
            # LAPACK leaves the factor so far in place, but does not promise to, so its last row is checked.
            if not abs(triangle[-1] @ triangle[-1] - lower[0, at - 1]) <= 1e-12 * lower[0, at - 1]:
                return None
            beside = _dense(lower, at - last, last + width)[last:, :last] * ~inside[:, width - last :]
            reach = _solve_triangular(triangle, beside.T, lower=True)[0]
            corner -= reach.T @ reach
        if not (pivot := corner[0, 0]):
            return None
        corner -= corner[:, :1] * (corner[:, 0] / pivot)
        np.copyto(_dense(lower, at, width), corner, where=inside)
        pivots[at], start = pivot, at + 1
    return None


def _dense(lower: np.ndarray, first: int, size: int) -> np.ndarray:
    """A square view from the diagonal entry `first` on. Only its entries within the band mean anything."""
    step, width = lower.itemsize, len(lower)
    return np.ndarray((size, size), float, lower.T, first * width * step, (step, (width - 1) * step))
