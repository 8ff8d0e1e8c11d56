"""The lowest real roots of (start + λ rate) x = 0, for unsymmetric matrices. No count holds."""

import numpy as np
from scipy.linalg import eig
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from ...errors import Unresolved
from ...progress import Progress
from ..factors import GeneralFactors
from ..sparse import Matrix, diagonal

_DENSE = 200
_REAL = 1e-6  # round-off splits a double root into a complex pair by about this much
_MOST_COMPLEX = 64  # roots that are passed on the way to the real ones


def real_roots(
    start: Matrix, rate: Matrix, wanted: int, span: tuple[float, float], progress: Progress
) -> tuple[np.ndarray, np.ndarray, float]:
    """Up to `wanted` roots within `span`, ascending; their vectors; and the λ up to which it looked.

    They are found as the eigenvalues 1 / (λ − low) with the largest real parts.
    """
    (low, high), size = span, start.shape[0]
    scale = diagonal(1 / np.sqrt(abs(start.diagonal()) + low * abs(rate.diagonal())))
    factors = GeneralFactors(scale @ (start + low * rate) @ scale, symmetric_pattern=True, threshold=0.1)
    push = -(high - low) * (scale @ rate @ scale)  # so that `high` lies at 1

    def step(vector: np.ndarray) -> np.ndarray:
        progress("Finding the real factors")
        return factors.solve(push @ vector) + vector  # moved off zero, where no relative tolerance is met

    count = wanted + 4
    while True:
        if size <= max(_DENSE, 4 * count):
            progress("Finding the real factors")
            (values, vectors), seen = eig(factors.solve(push.toarray()))[:2], 1.0
        else:
            operator, seed = LinearOperator((size, size), step), np.random.default_rng(0).random(size)
            try:
                values, vectors = eigs(operator, count, which="LR", v0=seed, ncv=2 * count + 30, tol=1e-11)
            except ArpackError:
                raise Unresolved from None
            values = values - 1
            seen = max(float(values.real.min()), 1.0)
        real = np.flatnonzero((abs(values.imag) <= _REAL * values.real) & (values.real >= seen))
        if len(real) >= wanted or seen == 1 or count > wanted + _MOST_COMPLEX:
            break
        count *= 2
    real = real[np.argsort(-values.real[real], kind="stable")][:wanted]
    shapes = vectors[:, real].real + vectors[:, real].imag  # a split pair gives two shapes
    reached = values.real[real[-1]] if len(real) == wanted else seen
    return low + (high - low) / values.real[real], scale @ shapes, float(low + (high - low) / reached)
